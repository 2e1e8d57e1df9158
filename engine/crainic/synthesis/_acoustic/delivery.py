"""How long and how high each phone is: what the reader predicts, under the tune and the options."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crainic._core.audio import SAMPLE_RATE
from crainic._core.options import DEFAULT_RATE, RANGES, SpeechOptions
from crainic._core.phones import PhoneSet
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
    noises,
    spoken_word,
)
from crainic.synthesis._acoustic.labels import ending_of, label_phones
from crainic.synthesis._acoustic.reader import FIRST_HALF, LOG_LENGTH, PITCHES, Reader
from crainic.synthesis._acoustic.stack import Floats
from crainic.utterance import Phrase

# What a word of everyday prose takes, in phones, with its share of the pauses inside a sentence.
_PHONES_A_WORD = 4.65
_LOWEST, _LOW, _HIGH = -7.0, -3.0, 1.2  # Semitones.
_CAREFUL_SHARE = 0.45
"""The exponent of a rate above the default that a careful word is spared."""
_OPENING_AFFRICATE = 0.6
"""After silence no closure is heard, and only a brief hiss tells "ge" from "je"."""
_FLATTENING = 0.3
"""The share of the pitch range that each doubling of the rate takes, or quick speech would sound higher."""
_LEAST, _MOST = np.array([RANGES[name] for name in ("rate", "pitch", "volume")], np.float32).T
_LENGTHS = 0.02 * SAMPLE_RATE, 0.5 * SAMPLE_RATE


@dataclass(frozen=True, slots=True, kw_only=True)
class Manner:
    """What a back end changes in a speaker's habits, for clarity."""

    pitch_range: float = 1.0
    """A factor on the predicted pitch."""
    # How much of a change of rate each kind of sound takes, beside a vowel's 1, which must stay the most.
    consonant_elasticity: float = 0.85
    release_elasticity: float = 0.65
    # Time moved within a phrase to where it helps a listener, as logarithms of factors on lengths.
    word_onset: float = 0.19
    """Added to a word's first consonant, which tells where words begin."""
    stressed_vowel: float = 0.1
    final_i: float = 0.53
    """Taken from the non-syllabic i of "pomi", which is otherwise heard as a syllable."""
    low_lift: float = 0.0
    """Decibels for each semitone below the median, since a speaker lets the last word fade with its pitch."""
    noise_lift: float = 2.5
    """Decibels on stops and fricatives for each doubling of the rate, since vowels mask them."""
    evenness: float = 0.3
    """How far long phones give their time to short ones, for each doubling of the rate."""


class Delivery(NamedTuple):
    """A row for each phone."""

    contexts: NDArray[np.uint8]
    ending: int
    predicted: Floats
    lengths: Floats
    """Of each half, in samples, at the voice's own rate."""
    tempos: Floats
    """The factor on each half's length that the rate asks for."""
    pitches: Floats
    """In the middle of each third, in semitones from the voice's median."""
    haste: float
    """How many doublings quicker it is than the voice's own rate."""
    rates: Floats
    pitch_factors: Floats
    volumes: Floats
    word_starts: list[int]


@dataclass(frozen=True, slots=True)
class Speaker:
    """A voice's habits in one language."""

    reader: Reader
    phone_set: PhoneSet
    usual_lengths: bytes
    """For each half of each phone: its mean length in samples, and its share of all halves."""
    manner: Manner

    def deliver(self, phrase: Phrase, options: SpeechOptions) -> Delivery:
        lexemes = [word.lexeme for word in phrase.words]
        syllable_sizes = [len(syllable.phones) for lexeme in lexemes for syllable in lexeme.syllables]
        word_sizes = [sum(len(syllable.phones) for syllable in lexeme.syllables) for lexeme in lexemes]
        contexts, ending = describe(list(map(spoken_word, phrase.words)), self.phone_set), ending_of(phrase)
        labels = label_phones(ending, phrase.opens_sentence, [lexeme.tag for lexeme in lexemes], word_sizes)
        predicted = self.reader.read(contexts, labels)
        syllables = np.arange(len(syllable_sizes)).repeat(syllable_sizes)
        stretches = np.array([target.stretch for target in phrase.targets], np.float32)[syllables]
        lengths = halves_of(predicted) * stretches[:, None]
        if among(self.phone_set, self.phone_set.affricates)[contexts[0, PHONE]]:
            lengths[0, 1] *= _OPENING_AFFRICATE

        rates, pitch_factors, volumes = word_options(phrase, options)
        words = np.arange(len(lexemes)).repeat(word_sizes)
        kinds = list(dict.fromkeys(own_rates := rates.tolist()))
        tables = [_tempo_factors(rate, self.usual_lengths, self.manner, self.phone_set) for rate in kinds]
        tempos = np.array(tables)[
            np.repeat(list(map(kinds.index, own_rates)), word_sizes), contexts[:, PHONE]
        ]
        haste = max(float(np.log2(lengths.sum() / (lengths * tempos).sum())), 0)
        tempos = tempos * self._clarity(contexts, lengths, tempos, haste)[:, None]
        pitches = predicted[:, PITCHES] * self.manner.pitch_range * (1 - _FLATTENING) ** haste
        pitches = _under_tune(pitches, phrase, syllables, contexts)
        lifts = 10 ** (self.manner.low_lift / 20 * (_LOW / 2 - pitches[:, 1]).clip(0))
        lifts *= 10 ** (self.manner.noise_lift / 20 * haste * noises(self.phone_set)[contexts[:, PHONE]])
        return Delivery(
            contexts=contexts,
            ending=ending,
            predicted=predicted,
            lengths=lengths,
            tempos=tempos,
            pitches=pitches,
            haste=haste,
            rates=rates[words],
            pitch_factors=pitch_factors[words],
            volumes=volumes[words] * lifts,
            word_starts=np.cumsum([0, *word_sizes[:-1]]).tolist(),
        )

    def _clarity(self, contexts: NDArray[np.uint8], lengths: Floats, tempos: Floats, haste: float) -> Floats:
        """Factors on the lengths that leave their sum as it is."""
        manner, is_vowel = self.manner, contexts[:, IN_SYLLABLE] == NUCLEUS
        own, hurried = lengths.sum(axis=1), (lengths * tempos).sum(axis=1)
        factors = np.exp(
            manner.word_onset * ((contexts[:, IN_WORD] == FIRST) & ~is_vowel)
            + manner.stressed_vowel * ((contexts[:, STRESS] != UNSTRESSED) & is_vowel)
            - manner.final_i * among(self.phone_set, self.phone_set.whispered)[contexts[:, PHONE]]
            - manner.evenness * haste * np.log(own)
        )
        return factors * (hurried.sum() / (factors @ hurried))


