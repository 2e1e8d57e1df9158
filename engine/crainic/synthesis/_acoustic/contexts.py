"""Phones in their context: the one description shared by recorded units and by targets."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from crainic._core.phones import PhoneSet
from crainic.utterance import PhrasedWord

UNSTRESSED, STRESSED, ACCENTED = range(3)
SpokenWord = tuple[tuple[tuple[str, ...], int], ...]
"""A word's syllables, each as its phones and its level of stress."""

# The columns of a context.
PHONE, LEFT, RIGHT, FAR_LEFT, FAR_RIGHT, STRESS, IN_SYLLABLE, IN_WORD, IN_PHRASE, WORD_LENGTH = range(10)
ONSET, NUCLEUS, CODA = range(3)
MIDDLE, FIRST, LAST, ALONE = range(4)
NEXT_TO_LAST = 4
COLUMNS = 10
OWN_SIZES = {STRESS: 3, IN_SYLLABLE: 3, IN_WORD: 4, IN_PHRASE: 5, WORD_LENGTH: 5}
"""How many values each column has that holds no phone."""


def column_sizes(phone_set: PhoneSet) -> list[int]:
    return [OWN_SIZES.get(column, phone_set.count) for column in range(COLUMNS)]


@cache
def among(phone_set: PhoneSet, phones: tuple[str, ...]) -> NDArray[np.bool_]:
    """For each number of a phone, whether it is one of these."""
    return np.array([phone in phones for phone in (*phone_set.phones, "")])


def noises(phone_set: PhoneSet) -> NDArray[np.bool_]:
    return among(phone_set, phone_set.stops + phone_set.affricates + phone_set.fricatives)


def spoken_word(word: PhrasedWord) -> SpokenWord:
    lexeme = word.lexeme
    level = ACCENTED if word.accent else STRESSED if len(lexeme.syllables) > 1 else UNSTRESSED
    return tuple(
        (syllable.phones, level if index == lexeme.stress else STRESSED if syllable.secondary else UNSTRESSED)
        for index, syllable in enumerate(lexeme.syllables)
        if syllable.phones
    )


def describe(words: Sequence[SpokenWord], phone_set: PhoneSet) -> NDArray[np.uint8]:
    """The context of each phone of the words between two pauses, one row for each.

    `IN_WORD` is the phone's place in its word, `IN_PHRASE` its syllable's place in the phrase.
    """
    rows = []
    numbers, vowels, silence = phone_set.numbers, len(phone_set.vowels), phone_set.silence
    syllable_count = sum(map(len, words))
    syllable_index = 0
    for word in words:
        last_phone = sum(len(phones) for phones, _ in word) - 1
        phone_index = 0
        length = min(len(word), 5) - 1
        for phones, stress in word:
            in_phrase = (syllable_index == 0) * FIRST + (syllable_index == syllable_count - 1) * LAST
            if syllable_index == syllable_count - 2 and not in_phrase:
                in_phrase = NEXT_TO_LAST
            in_syllable = ONSET
            for phone in phones:
                number = numbers[phone]
                in_syllable = NUCLEUS if number < vowels else CODA if in_syllable else ONSET
                in_word = (phone_index == 0) * FIRST + (phone_index == last_phone) * LAST
                rows.append((number, *(silence,) * 4, stress, in_syllable, in_word, in_phrase, length))
                phone_index += 1
            syllable_index += 1
    contexts = np.array(rows, np.uint8).reshape(-1, COLUMNS)
    phones_in_order = contexts[:, PHONE]
    contexts[1:, LEFT], contexts[:-1, RIGHT] = phones_in_order[:-1], phones_in_order[1:]
    contexts[2:, FAR_LEFT], contexts[:-2, FAR_RIGHT] = phones_in_order[:-2], phones_in_order[2:]
    return contexts


def half_phones(contexts: NDArray[np.uint8], halves: NDArray[np.integer]) -> NDArray[np.intp]:
    """One number for each half of each phone."""
    return contexts[:, PHONE].astype(np.intp) * 2 + halves
