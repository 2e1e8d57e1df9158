"""Boosted classification trees, which rate all the gaps of a sentence at once."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from crainic._core.storage import Model
from crainic._kernels import compiled
from crainic.prosody._tree import Vocabulary, habits_of


class Forest:
    """Every tree is full, so that node n has the children 2n and 2n + 1. Their leaves add up to log odds."""

    def __init__(self, model: Model, vocabulary: Vocabulary) -> None:
        self.habits, self.settings = habits_of(model, vocabulary), model.settings
        self._trees = tuple(map(model.array, ("asked", "masks", "leaves")))

    def chances(self, rows: Sequence[Sequence[int]]) -> list[float]:
        if not rows:
            return []
        features = np.frombuffer(b"".join(map(bytes, rows)), np.uint8).reshape(len(rows), -1)
        odds = (compiled.forest_odds if compiled else plain_odds)(features, *self._trees)
        return [1 / (1 + math.exp(-each)) for each in odds.tolist()]


def plain_odds(
    features: NDArray[np.uint8],
    asked: NDArray[np.uint8],
    masks: NDArray[np.int64],
    leaves: NDArray[np.float32],
) -> NDArray[np.float64]:
    trees, size = leaves.shape
    starts, firsts = np.arange(0, features.size, features.shape[1])[:, None], np.arange(trees) * size
    nodes = np.ones((len(features), trees), np.int64)
    for _ in range(size.bit_length() - 1):
        at = firsts + nodes
        nodes = 2 * nodes + (masks.take(at) >> features.take(starts + asked.take(at)) & 1)
    return leaves.take(nodes + firsts - size).sum(axis=1, dtype=float)
