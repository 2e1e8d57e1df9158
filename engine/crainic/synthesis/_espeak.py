"""eSpeak NG's library, as the voice of the languages that have no pack. It plays nothing itself."""

import ctypes
import math
import threading
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import accumulate
from typing import Any

import numpy as np

from crainic._core.audio import SAMPLE_RATE
from crainic._core.options import SpeechOptions
from crainic.synthesis._acoustic.delivery import word_options
from crainic.synthesis._acoustic.outlet import Outlet
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._voice import Sound
from crainic.utterance import Phrase

LIBRARY = "libespeak-ng.so.1"
_SYNCHRONOUS, _DO_NOT_EXIT, _UTF_8, _BY_CHARACTER = 2, 0x8000, 1, 1
_RATE, _PITCH = 1, 3
_WORD_EVENT = 1
_VOICE_NAMES = {"zh": "cmn", "no": "nb"}
_GAIN = 0.8
"""It makes eSpeak NG as loud as the shipped voices."""
_PIECE = SAMPLE_RATE // 2


class _Event(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_int) for name in ("type", "id", "character", "length", "milliseconds", "sample")),
        ("user_data", ctypes.c_void_p),
        ("name", ctypes.c_void_p),
    )


_Callback = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_void_p, ctypes.c_int, ctypes.POINTER(_Event))


class _Library:
    """It has one state for the whole process."""

    def __init__(self, library: Any, sample_rate: int) -> None:
        self.sample_rate = sample_rate
        self._library, self._lock = library, threading.Lock()
        self._sound = bytearray()
        self._words: list[tuple[int, int]] = []
        self._callback = _Callback(self._receive)
        library.espeak_SetSynthCallback(self._callback)
        self.has = lru_cache(256)(self._has)

    def _has(self, voice: str) -> bool:
        with self._lock:
            return not self._library.espeak_SetVoiceByName(voice.encode())

    def speak(self, text: str, voice: str, rate: int, pitch: int) -> tuple[bytes, list[tuple[int, int]]]:
        """The sound, and the character and millisecond at which each word starts."""
        # "[[" would open phonemes, which the flags turn off; control characters were cleaned away.
        data = text.encode("utf-8", "replace") + b"\0"
        with self._lock:
            self._sound, self._words = bytearray(), []
            self._library.espeak_SetVoiceByName(voice.encode())
            self._library.espeak_SetParameter(_RATE, rate, 0)
            self._library.espeak_SetParameter(_PITCH, pitch, 0)
            self._library.espeak_Synth(
                data, ctypes.c_size_t(len(data)), 0, _BY_CHARACTER, 0, _UTF_8, None, None
            )
            return bytes(self._sound), self._words

    def _receive(self, samples: int | None, count: int, events: Any) -> int:
        if samples and count > 0:
            self._sound += ctypes.string_at(samples, 2 * count)
        at = 0
        while events[at].type:
            if events[at].type == _WORD_EVENT:
                self._words.append((events[at].character - 1, events[at].milliseconds))
            at += 1
        return 0


_opening = threading.Lock()


@cache
def _open(name: str) -> _Library | None:
    try:
        library = ctypes.CDLL(name)
    except OSError:
        return None
    sample_rate = library.espeak_Initialize(_SYNCHRONOUS, 0, None, _DO_NOT_EXIT)
    return _Library(library, sample_rate) if sample_rate > 0 else None


def _library() -> _Library | None:
    with _opening:
        return _open(LIBRARY)


def speaks(language: str) -> bool:
    return (library := _library()) is not None and library.has(_VOICE_NAMES.get(language, language))


def render(phrase: Phrase, options: SpeechOptions, *, female: bool) -> Iterator[Sound]:
    library = _library()
    assert library
    rate, pitch, volume = (float(own[0]) for own in word_options(phrase, options))
    words = [word.lexeme.word.text for word in phrase.words]
    voice = _VOICE_NAMES.get(phrase.language, phrase.language) + "+f3" * female
    pcm, events = library.speak(" ".join(words), voice, round(rate), round(50 + 49 * math.log2(pitch)))
    sound = _resampled(np.trim_zeros(np.frombuffer(pcm, "<i2"), "b"), library.sample_rate) * (_GAIN * volume)
    characters, times = zip((-1, 0), *sorted(events), strict=True)
    firsts = list(accumulate([0, *(len(word) + 1 for word in words[:-1])]))
    # A word that opens with a quote is told from its first letter.
    nearest = np.minimum(np.searchsorted(characters, firsts), len(times) - 1)
    starts = np.maximum.accumulate(np.array(times)[nearest] * SAMPLE_RATE // 1000)
    outlet = Outlet(volume)
    for done in range(0, max(len(sound), 1), _PIECE):
        is_last = done + _PIECE >= len(sound)
        due = len(starts) if is_last else np.searchsorted(starts, done + _PIECE)
        yield outlet.sound(sound[done : done + _PIECE], starts[:due] - done, is_last)
        starts = starts[due:]


def _resampled(samples: Any, rate: int) -> Floats:
    """Through the spectrum, in whole tenths of a second, whose transforms are quick."""
    tenths = len(samples) * 10 // rate + 1
    spectrum = np.fft.rfft(samples.astype(np.float32), tenths * rate // 10)
    sound = np.fft.irfft(spectrum, tenths * SAMPLE_RATE // 10) * (SAMPLE_RATE / rate)
    return sound[: len(samples) * SAMPLE_RATE // rate].astype(np.float32)
