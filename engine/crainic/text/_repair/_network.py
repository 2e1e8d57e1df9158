"""A small recurrent network that scores each spelling of a word in its sentence.

A word is the sum of its features' vectors. Two convolutions and a bidirectional LSTM read the sentence,
and a hidden layer makes a query for each ambiguous word. A spelling scores the product of that query with
its own features' vectors, and with its log frequency.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._storage import Model
from crainic.text._repair._features import (
    LOWEST_PRIOR,
    SPELLING_FEATURES,
    WORD_FEATURES,
    spelling_features,
    word_features,
)
from crainic.text._repair._lexicon import Spelling
from crainic.text._repair._pieces import END, START, Case
from crainic.text._repair._words import CACHED_WORDS, Word

FORMAT = 1
Floats = NDArray[np.float32]


def rows_of(names: Sequence[str], trie: Any, width: int) -> list[int]:
    """Row 0 of a table is zero; it stands for unknown features and fills the list up."""
    return [trie.get(name, -1) + 1 for name in names] + [0] * (width - len(names))


class Network:
    def __init__(self, model: Model) -> None:
        self._word_names, self._spelling_names = model.trie("words"), model.trie("spellings")
        self._words, self._spellings = model.array("words"), model.array("spellings")
        self._word_step, self._spelling_step = (np.float32(step) for step in model.settings["steps"])
        self._convolutions = list(
            zip(model.array("convolutions"), model.array("convolutions_bias"), strict=True)
        )
        self._gates, self._hidden, self._query = (
            (model.array(name), model.array(f"{name}_bias")) for name in ("gates", "hidden", "query")
        )
        self._recurrent = model.array("recurrent")
        self._word_rows = lru_cache(CACHED_WORDS)(self._find_word_rows)
        self._spelling_rows = lru_cache(CACHED_WORDS)(self._find_spelling_rows)
        self._edges = [self._word_rows(edge, Case.SMALL, ()) for edge in (START, END)]

    def scores(self, words: Sequence[Word], places: Sequence[int]) -> list[list[float]]:
        """For the word at each place, a log score for each of its spellings."""
        rows = [self._edges[0], *[self._word_rows(w.key, w.case, w.spellings) for w in words], self._edges[1]]
        vectors = self._words.take(rows, axis=0).sum(axis=1, dtype=np.int16) * self._word_step
        for weights, bias in self._convolutions:
            vectors += np.maximum(_windows(vectors) @ weights + bias, 0)
        asked = np.array(places) + 1
        context = np.hstack([self._recur(vectors)[asked], _windows(vectors)[asked]])
        queries = np.maximum(context @ self._hidden[0] + self._hidden[1], 0) @ self._query[0] + self._query[1]

        owners, rows, priors = [], [], []
        for owner, place in enumerate(places):
            word = words[place]
            for spelling in word.spellings:
                owners.append(owner)
                rows.append(self._spelling_rows(word.key, word.case, spelling))
                priors.append(max(spelling.log_p - word.spellings[0].log_p, LOWEST_PRIOR))
        answers = self._spellings.take(rows, axis=0).sum(axis=1, dtype=np.int16) * self._spelling_step
        queries = queries[owners]
        flat = iter(((answers * queries[:, :-1]).sum(axis=1) + queries[:, -1] * priors).tolist())
        return [[next(flat) for _ in words[place].spellings] for place in places]

    def _recur(self, vectors: Floats) -> Floats:
        """Both directions of the LSTM in one loop, since the cost of a step is that of calling numpy.

        The gates are stored as input, forget, output, candidate, the first three halved, so that one
        tanh serves all: sigmoid(x) = (1 + tanh(x / 2)) / 2.
        """
        size = self._recurrent.shape[1]
        both = (vectors @ self._gates[0] + self._gates[1]).reshape(len(vectors), 2, 4, size)
        inputs = np.stack([both[:, 0], both[::-1, 1]], axis=2)
        states = np.zeros((len(vectors) + 1, 2, 1, size), np.float32)
        product = np.empty((2, 1, 4 * size), np.float32)
        by_gate = product.reshape(2, 4, size).transpose(1, 0, 2)
        gates, cell = np.empty((4, 2, size), np.float32), np.zeros((2, size), np.float32)
        sigmoids, (admit, keep, emit, candidate) = gates[:3], gates
        half = np.full_like(sigmoids, 0.5)
        for given, last, state in zip(inputs, states, states[1:, :, 0], strict=False):
            np.matmul(last, self._recurrent, product)
            np.add(by_gate, given, gates)
            np.tanh(gates, gates)
            sigmoids *= half
            sigmoids += half
            cell *= keep
            candidate *= admit
            cell += candidate
            np.tanh(cell, state)
            state *= emit
        return np.hstack([states[1:, 0, 0], states[:0:-1, 1, 0]])

    def _find_word_rows(self, key: str, case: Case, spellings: tuple[Spelling, ...]) -> list[int]:
        return rows_of(word_features(key, case, spellings), self._word_names, WORD_FEATURES)

    def _find_spelling_rows(self, key: str, case: Case, spelling: Spelling) -> list[int]:
        return rows_of(spelling_features(key, case, spelling), self._spelling_names, SPELLING_FEATURES)


def _windows(vectors: Floats) -> Floats:
    """Each row beside the one before it and the one after it."""
    count, width = vectors.shape
    windows = np.zeros((count, 3, width), np.float32)
    windows[1:, 0], windows[:, 1], windows[:-1, 2] = vectors[:-1], vectors, vectors[1:]
    return windows.reshape(count, -1)
