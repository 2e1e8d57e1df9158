"""From a clip's alignment to its half-phones and silences."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crainic._phones import AFFRICATES, STOPS
from crainic.synthesis._segments import COLUMN_SIZES, PHONE_IDS, SILENCE, SpokenWord, describe
from crainic.training._voice.aligner import STATES_PER_PHONE, Alignment, Chain
from crainic.training._voice.recordings import Clip

_SHORTEST_PAUSE = 10  # Frames, as is the next.
_SHORTEST_PAUSE_BEFORE_CLOSURE = 20
_HAS_CLOSURE = frozenset(PHONE_IDS[phone] for phone in STOPS + AFFRICATES)
# Out of context the recognizer cannot guess a word, however well it is said.
_FEWEST_WORDS_TO_JUDGE = 4
_SILENT_CONTEXT = np.array([[SILENCE] + [0] * (len(COLUMN_SIZES) - 1)], np.uint8)


@dataclass(frozen=True, slots=True)
class Cuts:
    """One row for each half-phone or silence of a clip. The last is a silence."""

    contexts: NDArray[np.uint8]
    halves: NDArray[np.intp]
    frames: NDArray[np.intp]
    """Where each starts."""
    surprises: NDArray[np.float64]

    @classmethod
    def silence(cls) -> "Cuts":
        return cls(_SILENT_CONTEXT, np.zeros(1, np.intp), np.zeros(1, np.intp), np.zeros(1))


def cut(clip: Clip, chain: Chain, alignment: Alignment) -> Cuts:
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
            frames += [start, _middle(chain, state, start, end)]
            halves += [0, 1]
            surprises += [clip.surprises[at] if judged else 0.0] * 2
            state, start = state + STATES_PER_PHONE, end
        state += 1
        last = state == len(chain.states)
        closes = not last and chain.states[state] // STATES_PER_PHONE in _HAS_CLOSURE
        if last or entered[state] - start >= (_SHORTEST_PAUSE_BEFORE_CLOSURE if closes else _SHORTEST_PAUSE):
            contexts += [describe(phrase).repeat(2, axis=0), _SILENT_CONTEXT]
            frames.append(start)
            halves.append(0)
            surprises.append(0.0)
            phrase, start = [], entered[state]
    return Cuts(np.vstack(contexts), np.array(halves), np.array(frames), np.array(surprises))


def _middle(chain: Chain, state: int, start: int, end: int) -> int:
    """A stop is cut where its closure is quietest, so that its burst is whole in the second half."""
    if chain.states[state] // STATES_PER_PHONE not in _HAS_CLOSURE:
        return (start + end) // 2
    first, last = start + max((end - start) // 5, 1), end - max((end - start) // 4, 1)
    return first + int(chain.mfcc[first:last, 0].argmin())
