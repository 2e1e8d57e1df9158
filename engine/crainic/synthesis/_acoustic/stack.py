"""A named stack of ConvNeXt blocks among a network's weights."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from crainic._kernels.layers import Blocks

Floats = NDArray[np.float32]
Weights = Mapping[str, Floats]


class Stack:
    def __init__(self, weights: Weights, name: str) -> None:
        taps, *others = (weights[f"{name}.{part}"] for part in ("taps", "up", "bias", "down"))
        self._blocks = Blocks(taps, *others)
        self.gap = taps.shape[1] // 2
        """So many masked rows keep two sequences apart."""
        self.reach = self.gap * len(taps)
        """How far away a row may be and still count."""

    def __call__(self, rows: Floats, mask: Floats | None = None) -> Floats:
        """Beyond the ends there are zeros, as there are where the mask is 0."""
        return self._blocks(rows, mask)
