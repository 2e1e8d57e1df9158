"""The marks of a word that no list has, guessed from the letters around each a, i, s and t."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._languages.ro.repair.diacritics import MARKS_OF
from crainic.lexical._hashed import MULTIPLIER, Hashes

TABLE_BITS = 18
WEIGHT_STEP = 1 / 24
_REACH = 5
# Each feature is a run of letters that holds the one in question: so many before it, so many after.
_RUNS = [
    (before, after) for before in range(_REACH + 1) for after in range(_REACH + 1) if before + after <= 6
]
_OFFSETS = np.arange(-_REACH, _REACH + 1)
_POWERS: Hashes = np.full(len(_OFFSETS), MULTIPLIER, np.uint64).cumprod(dtype=np.uint64)
_MIXERS = (
    _POWERS[:, None] * np.array([(-before <= _OFFSETS) & (after >= _OFFSETS) for before, after in _RUNS]).T
)
_MARKABLE = np.isin(np.arange(256), list(b"aist"))
_CLOSE = 3.0
_RIVALS = 3


def lay_out(keys: Sequence[str]) -> str:
    """Words with enough space between them that no feature spans two."""
    gap = " " * _REACH
    return gap + gap.join(keys) + gap


def letter_features(laid_out: str) -> tuple[NDArray[np.intp], NDArray[Any]]:
    """The places of the letters that can take a mark, and the table rows of each."""
    letters = np.frombuffer(laid_out.encode("ascii", "replace"), dtype=np.uint8)
    places = np.flatnonzero(_MARKABLE[letters])
    windows = letters[places[:, None] + _OFFSETS].astype(np.uint64)
    return places, ((windows @ _MIXERS) >> (64 - TABLE_BITS)).astype(np.int32)


class LetterModel:
    """A logistic model over hashed runs of letters. Its two columns weigh the marks against none."""

    def __init__(self, weights: NDArray[np.int8]) -> None:
        self._weights = weights

    def log_p_bare(self, key: str) -> float:
        """The log probability that the word has no mark."""
        odds = self._odds(lay_out([key.rstrip("-")]))[1].tolist()
        return -sum([math.log(1 + math.exp(mark) + math.exp(circumflex)) for mark, circumflex in odds])

    def guess(self, keys: Sequence[str]) -> list[str]:
        """The likeliest spelling of each word."""
        laid_out = lay_out(keys)
        places, odds = self._odds(laid_out)
        marked = odds.max(axis=1) > 0
        letters = list(laid_out)
        for place, kind in zip(places[marked].tolist(), odds[marked].argmax(axis=1).tolist(), strict=True):
            letters[place] = MARKS_OF[letters[place]][kind if letters[place] == "a" else 0]
        return "".join(letters).split()

    def likeliest(self, key: str) -> list[tuple[str, float]]:
        """The best spelling, the closest others and the bare one, each with its log odds against the best."""
        places, odds = self._odds(lay_out([key.rstrip("-")]))
        best, bare, rivals = list(key), 0.0, []
        for place, own in zip((places - _REACH).tolist(), odds.tolist(), strict=True):
            letters = key[place] + MARKS_OF[key[place]]
            (top, best[place]), *others = sorted(zip([0.0, *own], letters, strict=False), reverse=True)
            bare -= top
            # Only the sentence can tell a final a from ă, however sure the letters are.
            ending = letters[0] == "a" and place == len(key.rstrip("-")) - 1
            rivals += [
                (max(score - top, -_CLOSE) if ending else score - top, place, letter)
                for score, letter in others
                if (letter != "â" if ending else top - score < _CLOSE)
            ]
        found = {"".join(best): 0.0}
        for score, place, letter in sorted(rivals, reverse=True)[:_RIVALS]:
            found["".join([*best[:place], letter, *best[place + 1 :]])] = score
        found.setdefault(key, bare)
        return list(found.items())

    def _odds(self, laid_out: str) -> tuple[NDArray[np.intp], NDArray[Any]]:
        places, rows = letter_features(laid_out)
        return places, self._weights.take(rows, axis=0).sum(axis=1) * WEIGHT_STEP
