"""The two notes that tell of a message."""

import numpy as np

from crainic import AudioChunk
from crainic._core.audio import SAMPLE_RATE

_NOTES = ((880.0, 0.12), (1318.5, 0.3))


def chime(volume: float) -> AudioChunk:
    notes = []
    for hertz, seconds in _NOTES:
        moments = np.arange(round(seconds * SAMPLE_RATE)) / SAMPLE_RATE
        envelope = np.minimum(1, moments / 0.005) * (1 - moments / seconds) ** 2
        notes.append(7000 * volume * envelope * np.sin(2 * np.pi * hertz * moments))
    return AudioChunk(np.concatenate(notes).astype("<i2").tobytes(), SAMPLE_RATE)
