"""The small word lists and fixed phrases that the readers share."""

from pathlib import Path

from crainic._tables import read_table

_BARE = str.maketrans("ăâîșț", "aaist")


def table(name: str) -> list[list[str]]:
    """The rows of a data file of this folder."""
    return read_table(Path(__file__).with_name(f"{name}.tsv"))


def fold(text: str) -> str:
    """In small letters and without diacritics, as people may type it."""
    return text.lower() if text.isascii() else text.lower().translate(_BARE)


def word_class(name: str) -> frozenset[str]:
    """Folded words."""
    return _CLASSES[name]


def phrase(name: str) -> tuple[str, ...]:
    return _PHRASES[name]


_CLASSES = {name: frozenset(fold(words).split()) for name, words in table("word_classes")}
_PHRASES = {name: tuple(words.split()) for name, words in table("phrases")}
