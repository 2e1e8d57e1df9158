"""A voice with those that stand in for it: a parametric one for English, and eSpeak NG for the rest."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache

from crainic._core.options import RANGES, SpeechOptions
from crainic._core.phones import PhoneSet
from crainic.synthesis import _espeak
from crainic.synthesis._back_ends import load_voice
from crainic.synthesis._catalogue import SHIPPED_VOICES, shipped_voice
from crainic.synthesis._voice import Sound, Voice
from crainic.utterance import Phrase

_, _MALE, _FEMALE = SHIPPED_VOICES
_HIGHEST_MALE = 165.0  # Hertz.


@dataclass(frozen=True, slots=True)
class Ensemble:
    voice: Voice
    phone_sets: Mapping[str, PhoneSet]

    @property
    def sample_rate(self) -> int:
        return self.voice.sample_rate

    def can_speak(self, language: str) -> bool:
        return language in self.phone_sets or _espeak.speaks(language)

    def render(self, phrase: Phrase, options: SpeechOptions) -> Iterator[Sound]:
        if phrase.language in self.voice.languages:
            return self.voice.render(phrase, options)
        is_female = self.voice.median_pitch > _HIGHEST_MALE
        if phrase.language not in self.phone_sets:
            return _espeak.render(phrase, options, female=is_female)
        stand_in = _stand_in(_FEMALE if is_female else _MALE, tuple(self.phone_sets.items()))
        lowest, highest = RANGES["pitch"]
        pitch = min(max(options.pitch * self.voice.median_pitch / stand_in.median_pitch, lowest), highest)
        return stand_in.render(phrase, replace(options, pitch=pitch))


@cache
def _stand_in(name: str, phone_sets: tuple[tuple[str, PhoneSet], ...]) -> Voice:
    return load_voice(shipped_voice(name), dict(phone_sets))
