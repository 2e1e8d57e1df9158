"""An additive model of a half-phone's spectrum and length: each value of its context has an effect."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from crainic._core.phones import PhoneSet
from crainic.synthesis._acoustic.contexts import column_sizes, half_phones

Floats = NDArray[np.float32]


def effect_rows(contexts: NDArray[np.uint8], phone_set: PhoneSet) -> NDArray[np.intp]:
    """Where each context's values stand, when the values of all columns are listed one after another."""
    return contexts + _column_starts(phone_set)


def predict(
    effects: Floats, contexts: NDArray[np.uint8], halves: NDArray[np.integer], phone_set: PhoneSet
) -> Floats:
    """The spectrum, then the log length in samples, that the voice usually has in each context."""
    kinds = half_phones(contexts, halves)
    return sum((effects[kinds, rows] for rows in effect_rows(contexts, phone_set).T), np.zeros(1, np.float32))


@cache
def _column_starts(phone_set: PhoneSet) -> NDArray[np.intp]:
    return np.cumsum((0, *column_sizes(phone_set)[:-1]))
