"""Morphosyntactic tags and lemmas."""

from collections.abc import Sequence

from crainic.utterance import Tagged, Word

_CLOSED = {"Spsa": "de la în pe cu din pentru", "Crssp": "și", "Qs": "să", "Tifsr": "o", "Timsr": "un"}
_TAGS = {word: tag for tag, words in _CLOSED.items() for word in words.split()}


def tag(words: Sequence[Word]) -> tuple[Tagged, ...]:
    return tuple(Tagged(word, _TAGS.get(word.text.lower(), "Nc"), word.text.lower()) for word in words)
