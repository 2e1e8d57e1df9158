"""What a phrase asks of each of its half-phones."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from crainic._options import RANGES, SpeechOptions
from crainic._phones import AFFRICATES, PHONES, STOPS, VOWELS
from crainic.synthesis._database import IS_NOISE, Floats, context_keys, predict, query
from crainic.synthesis._segments import (
    FIRST,
    IN_SYLLABLE,
    IN_WORD,
    NUCLEUS,
    PHONE,
    PHONE_IDS,
    STRESS,
    UNSTRESSED,
    describe,
    half_phones,
    spoken_word,
)
from crainic.synthesis._sound import SAMPLE_RATE
from crainic.synthesis._unpack import Voice
from crainic.synthesis._weights import Weights
from crainic.utterance import Phrase

# What a word of everyday prose takes, in phones, with its share of the pauses inside a sentence.
_PHONES_A_WORD = 4.3
_FINAL_HALVES = 6


@dataclass(frozen=True, slots=True)
class Targets:
    """One row for each half-phone."""

    keys: NDArray[np.intp]
    queries: Floats
    lengths: Floats
    """In samples, at the voice's own rate."""
    pitches: Floats
    """At the start and the end, in semitones from the voice's median."""
    pitch_thresholds: Floats
    tempos: Floats
    """The factor on the length that the rate asks for."""
    pitch_factors: Floats
    volumes: Floats
    word_starts: list[int]
    ends_voiced: bool


def plan_targets(phrase: Phrase, options: SpeechOptions, voice: Voice) -> Targets:
    syllable_sizes = [len(syllable.phones) for word in phrase.words for syllable in word.lexeme.syllables]
    word_sizes = [2 * sum(len(s.phones) for s in word.lexeme.syllables) for word in phrase.words]
    contexts = describe([spoken_word(word) for word in phrase.words]).repeat(2, axis=0)
    contexts[:, :STRESS] = voice.database.stand_ins[contexts[:, :STRESS]]
    halves = np.arange(len(contexts)) % 2
    sounds = predict(voice.database.effects, contexts, halves)
    usual_energies = voice.database.effects[half_phones(contexts, halves), contexts[:, PHONE], 0]
    floors = usual_energies + voice.weights.vowel_energy
    np.maximum(sounds[:, 0], floors, out=sounds[:, 0], where=contexts[:, IN_SYLLABLE] == NUCLEUS)
    sounds[:, -1] += np.log([target.stretch for target in phrase.targets]).repeat(syllable_sizes).repeat(2)
    pitches = _pitch_line(phrase, syllable_sizes, contexts[::2, IN_SYLLABLE] == NUCLEUS)
    # The tune's end tells a question from a statement, so it is followed closely.
    to_end = np.arange(len(contexts))[::-1] / _FINAL_HALVES
    thresholds = voice.weights.pitch_threshold * np.clip(to_end - 1, 0.3, 1)

    styles = [word.lexeme.word.style for word in phrase.words]
    factors = np.array([(style.rate, style.pitch, style.volume) for style in styles])
    rates, pitch_factors, volumes = (
        (factors[:, at] * getattr(options, name)).clip(*RANGES[name])
        for at, name in enumerate(("rate", "pitch", "volume"))
    )
    usual = voice.database.usual_lengths.tobytes()
    elasticities = voice.weights.consonant_elasticity, voice.weights.release_elasticity
    tempos = np.array([_tempos(rate, usual, *elasticities) for rate in rates.tolist()])
    words = np.arange(len(styles)).repeat(word_sizes)
    lengths = np.exp(sounds[:, -1])
    return Targets(
        keys=context_keys(contexts, halves),
        queries=query(contexts, sounds, pitches, voice.weights),
        lengths=lengths,
        pitches=pitches,
        pitch_thresholds=thresholds.astype(np.float32),
        tempos=tempos[words, half_phones(contexts, halves)] * _clarity(contexts, lengths, voice.weights),
        pitch_factors=pitch_factors[words],
        volumes=volumes[words],
        word_starts=np.cumsum([0, *word_sizes[:-1]]).tolist(),
        ends_voiced=not IS_NOISE[contexts[-1, PHONE]] and contexts[-1, PHONE] != PHONE_IDS["ʲ"],
    )


def _clarity(contexts: NDArray[np.uint8], lengths: Floats, weights: Weights) -> Floats:
    """Factors on the lengths that leave their sum as it is."""
    is_vowel = contexts[:, IN_SYLLABLE] == NUCLEUS
    factors = np.exp(
        weights.word_onset * ((contexts[:, IN_WORD] == FIRST) & ~is_vowel)
        + weights.stressed_vowel * ((contexts[:, STRESS] != UNSTRESSED) & is_vowel)
        - weights.final_i * (contexts[:, PHONE] == PHONE_IDS["ʲ"])
    )
    return factors * (lengths.sum() / (factors @ lengths))


def _pitch_line(phrase: Phrase, syllable_sizes: list[int], is_vowel: NDArray[np.bool_]) -> Floats:
    """A syllable's two targets stand at the edges of its vowel, and straight lines join them."""
    syllables = np.arange(len(syllable_sizes)).repeat(syllable_sizes)
    vowels = np.flatnonzero(is_vowel) if is_vowel.any() else np.zeros(1, np.intp)
    levels = np.array([target.pitch for target in phrase.targets])[syllables[vowels]]
    places = 2 * vowels[:, None] + (0, 1.999)
    line = np.interp(np.arange(2 * len(is_vowel) + 1), places.ravel(), levels.ravel())
    return np.stack([line[:-1], line[1:]], axis=1).astype(np.float32)


@lru_cache(maxsize=64)
def _tempos(rate: float, usual_lengths: bytes, consonant: float, release: float) -> Floats:
    """A factor for each half of each phone, such that vowels change most and the mean meets the rate."""
    lengths, shares = np.frombuffer(usual_lengths, np.float32).reshape(2, -1)
    elasticities = np.full((len(lengths) // 2, 2), consonant)
    elasticities[: len(VOWELS)] = 1
    elasticities[[PHONES.index(phone) for phone in STOPS + AFFRICATES]] = 1, release
    tempos = np.geomspace(0.02, 20, 200)[:, None] ** elasticities.ravel()
    wanted = 60 * SAMPLE_RATE / (rate * _PHONES_A_WORD * 2)
    base = np.interp(wanted, tempos @ (lengths * shares), tempos[:, 0])
    return base ** elasticities.ravel()
