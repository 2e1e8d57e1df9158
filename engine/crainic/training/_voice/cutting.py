"""From a clip's alignment to its half-phones and silences."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crainic._core.phones import PhoneSet
from crainic.synthesis._acoustic.contexts import COLUMNS, SpokenWord, among, describe
from crainic.training._voice.aligner import STATES_PER_PHONE, Alignment, Chain
from crainic.training._voice.shards import Clip

_SHORTEST_PAUSE = 10  # Frames, as is the next.
_SHORTEST_PAUSE_BEFORE_CLOSURE = 20
# Out of context the recognizer cannot guess a word, however well it is said.
_FEWEST_WORDS_TO_JUDGE = 4


@dataclass(frozen=True, slots=True)
class Cuts:
    """One row for each half-phone or silence of a clip. The last is a silence."""

    contexts: NDArray[np.uint8]
    halves: NDArray[np.intp]
    frames: NDArray[np.intp]
    """Where each starts."""
    surprises: NDArray[np.float64]

    @classmethod
    def silence(cls, phone_set: PhoneSet) -> "Cuts":
        return cls(_silent_context(phone_set), np.zeros(1, np.intp), np.zeros(1, np.intp), np.zeros(1))


def cut(clip: Clip, chain: Chain, alignment: Alignment, phone_set: PhoneSet) -> Cuts:
    has_closure = among(phone_set, phone_set.stops + phone_set.affricates)[chain.states // STATES_PER_PHONE]
    entered = np.searchsorted(alignment.path, np.arange(len(chain.states) + 1))
    judged = len(clip.surprises) == len(clip.transcript) >= _FEWEST_WORDS_TO_JUDGE
    contexts, halves, frames, surprises = [], [], [], []
    phrase: list[SpokenWord] = []
    state = 1
    start = entered[state]
    for at, word in enumerate(clip.transcript):
        phrase.append(word.syllables)
        for _ in range(sum(len(phones) for phones, _ in word.syllables)):
            end = entered[state + STATES_PER_PHONE]
            frames += [start, _in_closure(chain, start, end) if has_closure[state] else (start + end) // 2]
            halves += [0, 1]
            surprises += [clip.surprises[at] if judged else 0.0] * 2
            state, start = state + STATES_PER_PHONE, end
        state += 1
        last = state == len(chain.states)
        closes = not last and has_closure[state]
        if last or entered[state] - start >= (_SHORTEST_PAUSE_BEFORE_CLOSURE if closes else _SHORTEST_PAUSE):
            contexts += [describe(phrase, phone_set).repeat(2, axis=0), _silent_context(phone_set)]
            frames.append(start)
            halves.append(0)
            surprises.append(0.0)
            phrase, start = [], entered[state]
    return Cuts(np.vstack(contexts), np.array(halves), np.array(frames), np.array(surprises))


def _silent_context(phone_set: PhoneSet) -> NDArray[np.uint8]:
    return np.array([[phone_set.silence] + [0] * (COLUMNS - 1)], np.uint8)


def _in_closure(chain: Chain, start: int, end: int) -> int:
    """A stop is cut where its closure is quietest, so that its burst is whole in the second half."""
    first, last = start + max((end - start) // 5, 1), end - max((end - start) // 4, 1)
    return first + int(chain.mfcc[first:last, 0].argmin())
