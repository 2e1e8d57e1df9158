"""The small word lists and fixed phrases that the readers share."""

from pathlib import Path

from crainic._tables import read_table

_BARE = str.maketrans("ăâîșțĂÂÎȘȚ", "aaistAAIST")


def table(name: str) -> list[list[str]]:
    """The rows of a data file of this folder."""
    return read_table(Path(__file__).with_name(f"{name}.tsv"))


def bare(text: str) -> str:
    """Without diacritics, as people may type it."""
    return text if text.isascii() else text.translate(_BARE)


def fold(text: str) -> str:
    return bare(text).lower()


def word_class(name: str) -> frozenset[str]:
    """Folded words."""
    return _CLASSES[name]


def phrase(name: str) -> tuple[str, ...]:
    """No words for a name that the table lacks."""
    return _PHRASES.get(name, ())


_CLASSES = {name: frozenset(fold(words).split()) for name, words in table("word_classes")}
_PHRASES = {name: tuple(words.split()) for name, words in table("phrases")}
