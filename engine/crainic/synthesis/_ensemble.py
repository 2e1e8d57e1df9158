"""A voice with those that stand in for it: a parametric one for English, and eSpeak NG for the rest."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from crainic._core.audio import SAMPLE_RATE
from crainic._core.options import RANGES, SpeechOptions
from crainic._core.phones import PhoneSet
from crainic.synthesis import _espeak
from crainic.synthesis._back_ends import load_voice
from crainic.synthesis._catalogue import SHIPPED_VOICES, shipped_voice
from crainic.synthesis._mending import KeptVoice
from crainic.synthesis._units.seal import StaleCacheError
from crainic.synthesis._voice import Sound, Voice
from crainic.utterance import Phrase

_, _MALE, _FEMALE = SHIPPED_VOICES
_HIGHEST_MALE = 165.0  # Hertz.


class Ensemble(NamedTuple):
    kept: KeptVoice
    phone_sets: Mapping[str, PhoneSet]

    @property
    def sample_rate(self) -> int:
        return SAMPLE_RATE

    def can_speak(self, language: str) -> bool:
        return language in self.phone_sets or _espeak.speaks(language)

    def render(self, phrase: Phrase, options: SpeechOptions) -> Iterator[Sound]:
        told = 0
        if voice := self.kept.voice:
            try:
                for sound in self._render(voice, phrase, options):
                    told += len(sound.word_offsets)
                    yield sound
                return
            except StaleCacheError as error:
                self.kept.set_aside(voice, error)
        # The phrase starts again, but each word is told once.
        for pcm, offsets in self._render(self._stand_in(_MALE), phrase, options):
            yield Sound(pcm, offsets[told:])
            told = max(told - len(offsets), 0)

    def _stand_in(self, name: str) -> Voice:
        return _shipped(name, tuple(self.phone_sets.items()))

    def _render(self, voice: Voice, phrase: Phrase, options: SpeechOptions) -> Iterator[Sound]:
        if phrase.language in voice.languages:
            return voice.render(phrase, options)
        is_female = voice.median_pitch > _HIGHEST_MALE
        if phrase.language not in self.phone_sets:
            return _espeak.render(phrase, options, female=is_female)
        stand_in = self._stand_in(_FEMALE if is_female else _MALE)
        lowest, highest = RANGES["pitch"]
        pitch = min(max(options.pitch * voice.median_pitch / stand_in.median_pitch, lowest), highest)
        return stand_in.render(phrase, replace(options, pitch=pitch))


@cache
def _shipped(name: str, phone_sets: tuple[tuple[str, PhoneSet], ...]) -> Voice:
    return load_voice(shipped_voice(name), dict(phone_sets))
