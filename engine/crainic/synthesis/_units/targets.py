"""What a phrase asks of each of its half-phones."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crainic._core.options import RANGES, SpeechOptions
from crainic.synthesis._acoustic.contexts import (
    FIRST,
    IN_SYLLABLE,
    IN_WORD,
    NUCLEUS,
    PHONE,
    STRESS,
    UNSTRESSED,
    among,
    describe,
    half_phones,
    noises,
    spoken_word,
)
from crainic.synthesis._acoustic.delivery import pitch_line, tempo_factors
from crainic.synthesis._acoustic.effects import Floats, predict
from crainic.synthesis._units.cache import Inventory
from crainic.synthesis._units.database import context_keys, query
from crainic.synthesis._units.weights import Weights
from crainic.utterance import Phrase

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


def plan_targets(phrase: Phrase, options: SpeechOptions, inventory: Inventory) -> Targets:
    phone_set = inventory.phone_set
    syllable_sizes = [len(syllable.phones) for word in phrase.words for syllable in word.lexeme.syllables]
    word_sizes = [2 * sum(len(s.phones) for s in word.lexeme.syllables) for word in phrase.words]
    contexts = describe([spoken_word(word) for word in phrase.words], phone_set).repeat(2, axis=0)
    contexts[:, :STRESS] = inventory.database.stand_ins[contexts[:, :STRESS]]
    halves = np.arange(len(contexts)) % 2
    sounds = predict(inventory.database.effects, contexts, halves, phone_set)
    usual_energies = inventory.database.effects[half_phones(contexts, halves), contexts[:, PHONE], 0]
    floors = usual_energies + inventory.weights.vowel_energy
    np.maximum(sounds[:, 0], floors, out=sounds[:, 0], where=contexts[:, IN_SYLLABLE] == NUCLEUS)
    sounds[:, -1] += np.log([target.stretch for target in phrase.targets]).repeat(syllable_sizes).repeat(2)
    pitches = pitch_line(phrase, syllable_sizes, contexts[::2, IN_SYLLABLE] == NUCLEUS)
    # The tune's end tells a question from a statement, so it is followed closely.
    to_end = np.arange(len(contexts))[::-1] / _FINAL_HALVES
    thresholds = inventory.weights.pitch_threshold * np.clip(to_end - 1, 0.3, 1)

    styles = [word.lexeme.word.style for word in phrase.words]
    factors = np.array([(style.rate, style.pitch, style.volume) for style in styles])
    rates, pitch_factors, volumes = (
        (factors[:, at] * getattr(options, name)).clip(*RANGES[name])
        for at, name in enumerate(("rate", "pitch", "volume"))
    )
    usual = inventory.database.usual_lengths.tobytes()
    elasticities = inventory.weights.consonant_elasticity, inventory.weights.release_elasticity
    tempos = np.array([tempo_factors(rate, usual, *elasticities, phone_set) for rate in rates.tolist()])
    words = np.arange(len(styles)).repeat(word_sizes)
    lengths = np.exp(sounds[:, -1])
    whispered = among(phone_set, phone_set.whispered)[contexts[:, PHONE]]
    return Targets(
        keys=context_keys(contexts, halves, phone_set),
        queries=query(contexts, sounds, pitches, inventory.weights, phone_set),
        lengths=lengths,
        pitches=pitches,
        pitch_thresholds=thresholds.astype(np.float32),
        tempos=tempos[words, half_phones(contexts, halves)]
        * _clarity(contexts, whispered, lengths, inventory.weights),
        pitch_factors=pitch_factors[words],
        volumes=volumes[words],
        word_starts=np.cumsum([0, *word_sizes[:-1]]).tolist(),
        ends_voiced=not (noises(phone_set)[contexts[-1, PHONE]] or whispered[-1]),
    )


def _clarity(
    contexts: NDArray[np.uint8], whispered: NDArray[np.bool_], lengths: Floats, weights: Weights
) -> Floats:
    """Factors on the lengths that leave their sum as it is."""
    is_vowel = contexts[:, IN_SYLLABLE] == NUCLEUS
    factors = np.exp(
        weights.word_onset * ((contexts[:, IN_WORD] == FIRST) & ~is_vowel)
        + weights.stressed_vowel * ((contexts[:, STRESS] != UNSTRESSED) & is_vowel)
        - weights.final_i * whispered
    )
    return factors * (lengths.sum() / (factors @ lengths))
