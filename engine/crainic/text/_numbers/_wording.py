"""The joining words and the context words, from their data files."""

from collections import defaultdict
from functools import cache
from pathlib import Path

from crainic._tables import read_table

Words = list[str]


def table(name: str) -> list[list[str]]:
    return read_table(Path(__file__).with_name(f"{name}.tsv"))


def fold(text: str) -> str:
    """In lower case and without diacritics, at the same length."""
    if text.isascii():
        return text.lower()
    # İ is the one capital whose lower case is longer. Six replacements are quicker than one translate.
    lower = text.replace("İ", "i").lower()
    return lower.replace("ă", "a").replace("â", "a").replace("î", "i").replace("ș", "s").replace("ț", "t")


def phrase(name: str) -> Words:
    """A row of `phrases.tsv`."""
    return phrases()[name].split()


@cache
def phrases() -> dict[str, str]:
    return {row[0]: row[1] for row in table("phrases")}


def cues(name: str) -> frozenset[str]:
    """A list of `cues.tsv`."""
    return _cues()[name]


@cache
def _cues() -> dict[str, frozenset[str]]:
    lists: defaultdict[str, frozenset[str]] = defaultdict(frozenset)
    for name, words in table("cues"):
        lists[name] |= frozenset(words.split())
    return dict(lists)
