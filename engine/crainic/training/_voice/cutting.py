"""From takes to half-phones and silences."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from crainic._core.phones import PhoneSet
from crainic.synthesis._acoustic.contexts import COLUMNS, PHONE, among, describe
from crainic.synthesis._acoustic.labels import ENDINGS, LABEL_SIZES, UNHEARD_MARK, Labels, label_phones
from crainic.training._voice.takes import Take

# Out of context the recognizer cannot guess a word, however well it is said.
_FEWEST_WORDS_TO_JUDGE = 4


@dataclass(frozen=True, slots=True)
class Cuts:
    """One row for each half-phone or silence. The last is a silence."""

    contexts: NDArray[np.uint8]
    labels: Labels
    halves: NDArray[np.intp]
    frames: NDArray[np.intp]
    """Where each starts."""
    surprises: NDArray[np.float64]


def cut(takes: Sequence[Take], energy: NDArray[np.float32], phone_set: PhoneSet) -> Cuts:
    """It opens with a silence, which holds whatever comes before the first phone."""
    parts = [_silence(0, phone_set)]
    for take in takes:
        parts += _halves(take, energy, phone_set), _silence(take.edges[-1], phone_set)
    return Cuts(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Cuts)))


def _silence(frame: int, phone_set: PhoneSet) -> Cuts:
    context = np.array([[phone_set.silence] + [0] * (COLUMNS - 1)], np.uint8)
    labels = np.zeros((1, len(LABEL_SIZES)), np.uint8)
    return Cuts(context, labels, np.zeros(1, np.intp), np.array([frame]), np.zeros(1))


def _halves(take: Take, energy: NDArray[np.float32], phone_set: PhoneSet) -> Cuts:
    clip, words = take.placed.clip, take.words
    contexts = describe([word.syllables for word in words], phone_set)
    sizes = [sum(len(phones) for phones, _ in word.syllables) for word in words]
    has_closure = among(phone_set, phone_set.stops + phone_set.affricates)[contexts[:, PHONE]]
    frames = [
        (start, _in_closure(energy, start, end) if closes else (start + end) // 2)
        for (start, end), closes in zip(pairwise(take.phone_edges.tolist()), has_closure, strict=True)
    ]
    opens = not take.first_word or clip.transcript[take.first_word - 1].punctuation in (".", "?", "!", "…")
    labels = label_phones(ENDINGS[words[-1].punctuation], opens, [word.category for word in words], sizes)
    labels[:, UNHEARD_MARK] = np.repeat([*(bool(word.punctuation) for word in words[:-1]), False], sizes)
    judged = len(clip.surprises) == len(clip.transcript) >= _FEWEST_WORDS_TO_JUDGE
    surprises = clip.surprises[take.first_word :][: len(words)] if judged else (0.0,) * len(words)
    return Cuts(
        contexts.repeat(2, axis=0),
        labels.repeat(2, axis=0),
        np.arange(2 * len(contexts)) % 2,
        np.ravel(frames),
        np.repeat(surprises, sizes).repeat(2),
    )


def _in_closure(energy: NDArray[np.float32], start: int, end: int) -> int:
    """A stop is cut where its closure is quietest, so that its burst is whole in the second half."""
    first, last = start + max((end - start) // 5, 1), end - max((end - start) // 4, 1)
    return first + int(energy[first:last].argmin())
