"""Changing the length of speech and not its pitch, by waveform-similarity overlap-add."""

import numpy as np

from crainic._core.audio import SAMPLE_RATE
from crainic.synthesis._acoustic.outlet import fall
from crainic.synthesis._acoustic.stack import Floats

_HOP = SAMPLE_RATE // 100
_SLACK = SAMPLE_RATE // 160  # Half the period of a low voice.


def stretched(sound: Floats, length: int) -> Floats:
    if abs(len(sound) - length) < _SLACK:
        return sound
    source = np.pad(sound, (_SLACK, 4 * _HOP + 2 * _SLACK))
    places = (np.arange(0, length, _HOP) * (len(sound) / max(length, 1))).astype(np.intp)
    result, fading = np.empty((len(places), _HOP), np.float32), fall(_HOP, _HOP)
    onward = _SLACK
    for row, place in zip(result, places.tolist(), strict=True):
        # Of the pieces near where we should be, the one most like how the last piece went on.
        near, wanted = source[place : place + 2 * (_HOP + _SLACK)], source[onward : onward + 2 * _HOP]
        start = place + int(np.correlate(near, wanted).argmax())
        row[:] = wanted[:_HOP] * fading + source[start : start + _HOP] * fading[::-1]
        onward = start + _HOP
    return result.ravel()[:length]
