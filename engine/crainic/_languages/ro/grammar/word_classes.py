"""The classes of words that prosody tells apart, and which of them are weak."""

import re
from functools import lru_cache
from typing import NamedTuple

from crainic._core.tables import table_beside
from crainic._languages.ro.clitics import CLITICS
from crainic.utterance import Lexeme, Origin


class WordClass(NamedTuple):
    name: str
    pattern: re.Pattern[str]
    weak_syllables: int
    """The most syllables that a word may have and stay unaccented."""
    leans: bool
    """It belongs with the next word, so no break may follow it."""


CLASSES = tuple(
    WordClass(name, re.compile(pattern), int(syllables), leans == "next")
    for name, pattern, syllables, leans in table_beside(__file__, "word_classes")
)
FINITE = frozenset({"verb", "imperative", "auxiliary", "copula"})
"""The classes that head a clause."""
_LEANING = CLITICS["leaning"] | {
    word for _, words in table_beside(__file__, "leaning_words") for word in words.split()
}
_LETTER = Origin.LETTER  # Looking up a member costs more than the rest of `class_of`.


@lru_cache(maxsize=1024)
def class_of_tag(tag: str) -> WordClass:
    return next(kind for kind in CLASSES if kind.pattern.match(tag))


def class_of(lexeme: Lexeme) -> WordClass:
    # The letters "a", "o" and "ce" are not the function words that they are spelled like.
    return CLASSES[-1] if lexeme.word.origin is _LETTER else class_of_tag(lexeme.tag)


def leans(lexeme: Lexeme) -> bool:
    """Whether it belongs with the next word, so that no break may follow it."""
    word = lexeme.word
    return word.origin is not _LETTER and (class_of_tag(lexeme.tag).leans or word.text.lower() in _LEANING)


def is_weak(lexeme: Lexeme) -> bool:
    """Whether it is a clitic or a short function word, which has no accent of its own in a phrase."""
    if len(lexeme.syllables) > class_of(lexeme).weak_syllables:
        return False
    word = lexeme.word
    # A negation keeps its accent when it is joined to a weak word: "n-am", "nu-i".
    is_negated = word.text.lower().startswith(("n-", "nu-"))
    return not (word.style.emphasis or word.typed_stress is not None or is_negated)
