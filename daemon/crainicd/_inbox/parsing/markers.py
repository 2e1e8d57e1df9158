"""The patterns of `markers.tsv`."""

import re
import unicodedata
from functools import cache
from pathlib import Path

from crainic._tables import read_table

_LONGEST = 600
_ACCENTS = re.compile("[\u0300-\u036f]")


def folded(text: str) -> str:
    """Lower case, with no diacritics and single spaces."""
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFD", text))
    return " ".join(text.lower().split())


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    choices: dict[str, list[str]] = {}
    for kind, pattern in read_table(Path(__file__).with_name("markers.tsv")):
        choices.setdefault(kind, []).append(f"(?:{pattern})")
    return {kind: re.compile("|".join(patterns)) for kind, patterns in choices.items()}


def starts_as(kind: str, text: str) -> bool:
    return bool(_patterns()[kind].match(folded(text[:_LONGEST]).lstrip("-—_ ")))


def is_word_of(kind: str, word: str) -> bool:
    return bool(_patterns()[kind].fullmatch(folded(word)))
