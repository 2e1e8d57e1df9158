"""What a speaker said between two pauses, with its timing and pitch."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crainic._core.phones import PhoneSet
from crainic._diagnostics.pitch import bridge
from crainic.synthesis._acoustic.contexts import among
from crainic.training._voice.aligned import AlignedVoice, Placed
from crainic.training._voice.aligner import STATES_PER_PHONE, Alignment
from crainic.training._voice.transcript import Transcript

_SHORTEST_PAUSE = 10  # Frames, as is the next.
_SHORTEST_PAUSE_BEFORE_CLOSURE = 20
_WIDEST_SWING = 12.0  # Semitones. Beyond it the tracker has slipped by an octave.


@dataclass(frozen=True, slots=True)
class Take:
    """Times are frames of 5 ms in the voice's whole recording."""

    placed: Placed
    first_word: int
    words: Transcript
    edges: NDArray[np.intp]
    """Where each state of each phone starts, and where the last ends."""
    doubts: NDArray[np.floating]
    """For each phone, how unlike itself the aligner found it."""
    silence_before: int
    silence_after: int

    @property
    def phone_edges(self) -> NDArray[np.intp]:
        return self.edges[::STATES_PER_PHONE]


def split_takes(placed: Placed, alignment: Alignment, phone_set: PhoneSet) -> Iterator[Take]:
    """A gap too short to be a pause belongs to the phone after it."""
    states, words = placed.chain.states, placed.clip.transcript
    has_closure = among(phone_set, phone_set.stops + phone_set.affricates)[states // STATES_PER_PHONE]
    entered = np.searchsorted(alignment.path, np.arange(len(states) + 1))
    state, first_word, before = 1, 0, entered[1]
    edges = [entered[1]]
    for at, word in enumerate(words):
        count = STATES_PER_PHONE * sum(len(phones) for phones, _ in word.syllables)
        edges += entered[state + 1 : state + count + 1].tolist()
        state += count + 1
        gap, last = entered[state] - edges[-1], state == len(states)
        if last or gap >= (_SHORTEST_PAUSE_BEFORE_CLOSURE if has_closure[state] else _SHORTEST_PAUSE):
            bounds = np.array(edges)
            phones = bounds[::STATES_PER_PHONE]
            doubts = np.add.reduceat(alignment.doubts[: phones[-1]], phones[:-1]) / np.diff(phones)
            yield Take(
                placed,
                first_word,
                words[first_word : at + 1],
                bounds + placed.first_frame,
                doubts,
                before,
                gap,
            )
            first_word, before, edges = at + 1, gap, [entered[state]]


def all_takes(voice: AlignedVoice, phone_set: PhoneSet) -> list[Take]:
    return [take for placed, alignment in voice.kept for take in split_takes(placed, alignment, phone_set)]


def median_pitch(pitch: NDArray[np.float32]) -> float:
    return float(np.median(pitch[pitch > 0])) if pitch.any() else 100.0


def take_pitches(take: Take, pitch: NDArray[np.float32], median: float) -> NDArray[np.float32]:
    """The mean of each third of each phone, in semitones from the median."""
    edges = take.phone_edges
    own = pitch[edges[0] : edges[-1]]
    semitones = (12 * np.log2(bridge(own) / median) if own.any() else own).clip(-_WIDEST_SWING, _WIDEST_SWING)
    thirds = np.interp(np.arange(3 * len(edges) - 2) / 3, np.arange(len(edges)), edges - edges[0])
    sums = np.interp(thirds, np.arange(len(own) + 1), np.concatenate([[0], np.cumsum(semitones)]))
    return (np.diff(sums) / np.diff(thirds)).reshape(-1, 3).astype(np.float32)
