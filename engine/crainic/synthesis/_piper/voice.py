"""A voice that is somebody else's Piper model. It gets our phones, so repair and stress stay ours."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from crainic._core.audio import FULL_SCALE, SAMPLE_RATE
from crainic._core.errors import ModelError
from crainic._core.options import SpeechOptions
from crainic._core.phones import PhoneSet
from crainic._core.storage import damaged
from crainic._core.translation import tr
from crainic.synthesis._acoustic.contexts import spoken_word
from crainic.synthesis._acoustic.delivery import phone_seconds, word_options
from crainic.synthesis._acoustic.labels import ending_of
from crainic.synthesis._acoustic.outlet import Outlet
from crainic.synthesis._catalogue import SPARE_VOICE, shipped_voice
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._parametric.voice import ParametricVoice
from crainic.synthesis._piper.stretch import stretched
from crainic.synthesis._piper.symbols import CLOSING_MARKS, word_symbols
from crainic.synthesis._voice import Sound, Voice
from crainic.utterance import Origin, Phrase

if TYPE_CHECKING:
    from crainic.synthesis._piper.model import Model

BACK_END = "piper"
MODEL, CONFIG = "model.onnx", "model.onnx.json"
_OWN_TEMPOS = 0.75, 1.3
"""Beyond them the model slurs or drawls, so the rest of a change of rate is made in its sound."""
_DECAY = 0.08  # Seconds after the last phone.
_QUIET = 0.002


@dataclass(frozen=True, slots=True)
class PiperVoice:
    model: "Model"
    phone_sets: Mapping[str, PhoneSet]
    phone_seconds: float
    """At the model's own pace."""
    gain: float
    keyboard: Voice
    """It says keys and letters, which must sound at once."""
    sample_rate: int = SAMPLE_RATE

    @classmethod
    def load(cls, manifest: Manifest, phone_sets: Mapping[str, PhoneSet]) -> "PiperVoice":
        try:
            import soxr  # noqa: F401

            from crainic.synthesis._piper.model import Model
        except ModuleNotFoundError as error:
            remedy = tr("in a clone of crainic, run: pip install '.[{extra}]'", extra=BACK_END)
            raise ModelError(
                tr(
                    "the voice {voice} needs {name}; {remedy}",
                    voice=manifest.folder,
                    name=error.name,
                    remedy=remedy,
                )
            ) from error
        try:
            speaker, pace, gain = (
                float(manifest.fields[key]) for key in ("speaker", "phone_seconds", "gain")
            )
        except (ValueError, LookupError, TypeError) as error:
            raise damaged(manifest.path, error) from error
        files = [manifest.open(name).getvalue() for name in (MODEL, CONFIG)]
        try:
            model = Model(files[0], files[1], int(speaker))
            model.say(["a"], ".", 1.0)
        except Exception as error:  # onnxruntime's own have no other base.
            raise damaged(manifest.folder / MODEL, tr("it is not a model of this kind")) from error
        keyboard = ParametricVoice.load(Manifest.read(shipped_voice(SPARE_VOICE)), phone_sets)
        return cls(model, manifest.languages(phone_sets), pace, gain, keyboard)

    @property
    def languages(self) -> tuple[str, ...]:
        return tuple(self.phone_sets)

    @property
    def median_pitch(self) -> float:
        """A Piper model does not state its own."""
        return self.keyboard.median_pitch

    def render(self, phrase: Phrase, options: SpeechOptions) -> Iterator[Sound]:
        import soxr

        if (
            options.key
            or options.spell
            or all(word.lexeme.word.origin is Origin.LETTER for word in phrase.words)
        ):
            yield from self.keyboard.render(phrase, options)
            return
        settings = list(zip(*(own.tolist() for own in word_options(phrase, options)), strict=True))
        tempo = float(np.clip(phone_seconds(settings[0][0]) / self.phone_seconds, *_OWN_TEMPOS))
        words = [
            word_symbols(spoken_word(word), phrase.language, self.phone_sets[phrase.language])
            for word in phrase.words
        ]
        sound, edges = self.model.say(words, CLOSING_MARKS[ending_of(phrase)], tempo)
        audible = np.flatnonzero(np.abs(sound) * self.gain > _QUIET)
        end = min(edges[-1] + int(_DECAY * self.model.sample_rate), audible[-1] if len(audible) else 0)
        # The model's own timing runs a little ahead of its sound or behind it.
        edges[0], edges[-1] = min(edges[0], audible[0] if len(audible) else 0), max(edges[-1], end)
        outlet, first = Outlet(settings[0][2]), 0
        for (rate, pitch, volume), alike in groupby(settings):
            last = first + len(list(alike))
            piece = soxr.resample(
                sound[edges[first] : edges[last]], self.model.sample_rate * pitch, SAMPLE_RATE
            )
            factor = phone_seconds(rate) / (self.phone_seconds * tempo) * SAMPLE_RATE / self.model.sample_rate
            places = ((edges[first : last + 1] - edges[first]) * factor).astype(np.intp)
            piece = stretched(piece, int(places[-1])) * np.float32(self.gain * volume * FULL_SCALE)
            yield outlet.sound(piece, places[:-1], last == len(settings))
            first = last