def word_options(phrase: Phrase, options: SpeechOptions) -> list[Floats]:
    """Each word's rate, each word's pitch and each word's volume."""
    styles = [word.lexeme.word.style for word in phrase.words]
    care = min(DEFAULT_RATE / options.rate, 1) ** _CAREFUL_SHARE
    factors = np.array(
        [(style.rate * care**style.careful, style.pitch, style.volume) for style in styles], np.float32
    )
    factors *= np.array([options.rate, options.pitch, options.volume], np.float32)
    return list(np.minimum(np.maximum(factors, _LEAST), _MOST).T)


def phone_seconds(rate: float) -> float:
    return 60 / (rate * _PHONES_A_WORD)


def halves_of(measures: Floats) -> Floats:
    """The length of each half, in samples."""
    first = measures[:, FIRST_HALF, None].clip(0.2, 0.8)
    return np.exp(measures[:, LOG_LENGTH, None]).clip(*_LENGTHS) * np.hstack([first, 1 - first])


def usual_lengths(phones: NDArray[np.uint8], predicted: Floats, phone_set: PhoneSet) -> Floats:
    """As `Speaker` takes them."""
    kinds = (2 * phones[:, None].astype(np.intp) + (0, 1)).ravel()
    counts = np.bincount(kinds, minlength=2 * phone_set.count)
    means = np.bincount(kinds, halves_of(predicted).ravel(), len(counts)) / np.maximum(counts, 1)
    return np.stack([means, counts / len(kinds)]).astype(np.float32)


def holds_up_end(phrase: Phrase) -> bool:
    """Whether the tune keeps the end from the fall that the recordings have."""
    return phrase.targets[-1].firm and phrase.targets[-1].pitch[1] >= _LOW


def _under_tune(
    learned: Floats, phrase: Phrase, syllables: NDArray[np.intp], contexts: NDArray[np.uint8]
) -> Floats:
    """The learned line, bent so that the edges of each firm syllable's vowel are at its targets."""
    vowels = np.flatnonzero(contexts[:, IN_SYLLABLE] == NUCLEUS)
    vowels = vowels if len(vowels) else np.zeros(1, np.intp)
    targets = np.array([(*target.pitch, target.firm) for target in phrase.targets])[syllables[vowels]]
    bends = (targets[:, :2] - learned[vowels, ::2]) * targets[:, 2:]
    held_up = holds_up_end(phrase)
    if phrase.targets[-1].firm and not held_up:
        # The speaker's own fall may be deeper, and an emphasis still has to be reached.
        bends = np.where(targets[:, :2] < _HIGH, np.minimum(bends, 0), bends)
    line = np.interp(np.arange(learned.size), (3 * vowels[:, None] + (0, 2)).ravel(), bends.ravel())
    pitches = learned + line.reshape(-1, 3).astype(np.float32)
    if held_up:
        # The end is reached early, before the vowel fades, and no later sound may curl against it.
        start, end = targets[-1, :2]
        pitches[vowels[-1], :2], pitches[vowels[-1] + 1 :] = start + (end - start) * np.array([0.2, 0.8]), end
    return np.maximum(pitches, _LOWEST)


@lru_cache(maxsize=64)
def _tempo_factors(rate: float, usual: bytes, manner: Manner, phone_set: PhoneSet) -> Floats:
    """A factor for each half of each phone, such that vowels change most and the mean meets the rate."""
    lengths, shares = np.frombuffer(usual, np.float32).reshape(2, -1)
    elasticities = np.full((phone_set.count, 2), manner.consonant_elasticity)
    elasticities[: len(phone_set.vowels)] = 1
    elasticities[among(phone_set, phone_set.stops + phone_set.affricates)] = 1, manner.release_elasticity
    tempos = np.geomspace(0.02, 20, 200)[:, None] ** elasticities.ravel()
    wanted = phone_seconds(rate) * SAMPLE_RATE / 2
    return np.interp(wanted, tempos @ (lengths * shares), tempos[:, 0]) ** elasticities
