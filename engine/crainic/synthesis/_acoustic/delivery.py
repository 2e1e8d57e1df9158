"""The pitch line of a phrase, and the lengths that a rate of speech asks for."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from crainic._core.audio import SAMPLE_RATE
from crainic._core.phones import PhoneSet
from crainic.synthesis._acoustic.effects import Floats
from crainic.utterance import Phrase

# What a word of everyday prose takes, in phones, with its share of the pauses inside a sentence.
_PHONES_A_WORD = 4.3


def pitch_line(phrase: Phrase, syllable_sizes: list[int], is_vowel: NDArray[np.bool_]) -> Floats:
    """A syllable's two targets stand at the edges of its vowel, and straight lines join them."""
    syllables = np.arange(len(syllable_sizes)).repeat(syllable_sizes)
    vowels = np.flatnonzero(is_vowel) if is_vowel.any() else np.zeros(1, np.intp)
    levels = np.array([target.pitch for target in phrase.targets])[syllables[vowels]]
    places = 2 * vowels[:, None] + (0, 1.999)
    line = np.interp(np.arange(2 * len(is_vowel) + 1), places.ravel(), levels.ravel())
    return np.stack([line[:-1], line[1:]], axis=1).astype(np.float32)


@lru_cache(maxsize=64)
def tempo_factors(
    rate: float, usual_lengths: bytes, consonant: float, release: float, phone_set: PhoneSet
) -> Floats:
    """A factor for each half of each phone, such that vowels change most and the mean meets the rate."""
    lengths, shares = np.frombuffer(usual_lengths, np.float32).reshape(2, -1)
    elasticities = np.full((len(lengths) // 2, 2), consonant)
    elasticities[: len(phone_set.vowels)] = 1
    elasticities[[phone_set.numbers[phone] for phone in phone_set.stops + phone_set.affricates]] = 1, release
    tempos = np.geomspace(0.02, 20, 200)[:, None] ** elasticities.ravel()
    wanted = 60 * SAMPLE_RATE / (rate * _PHONES_A_WORD * 2)
    base = np.interp(wanted, tempos @ (lengths * shares), tempos[:, 0])
    return base ** elasticities.ravel()
