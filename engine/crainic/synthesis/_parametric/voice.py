"""A voice that computes its sound."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crainic._core.audio import FULL_SCALE, SAMPLE_RATE
from crainic._core.options import SpeechOptions
from crainic._core.phones import PhoneSet
from crainic._core.storage import damaged
from crainic._core.translation import tr
from crainic.synthesis._acoustic.contexts import IN_SYLLABLE, NUCLEUS
from crainic.synthesis._acoustic.delivery import Delivery, Speaker, holds_up_end
from crainic.synthesis._acoustic.labels import CONTINUES
from crainic.synthesis._acoustic.outlet import Outlet
from crainic.synthesis._acoustic.reader import STATE_SHARES, Reader
from crainic.synthesis._acoustic.stack import Floats, Weights
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._parametric.filters import BANDS, HOP
from crainic.synthesis._parametric.inputs import STATES, close_lone_vowel, network_inputs, pitch_at
from crainic.synthesis._parametric.network import Frames, Network
from crainic.synthesis._parametric.tuning import Tuning
from crainic.synthesis._parametric.vocoder import Vocoder
from crainic.synthesis._voice import Sound
from crainic.utterance import Lexeme, Phrase, PhrasedWord, Syllable, SyllableTarget, Word

BACK_END = "parametric"
NETWORK, READER = "network.npz", "reader.npz"
_SILENCE_BEFORE, _SILENCE_AFTER = 3, 7  # Frames, as in training.
_HEARD_BEFORE, _HEARD_AFTER = 1.0, 3.0
_FIRST_BATCH, _LARGEST_BATCH = SAMPLE_RATE // 6, 4 * SAMPLE_RATE
_GROWTH = 16
"""Each batch computes the frames around it again, so there are few."""
_HOPS = HOP, HOP // 2, HOP // 3
_LONGEST_STRIDE = 1.4
"""Of the network's frames, for each of the vocoder's. Past it a burst would be skipped."""
_VOWEL_ODDS = np.linspace(4, -7, BANDS, dtype=np.float32)
"""The least log odds of pulses in a vowel. The recordings end in a whisper, which would carry no tune."""
_MISFIT = ValueError, LookupError, TypeError


@dataclass(frozen=True, slots=True)
class ParametricVoice:
    parts: Mapping[str, tuple[Speaker, Network]]
    """For each language."""
    median_pitch: float
    tuning: Tuning
    sample_rate: int = SAMPLE_RATE

    @classmethod
    def load(cls, manifest: Manifest, phone_sets: Mapping[str, PhoneSet]) -> "ParametricVoice":
        tuning, languages = Tuning(), manifest.languages(phone_sets)
        at_fault = manifest.path
        try:
            median_pitch = float(manifest.fields["median_pitch"])
            if not 40 < median_pitch < 600:
                raise ValueError(median_pitch)
            at_fault = manifest.folder / READER
            reader = read_weights(manifest, READER)
            speakers = {
                code: Speaker(
                    Reader(reader, code), own, reader[f"usual_lengths.{code}"].tobytes(), tuning.manner
                )
                for code, own in languages.items()
            }
            trials = [_trial(code, own) for code, own in languages.items()]
            for trial in trials:
                speakers[trial.language].deliver(trial, SpeechOptions())
            at_fault = manifest.folder / NETWORK
            network = read_weights(manifest, NETWORK)
            first = Network(network, next(iter(languages)))
            parts = {code: (speakers[code], first.in_language(network, code)) for code in languages}
            voice = cls(parts, median_pitch, tuning)
            for trial in trials:
                next(voice.render(trial, SpeechOptions()))
        except _MISFIT as error:
            raise damaged(at_fault, tr("it is not a model of this kind")) from error
        return voice

    @property
    def languages(self) -> tuple[str, ...]:
        return tuple(self.parts)

    def render(self, phrase: Phrase, options: SpeechOptions) -> Iterator[Sound]:
        """The network runs near the speaker's own pace, and its frames are played at the wanted one."""
        speaker, network = self.parts[phrase.language]
        delivery = speaker.deliver(phrase, options)
        halves, samples = self._timeline(delivery)
        edges = _state_edges(delivery, halves[1:-1:2])
        count = int(edges[-1]) + _SILENCE_AFTER
        # The recordings end their questions as statements, in a fade that has no pitch to carry a tune.
        ending = CONTINUES if holds_up_end(phrase) else delivery.ending
        inputs = network_inputs(
            delivery.contexts,
            ending,
            self.tuning.clarity,
            edges,
            delivery.pitches,
            count,
            speaker.phone_set,
        )
        if len(delivery.contexts) == 1:
            close_lone_vowel(inputs, speaker.phone_set)
        frames = Frames(network, inputs, self.tuning.in_haste(delivery.haste))
        stride = (halves[-1] - halves[0]) / samples[-1]
        hop = next((hop for hop in _HOPS if hop * stride <= _LONGEST_STRIDE), _HOPS[-1])
        times = np.interp(np.arange(0, samples[-1] + hop, hop), samples, halves)
        phones = np.searchsorted(edges[STATES:-1:STATES], times, side="right")
        in_vowel = (delivery.contexts[phones, IN_SYLLABLE] == NUCLEUS) & (times > edges[1 + STATES * phones])
        hertz = self.median_pitch * np.exp2(pitch_at(times, edges[::STATES], delivery.pitches) / 12)
        vocoder = Vocoder(SAMPLE_RATE / (hertz * delivery.pitch_factors[phones]), hop)
        volumes = (delivery.volumes[phones] * FULL_SCALE).astype(np.float32)
        word_starts = (samples[1:-1:2][delivery.word_starts] + vocoder.delay).astype(np.intp)
        outlet, done = Outlet(delivery.volumes[0]), 0
        batch = _FIRST_BATCH if phrase.awaited else _LARGEST_BATCH
        while done < len(times):
            end = done + batch // hop
            end = len(times) if end + _FIRST_BATCH // hop > len(times) else end
            rows = _between(frames.until(int(times[end - 1]) + 2), times[done:end])
            np.maximum(rows[:, -BANDS:], _VOWEL_ODDS, out=rows[:, -BANDS:], where=in_vowel[done:end, None])
            sound, is_last = vocoder.sound(rows, volumes[done:end]), end == len(times)
            due = len(word_starts) if is_last else np.searchsorted(word_starts, end * hop)
            sound = np.concatenate([sound, vocoder.ringing()]) if is_last else sound
            yield outlet.sound(sound, word_starts[:due] - done * hop, is_last)
            word_starts, done, batch = word_starts[due:], end, min(_GROWTH * batch, _LARGEST_BATCH)

    def _timeline(self, delivery: Delivery) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The edges of the half-phones and of a little silence around them: as frames, and as samples."""
        lengths, tempos = delivery.lengths.ravel(), delivery.tempos.ravel()
        own_pace = np.where(tempos < 1, tempos**self.tuning.haste, np.minimum(tempos, self.tuning.slowest))
        frames = [_SILENCE_BEFORE - _HEARD_BEFORE, _HEARD_BEFORE, *(lengths * own_pace / HOP), _HEARD_AFTER]
        around = HOP * min(tempos.mean(), 1)
        return np.cumsum(frames), np.cumsum(
            [0, _HEARD_BEFORE * around, *(lengths * tempos), _HEARD_AFTER * around]
        )


def read_weights(manifest: Manifest, name: str) -> Weights:
    weights = {key: array.astype(np.float32) for key, array in manifest.arrays(name).items()}
    if not all(np.isfinite(array).all() for array in weights.values()):
        raise ValueError(name)
    return weights


def _trial(language: str, phone_set: PhoneSet) -> Phrase:
    """A model of another shape fails on it, and not in the middle of a message."""
    lexeme = Lexeme(Word("", (0, 0)), "", "", (Syllable("", (phone_set.phones[-1], phone_set.phones[0])),), 0)
    return Phrase((PhrasedWord(lexeme, 4),), (SyllableTarget((0, 0)),), 0, language)


def _state_edges(delivery: Delivery, phone_edges: NDArray[np.float64]) -> NDArray[np.float64]:
    shares = delivery.predicted[:, STATE_SHARES].clip(0.08)
    lengths = shares * (np.diff(phone_edges) / shares.sum(axis=1))[:, None]
    return np.cumsum(np.concatenate([phone_edges[:1], lengths.ravel()]))


def _between(frames: Floats, times: NDArray[np.float64]) -> Floats:
    before = times.astype(np.intp)
    return frames[before] + (times - before).astype(np.float32)[:, None] * (
        frames[before + 1] - frames[before]
    )
