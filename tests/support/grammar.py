"""Sentences as the lexical and prosodic stages take them, without the text stages in front."""

import re

from crainic._languages.ro.grammar.tagger import tag
from crainic._languages.ro.intonation.breaks import place_breaks
from crainic._languages.ro.intonation.tones import place_tones
from crainic._languages.ro.loans.foreign_words import respell_foreign
from crainic._languages.ro.pronunciation.pronounce import pronounce
from crainic.utterance import Word

_WORD = re.compile(r"([^\W\d]+(?:[-'’][^\W\d]+)*)([,;:—.?!…]?)")


def words_of(text):
    return [Word(match[1], match.span(1), punctuation=match[2]) for match in _WORD.finditer(text)]


def phrase(words):
    """The Ro-ToBI labels of a text, or of a list of words."""
    words = words_of(words) if isinstance(words, str) else words
    return place_tones(place_breaks(pronounce(respell_foreign(tag(words)))))
