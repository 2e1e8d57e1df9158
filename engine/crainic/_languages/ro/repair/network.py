"""A small recurrent network that scores each spelling of a word in its sentence.

A word is the sum of its features' vectors. Convolutions and a bidirectional LSTM read the sentence,
and a hidden layer makes a query for each ambiguous word. A spelling scores the product of that query with
its own features' vectors, and with its log frequency. The same layer answers the questions of `Doubt`.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._core.storage import Model
from crainic._kernels.layers import Dense, Floats, embed, lstm
from crainic._languages.ro.repair.doubts import with_second_i
from crainic._languages.ro.repair.network_features import (
    LOWEST_PRIOR,
    SPELLING_FEATURES,
    WORD_FEATURES,
    spelling_features,
    word_features,
)
from crainic._languages.ro.repair.pieces import END, START, Case
from crainic._languages.ro.repair.spellings import Lexicon, Spelling
from crainic._languages.ro.repair.typed_words import CACHED_WORDS, Word

FORMAT = 2
Rows = NDArray[np.intp]


def rows_of(names: Sequence[str], trie: Any, width: int) -> Rows:
    """Row 0 of a table is zero; it stands for unknown features and fills the list up."""
    return np.array([trie.get(name, -1) + 1 for name in names] + [0] * (width - len(names)))


class Network:
    def __init__(self, model: Model, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._word_names, self._spelling_names = model.trie("words"), model.trie("spellings")
        self._words, self._spellings = model.array("words"), model.array("spellings")
        self._word_step, self._spelling_step = (np.float32(step) for step in model.settings["steps"])
        self._convolutions = list(map(Dense, model.array("convolutions"), model.array("convolutions_bias")))
        self._gates, self._hidden, self._query, self._doubts = (
            Dense(model.array(name), model.array(f"{name}_bias"))
            for name in ("gates", "hidden", "query", "doubts")
        )
        self._forward, self._backward = map(Dense, model.array("recurrent"))
        self._word_rows = lru_cache(CACHED_WORDS)(self._find_word_rows)
        self._spelling_rows = lru_cache(CACHED_WORDS)(self._find_spelling_rows)
        self._edges = [self._word_rows(edge, Case.SMALL, ()) for edge in (START, END)]

    def read(self, words: Sequence[Word]) -> Floats:
        """The hidden layer at each word."""
        rows = [self._edges[0], *[self._word_rows(w.key, w.case, w.spellings) for w in words], self._edges[1]]
        vectors = embed(self._words, np.array(rows)) * self._word_step
        for convolution in self._convolutions:
            vectors += convolution(_windows(vectors), rectified=True)
        around = [self._recur(vectors)[1:-1], vectors[:-2], vectors[1:-1], vectors[2:]]
        return self._hidden(np.concatenate(around, axis=1), rectified=True)

    def odds(self, hidden: Floats) -> list[list[float]]:
        answers: list[list[float]] = self._doubts(hidden).tolist()
        return answers

    def scores(
        self, hidden: Floats, words: Sequence[Word], asked: Mapping[int, Sequence[Spelling]]
    ) -> list[list[float]]:
        queries = self._query(hidden.take(list(asked), axis=0))
        owners, rows, priors = [], [], []
        for owner, (place, spellings) in enumerate(asked.items()):
            word = words[place]
            for spelling in spellings:
                owners.append(owner)
                rows.append(self._spelling_rows(word.key, word.case, spelling))
                priors.append(max(spelling.log_p - word.spellings[0].log_p, LOWEST_PRIOR))
        answers = embed(self._spellings, np.array(rows)) * self._spelling_step
        queries = queries[owners]
        flat = iter(((answers * queries[:, :-1]).sum(axis=1) + queries[:, -1] * priors).tolist())
        return [[next(flat) for _ in spellings] for spellings in asked.values()]

    def _recur(self, vectors: Floats) -> Floats:
        """The LSTM's states in both directions."""
        both = self._gates(vectors).reshape(len(vectors), 2, -1)
        ahead, back = lstm(both[:, 0], self._forward), lstm(both[::-1, 1], self._backward)[::-1]
        return np.concatenate([ahead, back], axis=1)

    def _find_word_rows(self, key: str, case: Case, spellings: tuple[Spelling, ...]) -> Rows:
        names = word_features(key, case, spellings, with_second_i(self._lexicon, key))
        return rows_of(names, self._word_names, WORD_FEATURES)

    def _find_spelling_rows(self, key: str, case: Case, spelling: Spelling) -> Rows:
        return rows_of(spelling_features(key, case, spelling), self._spelling_names, SPELLING_FEATURES)


class Reading:
    """One sentence, which the network reads when it is first asked about it."""

    def __init__(self, network: Callable[[], Network], words: Sequence[Word]) -> None:
        self.words, self._network = words, network
        self._hidden: Floats | None = None

    @property
    def is_begun(self) -> bool:
        return self._hidden is not None

    def scores(self, asked: Mapping[int, Sequence[Spelling]]) -> list[list[float]]:
        """For the word at each asked place, a log score for each of the spellings asked."""
        return self._network().scores(self._read(), self.words, asked) if asked else []

    def odds(self) -> list[list[float]]:
        """For each word, the log odds of each `Doubt`."""
        return self._network().odds(self._read())

    def _read(self) -> Floats:
        if self._hidden is None:
            self._hidden = self._network().read(self.words)
        return self._hidden


def _windows(vectors: Floats) -> Floats:
    """Each row beside the one before it and the one after it."""
    count, width = vectors.shape
    windows = np.zeros((count, 3, width), np.float32)
    windows[1:, 0], windows[:, 1], windows[:-1, 2] = vectors[:-1], vectors, vectors[1:]
    return windows.reshape(count, -1)
