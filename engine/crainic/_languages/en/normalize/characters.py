"""A name for every character. What no table has is called by its name in Unicode."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from crainic._core.options import CHOICES
from crainic._core.patterns import compiled
from crainic._core.tables import table_beside
from crainic._languages.en.normalize.labels import letters
from crainic._languages.en.normalize.numerals import digits
from crainic._languages.en.wording import Words, phrase
from crainic.text._cleaning import JOINER
from crainic.text._graphemes import EMOJI_VARIANTS, FLAG

LEVELS = CHOICES["punctuation"]
_REGIONAL_A = 0x1F1E6
_BLANKS = {" ": "space", "\n": "new line", "\r": "new line", "\t": "tab", "❤": "red heart"}
# What Unicode's names have and nobody says.
_FORMAL = r"^latin (?:small|capital) letter |^(?:heavy|black|white) | (?:sign|symbol)$"


class Symbol(NamedTuple):
    name: Words
    level: int
    punctuation: str
    meaning: Words


@cache
def symbols() -> dict[str, Symbol]:
    rows = ([*row, "", ""][:5] for row in table_beside(__file__, "symbols"))
    return {
        char: Symbol(tuple(name.split()), LEVELS.index(level), mark, tuple(meaning.split()))
        for char, name, level, mark, meaning in rows
    }


def character_name(cluster: str) -> Words:
    plain = compiled(f"[{EMOJI_VARIANTS}]").sub("", unicodedata.normalize("NFC", cluster)) or cluster
    first = plain[0]
    if re.fullmatch(FLAG, plain):
        return (
            *phrase("flag"),
            *letters("".join([chr(ord(char) - _REGIONAL_A + ord("A")) for char in plain])),
        )
    if JOINER in plain[1:]:
        return tuple([word for part in plain.split(JOINER) if part for word in character_name(part)])
    if first.isascii() and first.isalnum():
        return letters(first) or digits(first)
    if first in symbols():
        return symbols()[first].name
    if name := _BLANKS.get(first) or compiled(_FORMAL).sub("", unicodedata.name(first, "").lower()):
        parts = compiled("[a-z]+").findall(name)
        return tuple([word for part in parts for word in (letters(part) if len(part) == 1 else (part,))])
    return (*phrase("character"), *(word for char in f"{ord(first):x}" for word in character_name(char)))
