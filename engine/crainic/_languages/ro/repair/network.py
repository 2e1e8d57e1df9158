"""A small recurrent network that scores each spelling of a word in its sentence.

A word is the sum of its features' vectors. Two convolutions and a bidirectional LSTM read the sentence,
and a hidden layer makes a query for each ambiguous word. A spelling scores the product of that query with
its own features' vectors, and with its log frequency.
"""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._core.storage import Model
from crainic._languages.ro.repair.network_features import (
    LOWEST_PRIOR,
    SPELLING_FEATURES,
    WORD_FEATURES,
    spelling_features,
    word_features,
)
from crainic._languages.ro.repair.pieces import END, START, Case
from crainic._languages.ro.repair.spellings import Spelling
from crainic._languages.ro.repair.typed_words import CACHED_WORDS, Word

FORMAT = 1
Floats = NDArray[np.float32]
_FEW_ROWS = 9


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
        recurrent = model.array("recurrent")
        size = recurrent.shape[1]
        # By gate, then direction: numpy is quickest on whole, contiguous gates.
        self._recurrent = np.ascontiguousarray(recurrent.reshape(2, size, 4, size).transpose(2, 0, 1, 3))
        self._word_rows = lru_cache(CACHED_WORDS)(self._find_word_rows)
        self._spelling_rows = lru_cache(CACHED_WORDS)(self._find_spelling_rows)
        self._edges = [self._word_rows(edge, Case.SMALL, ()) for edge in (START, END)]

    def scores(self, words: Sequence[Word], asked: Mapping[int, Sequence[Spelling]]) -> list[list[float]]:
        """For the word at each asked place, a log score for each of the spellings asked."""
        rows = [self._edges[0], *[self._word_rows(w.key, w.case, w.spellings) for w in words], self._edges[1]]
        vectors = self._words.take(rows, axis=0).sum(axis=1, dtype=np.int16) * self._word_step
        for weights, bias in self._convolutions:
            vectors += np.maximum(_layer(_windows(vectors), weights, bias), 0)
        places = [place + 1 for place in asked]
        around = [vectors[place - 1 : place + 2].ravel() for place in places]
        context = np.concatenate([self._recur(vectors, places), around], axis=1)
        queries = _layer(np.maximum(_layer(context, *self._hidden), 0), *self._query)

        owners, rows, priors = [], [], []
        for owner, (place, spellings) in enumerate(asked.items()):
            word = words[place]
            for spelling in spellings:
                owners.append(owner)
                rows.append(self._spelling_rows(word.key, word.case, spelling))
                priors.append(max(spelling.log_p - word.spellings[0].log_p, LOWEST_PRIOR))
        answers = self._spellings.take(rows, axis=0).sum(axis=1, dtype=np.int16) * self._spelling_step
        queries = queries[owners]
        flat = iter(((answers * queries[:, :-1]).sum(axis=1) + queries[:, -1] * priors).tolist())
        return [[next(flat) for _ in spellings] for spellings in asked.values()]

    def _recur(self, vectors: Floats, places: Sequence[int]) -> Floats:
        """The LSTM's states at some places, in rising order.

        Both directions share one loop, since the cost of a step is that of calling numpy. The gates are
        stored as input, forget, output, candidate, the first three halved, so that one tanh serves all:
        sigmoid(x) = (1 + tanh(x / 2)) / 2.
        """
        count, size = len(vectors), self._recurrent.shape[2]
        steps = max(places[-1] + 1, count - places[0])
        both = _layer(vectors, *self._gates).reshape(count, 2, 4, 1, size)
        inputs = np.empty((steps, 4, 2, 1, size), np.float32)
        inputs[:, :, 0], inputs[:, :, 1] = both[:steps, 0], both[::-1, 1][:steps]
        states = np.zeros((steps + 1, 2, 1, size), np.float32)
        gates, cell = np.empty_like(inputs[0]), np.zeros_like(states[0])
        sigmoids, (admit, keep, emit, candidate) = gates[:3], gates
        half = np.full_like(sigmoids, 0.5)
        last = states[0]
        for given, state in zip(inputs, states[1:], strict=True):
            np.matmul(last, self._recurrent, gates)
            gates += given
            np.tanh(gates, gates)
            sigmoids *= half
            sigmoids += half
            cell *= keep
            candidate *= admit
            cell += candidate
            np.tanh(cell, state)
            state *= emit
            last = state
        rows = [(2 * place + 2, 2 * (count - place) + 1) for place in places]
        return states.reshape(-1, size).take(rows, axis=0).reshape(len(places), -1)

    def _find_word_rows(self, key: str, case: Case, spellings: tuple[Spelling, ...]) -> list[int]:
        return rows_of(word_features(key, case, spellings), self._word_names, WORD_FEATURES)

    def _find_spelling_rows(self, key: str, case: Case, spelling: Spelling) -> list[int]:
        return rows_of(spelling_features(key, case, spelling), self._spelling_names, SPELLING_FEATURES)


def _layer(rows: Floats, weights: Floats, bias: Floats) -> Floats:
    # BLAS repacks the weights for a product of matrices, which costs more than a few rows one by one.
    found = np.matmul(rows[:, None], weights)[:, 0] if len(rows) <= _FEW_ROWS else rows.dot(weights)
    found += bias
    return found


def _windows(vectors: Floats) -> Floats:
    """Each row beside the one before it and the one after it."""
    count, width = vectors.shape
    windows = np.zeros((count, 3, width), np.float32)
    windows[1:, 0], windows[:, 1], windows[:-1, 2] = vectors[:-1], vectors, vectors[1:]
    return windows.reshape(count, -1)
