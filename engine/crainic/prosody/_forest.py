"""Boosted classification trees, which rate all the gaps of a sentence at once."""

from collections.abc import Sequence

import numpy as np

from crainic._core.storage import Model
from crainic.prosody._tree import Vocabulary, habits_of


class Forest:
    """Every tree is full, so that node n has the children 2n and 2n + 1. Their leaves add up to log odds."""

    def __init__(self, model: Model, vocabulary: Vocabulary) -> None:
        self.habits, self.settings = habits_of(model, vocabulary), model.settings
        trees, leaves = model.array("leaves").shape
        self._asked, self._masks = model.array("asked").ravel().astype(np.intp), model.array("masks").ravel()
        self._leaves = model.array("leaves").ravel()
        self._firsts, self._depth = np.arange(trees) * leaves, leaves.bit_length() - 1

    def chances(self, rows: Sequence[Sequence[int]]) -> list[float]:
        if not rows:
            return []
        features = np.frombuffer(b"".join(map(bytes, rows)), np.uint8).astype(np.int64)
        starts = np.arange(0, len(features), len(rows[0]))[:, None]
        nodes = np.ones(len(self._firsts), np.int64)
        for _ in range(self._depth):
            at = self._firsts + nodes
            nodes = 2 * nodes + (self._masks.take(at) >> features.take(starts + self._asked.take(at)) & 1)
        odds = self._leaves.take(nodes + (self._firsts - (1 << self._depth))).sum(axis=1)
        return (1 / (1 + np.exp(-odds))).tolist()
