"""A whole utterance with its words and joins, for looking at and measuring."""

from copy import copy
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from crainic._core.audio import FULL_SCALE, WordEvent
from crainic._core.options import SpeechOptions
from crainic._synthesizer import Synthesizer
from crainic.synthesis._units.voice import UnitVoice


@dataclass(frozen=True, slots=True)
class Trace:
    samples: NDArray[np.float32]
    words: list[tuple[int, str]]
    """The sample at which each starts, and its text as typed."""
    boundaries: NDArray[np.intp]
    """The sample at which each unit starts, if the voice is made of units."""
    joined: NDArray[np.bool_]
    """Whether the unit before it was not its neighbour in the recording."""


def trace_speech(synthesizer: Synthesizer, text: str, options: SpeechOptions) -> Trace:
    pcm = bytearray()
    words: list[tuple[int, str]] = []
    units: list[int] = []
    boundaries: list[int] = []

    def note(chosen: NDArray[np.intp], starts: NDArray[np.intp]) -> None:
        units.extend(chosen)
        boundaries.extend(starts + len(pcm) // 2)

    traced, voice = copy(synthesizer), synthesizer._kept.voice
    if isinstance(voice, UnitVoice):
        traced._kept = copy(synthesizer._kept)
        traced._kept.voice = replace(voice, on_units=note)
    for chunk in traced.stream(text, options):
        spoken = (event for event in chunk.events if isinstance(event, WordEvent))
        words += ((len(pcm) // 2 + event.offset, text[slice(*event.span)]) for event in spoken)
        pcm += chunk.pcm
    joined = np.zeros(len(units), np.bool_)
    if isinstance(voice, UnitVoice):
        joined[1:] = voice.inventory.database.successors[units[:-1]] != units[1:]
    samples = np.frombuffer(pcm, "<i2") / np.float32(FULL_SCALE)
    return Trace(samples, words, np.array(boundaries, np.intp), joined)
