"""The last step of a phrase's sound: no silence before it, no click at its ends, and no clipping."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from crainic._core.audio import FULL_SCALE, SAMPLE_RATE
from crainic._kernels import compiled
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._voice import Sound

FADE = SAMPLE_RATE // 500
_LAST_FADE = SAMPLE_RATE // 50
_USUAL_ONSET = SAMPLE_RATE // 8
_QUICK_SWELL, _SWOLLEN = SAMPLE_RATE // 125, 2.5
_AUDIBLE = 0.004 * FULL_SCALE
_KNEE = 0.8 * FULL_SCALE
_HEADROOM = 0.97 * FULL_SCALE - _KNEE


class Outlet:
    def __init__(self, first_volume: float) -> None:
        self._least = _AUDIBLE * first_volume
        self._audible = not first_volume

    def finish(self, sound: Floats, starts: NDArray[np.intp], last: bool) -> tuple[bytes, NDArray[np.intp]]:
        """It changes `sound`, whose full scale is that of 16 bits. `starts` are places in it."""
        sound = np.ascontiguousarray(sound, np.float32)
        if last:
            tail = min(_LAST_FADE, len(sound) // 4)
            sound[len(sound) - tail :] *= fall(tail, max(tail, 1))
        if not self._audible and len(sound):
            # A key's echo must not wait for the silent closure of a stop.
            onset = _onset(sound, self._least)
            self._audible = onset is not None
            silent = max((onset or 0) - FADE, 0) if self._audible or last else len(sound)
            sound, starts = sound[silent:], starts - silent
            sound[:FADE] *= fall(FADE, FADE)[::-1][: len(sound)]
        pcm = compiled.to_pcm(sound, _KNEE, _HEADROOM) if compiled else plain_pcm(sound)
        return pcm, np.minimum(np.maximum(starts, 0), len(sound))

    def sound(self, sound: Floats, word_starts: Sequence[int] | NDArray[np.intp], last: bool) -> Sound:
        pcm, offsets = self.finish(sound, np.asarray(word_starts, np.intp), last)
        return Sound(pcm, offsets.tolist())


def _onset(sound: Floats, least: float) -> int | None:
    """Where the sound is first heard. A quick swell is entered a little later, and a faint hiss is not."""
    for part in (sound[:_USUAL_ONSET], sound):
        if (loud := np.abs(part) > least).any():
            first = int(loud.argmax())
            return first + int((np.abs(sound[first : first + _QUICK_SWELL]) > _SWOLLEN * least).argmax())
    return None


def plain_pcm(sound: Floats) -> bytes:
    if len(sound) and max(sound.max(), -sound.min()) > _KNEE:
        excess = sound - sound.clip(-_KNEE, _KNEE)
        sound = sound + _HEADROOM * np.tanh(excess / _HEADROOM) - excess
    return sound.astype("<i2").tobytes()


@lru_cache(maxsize=4096)
def fall(size: int, width: int) -> Floats:
    """Half a Hann window of `width` samples, then zeros. With its own reverse it adds up to one."""
    return (0.5 + 0.5 * np.cos(np.pi * np.minimum((np.arange(size) + 0.5) / width, 1))).astype(np.float32)
