"""Training the model that guesses a word's marks from its letters."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from crainic._core.folding import without_diacritics
from crainic._languages.ro.repair.unknown_words import TABLE_BITS, WEIGHT_STEP, lay_out, letter_features

_WORDS_A_STEP = 2000
_EPOCHS = 2
_RATE = 0.15
_INHERITED = 0.3


def train_letters(forms: Sequence[str], start: NDArray[np.int8] | None = None) -> NDArray[np.int8]:
    """Softmax over no mark, the mark and â, by AdaGrad. `start` is a model of other words to adapt."""
    weights = np.zeros((2, 1 << TABLE_BITS), np.float32)
    if start is not None:
        weights += start.T * (WEIGHT_STEP * _INHERITED)
    squares = np.full_like(weights, 0.1)
    random = np.random.default_rng(0)
    for _ in range(_EPOCHS):
        order = random.permutation(len(forms)).tolist()
        for first in range(0, len(order), _WORDS_A_STEP):
            marked = lay_out([forms[each] for each in order[first : first + _WORDS_A_STEP]])
            places, rows = letter_features(without_diacritics(marked))
            letters = np.frombuffer(marked.encode("utf-32-le"), np.uint32)[places]
            wanted = np.stack([(letters > 127) & (letters != ord("â")), letters == ord("â")])
            odds = np.exp(np.clip(weights[:, rows].sum(axis=2), -30, 30))
            errors = odds / (1 + odds.sum(axis=0)) - wanted
            for kind, error in enumerate(errors):
                slope = np.bincount(rows.ravel(), np.repeat(error, rows.shape[1]), 1 << TABLE_BITS)
                squares[kind] += slope * slope
                weights[kind] -= _RATE * slope / np.sqrt(squares[kind])
    return np.clip(np.rint(weights.T / WEIGHT_STEP), -127, 127).astype(np.int8, order="C")
