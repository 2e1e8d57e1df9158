"""Learning to tell English letters from Romanian ones, however carelessly those are typed."""

import random
from collections.abc import Sequence
from itertools import chain
from string import ascii_lowercase

import numpy as np
from numpy.typing import NDArray

from crainic._core.folding import without_diacritics
from crainic._languages.ro.loans.english_trigrams import ODDS_STEP, TRIGRAMS, trigrams

_CHAT = str.maketrans({"ș": "sh", "ț": "tz"})
_ROUNDS = 80
_RATE = 0.4
_SHRINKAGE = 1.0


def learn_letters(english: Sequence[str], romanian: Sequence[str]) -> NDArray[np.int8]:
    """The weight of each trigram, by logistic regression with Adagrad."""
    chance = random.Random(0)
    careless = [misspell(word, chance) for word in romanian]
    grams = [trigrams(without_diacritics(word)) for word in (*english, *romanian, *careless)]
    columns = np.fromiter(chain.from_iterable(grams), np.intp)
    rows = np.repeat(np.arange(len(grams)), [len(own) for own in grams])
    is_english = np.arange(len(grams)) < len(english)
    weights, squares = np.zeros(TRIGRAMS), np.ones(TRIGRAMS)
    for _ in range(_ROUNDS):
        errors = is_english - 1 / (1 + np.exp(-np.bincount(rows, weights[columns])))
        slope = np.bincount(columns, errors[rows], TRIGRAMS) - _SHRINKAGE * weights
        squares += slope**2
        weights += _RATE * slope / np.sqrt(squares)
    return np.clip(np.round(weights / ODDS_STEP), -127, 127).astype(np.int8)


def misspell(word: str, chance: random.Random) -> str:
    """The word with one slip of the finger, or as it is spelled in chat."""
    at, stray = chance.randrange(len(word)), chance.choice(ascii_lowercase)
    head, letter, tail = word[:at], word[at], word[at + 1 :]
    slips = [head + letter * 2 + tail, head + stray + tail, head + stray + letter + tail]
    slips += head + tail[:1] + letter + tail[1:], head + tail or word
    chat = {
        word.translate(_CHAT),
        word.replace("c", "k", 1),
        word.replace("v", "w", 1),
        word.replace("i", "y", 1),
    }
    return without_diacritics(chance.choice(slips + sorted(chat - {word})))
