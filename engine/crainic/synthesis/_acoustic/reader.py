"""The network that reads a phrase ahead, and says what a speaker does with each of its phones.

Its stack is the same for all voices. A voice's own habits are its head, the last matrix, which least squares
can fit to any recordings.
"""

import zlib
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crainic._core.storage import SHIPPED, Model, damaged
from crainic._core.translation import tr
from crainic._kernels import compiled
from crainic._kernels.layers import embed
from crainic.synthesis._acoustic.contexts import (
    ACCENTED,
    IN_SYLLABLE,
    NUCLEUS,
    ONSET,
    OWN_SIZES,
    PHONE,
    STRESS,
)
from crainic.synthesis._acoustic.labels import LABEL_SIZES, Labels
from crainic.synthesis._acoustic.stack import Floats, Stack, Weights

FORMAT = 1
SPECTRUM_WIDTH = 14
# What is measured of a phone, and predicted.
LOG_LENGTH, FIRST_HALF = 0, 1
"""In samples; and as a share of the length, as are those of the aligner's three states."""
STATE_SHARES, PITCHES = slice(2, 5), slice(5, 8)
"""A pitch is the mean of a third, in semitones from the voice's median."""
CHANGES, SPECTRA = slice(8, 10), slice(10, 10 + 2 * SPECTRUM_WIDTH)
"""For each half: the logarithm of how far its spectrum is from the one before, and that spectrum."""
MEASURES = SPECTRA.stop

_FARTHEST = 15  # Syllables.
_ROW_SIZES = [*OWN_SIZES.values(), *LABEL_SIZES, _FARTHEST + 1, _FARTHEST + 1, 5]
_ROW_STARTS = np.cumsum([0, *_ROW_SIZES[:-1]])
_KERNELS_NUMBERS = IN_SYLLABLE - STRESS, ONSET, NUCLEUS, ACCENTED, _FARTHEST
TRAITS = sum(_ROW_SIZES)
_PRIOR_PHONES = 60.0
_BLOCK = 2000


class Heard(NamedTuple):
    """A recorded phrase, with a row for each phone. What was not measured is NaN."""

    contexts: NDArray[np.uint8]
    labels: Labels
    measures: Floats


def traits_of(contexts: NDArray[np.uint8], labels: Labels) -> NDArray[np.intp]:
    """For each phone of a phrase, the rows of the network's table that describe it."""
    if not compiled:
        return plain_traits_of(contexts, labels)
    return compiled.phone_traits(contexts[:, STRESS:], labels, _ROW_STARTS, _KERNELS_NUMBERS)


def plain_traits_of(contexts: NDArray[np.uint8], labels: Labels) -> NDArray[np.intp]:
    traits = np.empty((len(contexts), len(_ROW_SIZES)), np.intp)
    traits[:, : len(OWN_SIZES)], traits[:, len(OWN_SIZES) : -3] = contexts[:, STRESS:], labels
    syllables = np.cumsum(contexts[:, IN_SYLLABLE] == NUCLEUS) + (contexts[:, IN_SYLLABLE] == ONSET)
    traits[:, -3] = np.minimum(syllables - syllables[0], _FARTHEST)
    traits[:, -2] = np.minimum(syllables[-1] - syllables, _FARTHEST)
    accented = syllables[contexts[:, STRESS] == ACCENTED]
    first, last = (accented[0], accented[-1]) if len(accented) else (syllables[-1] + 1,) * 2
    # Before the first accent, on it, before the last, on it, or after it.
    traits[:, -1] = np.where(syllables >= last, 3 + (syllables > last), np.sign(syllables - first) + 1)
    return np.maximum(traits, 0) + _ROW_STARTS


class Reader:
    def __init__(self, weights: Weights, language: str) -> None:
        self._phones, self._traits = weights[f"phones.{language}"], weights["traits"]
        self._stack = Stack(weights, "stack")
        self.head = weights[f"head.{language}"]
        """A row for each number that the stack gives, and one for a constant."""

    def read(self, contexts: NDArray[np.uint8], labels: Labels) -> Floats:
        return self._stack(self._embedded(contexts, labels)) @ self.head[:-1] + self.head[-1]

    def learn(self, phrases: Sequence[Heard]) -> Floats:
        """Fit the head to a voice, and return what it predicts for these phones.

        With few recordings it stays near the head that it had.
        """
        rows = np.ones((sum(len(phrase.contexts) for phrase in phrases), len(self.head)), np.float32)
        np.concatenate(list(self._hidden(phrases)), out=rows[:, :-1])
        errors = np.nan_to_num(np.concatenate([phrase.measures for phrase in phrases]) - rows @ self.head)
        # A wrong boundary or octave is far off, and must not count for more than a bad miss.
        widest = 3 * errors.std(axis=0)
        errors = errors.clip(errors.mean(axis=0) - widest, errors.mean(axis=0) + widest)
        prior = np.diag([_PRIOR_PHONES] * (len(self.head) - 1) + [1.0])
        self.head = (self.head + np.linalg.solve(rows.T @ rows + prior, rows.T @ errors)).astype(np.float32)
        return rows @ self.head

    def _embedded(self, contexts: NDArray[np.uint8], labels: Labels) -> Floats:
        return self._phones[contexts[:, PHONE]] + embed(self._traits, traits_of(contexts, labels))

    def _hidden(self, phrases: Sequence[Heard]) -> Iterator[Floats]:
        gap = np.zeros((self._stack.gap, self._phones.shape[1]), np.float32)
        parts: list[Floats] = []
        for count, phrase in enumerate(phrases, 1):
            parts += self._embedded(phrase.contexts, phrase.labels), gap
            if sum(map(len, parts)) >= _BLOCK or count == len(phrases):
                spoken = np.resize([True, False], len(parts)).repeat(list(map(len, parts)))
                yield self._stack(np.concatenate(parts), spoken[:, None].astype(np.float32))[spoken]
                parts = []


@cache
def shipped_reader() -> tuple[Weights, int]:
    """The weights, with the default voice's heads, and their checksum."""
    model = Model(SHIPPED / "delivery", FORMAT)
    weights, checksums = {}, model.settings.get("checksums", {})
    for name, checksum in checksums.items():
        array = model.array(name)
        if zlib.crc32(array.data) != checksum:
            raise damaged(model.folder / f"{name}.npy", tr("its checksum is wrong"))
        weights[name] = array.astype(np.float32)
    return weights, zlib.crc32(repr(checksums).encode())
