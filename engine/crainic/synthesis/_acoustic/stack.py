"""A stack of ConvNeXt blocks over a sequence: each mixes neighbouring rows, then the numbers of a row."""

from collections.abc import Mapping

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

Floats = NDArray[np.float32]
Weights = Mapping[str, Floats]


def normalized(rows: Floats) -> Floats:
    return rows * (np.einsum("tc,tc->t", rows, rows) / rows.shape[1] + 1e-6)[:, None] ** -0.5


class Stack:
    def __init__(self, weights: Weights, name: str) -> None:
        parts = (weights[f"{name}.{part}"] for part in ("taps", "up", "bias", "down"))
        self._blocks = list(zip(*parts, strict=True))
        self.gap = len(self._blocks[0][0]) // 2
        """So many masked rows keep two sequences apart."""
        self.reach = self.gap * len(self._blocks)
        """How far away a row may be and still count."""

    def __call__(self, rows: Floats, mask: Floats | None = None) -> Floats:
        """Beyond the ends there are zeros, as there are where the mask is 0."""
        gap = self.gap
        padded = np.zeros((len(rows) + 2 * gap, rows.shape[1]), np.float32)
        shifted = as_strided(padded, (2 * gap + 1, *rows.shape), (padded.strides[0], *padded.strides))
        inner = padded[gap:-gap]
        inner[:] = rows
        for taps, up, bias, down in self._blocks:
            if mask is not None:
                inner *= mask
            hidden = normalized(np.einsum("ktc,kc->tc", shifted, taps)) @ up
            hidden += bias
            inner += np.maximum(hidden, 0, out=hidden) @ down
        return normalized(inner)
