"""A name for every character."""

import unicodedata
from functools import cache
from typing import NamedTuple, get_args

from crainic._core.folding import compose
from crainic._core.options import Punctuation
from crainic._core.tables import table_beside
from crainic._languages.ro.symbols.emoji import emoji_name, symbol_name
from crainic._languages.ro.symbols.letter_names import letter_name, spell
from crainic._languages.ro.wording import find_phrase, phrase
from crainic.text._cleaning import transliteration

LEVELS: tuple[Punctuation, ...] = get_args(Punctuation)


class Symbol(NamedTuple):
    words: tuple[str, ...]
    level: int
    """The index of the lowest punctuation level that names it."""
    punctuation: str


SYMBOLS = {
    char: Symbol(tuple(name.split()), LEVELS.index(level), "".join(punctuation))
    for char, name, level, *punctuation in table_beside(__file__, "symbols")
}


def character_name(cluster: str) -> tuple[str, ...]:
    """A character with its combining marks, or an emoji sequence. The last resort is its code."""
    cluster = compose(cluster)
    first = cluster[0]
    if len(cluster) == 1 and letter_name(first):
        return spell(first)
    if first in SYMBOLS:
        return SYMBOLS[first].words
    if words := listed_name(first) or emoji_name(cluster) or symbol_name(first):
        return words
    base, *marks = list(unicodedata.normalize("NFD", cluster))
    if letter_name(base):
        named = [word for mark in marks[:3] for word in listed_name(mark)]
        return (*spell(base), *(phrase("with_mark") if named else ()), *named)
    if latin := transliteration(first):
        return (*(spell(latin) if len(latin) == 1 else (latin.lower(),)), *phrase("cyrillic"))
    plain = unicodedata.normalize("NFKD", first)[0]
    if plain != first:
        return character_name(plain)
    code = [word for digit in f"{ord(first):x}" for word in listed_name(digit) or spell(digit)]
    return (*phrase("unknown_character"), *code)


def listed_name(char: str) -> tuple[str, ...]:
    return _names().get(char.lower(), ())


def script_name(letter: str) -> tuple[str, ...]:
    """What to say for a run of letters that cannot be read as Romanian."""
    return find_phrase(f"script {unicodedata.name(letter, '').partition(' ')[0]}") or find_phrase("script")


@cache
def _names() -> dict[str, tuple[str, ...]]:
    return {
        chr(int(char[2:], 16)) if char.startswith("U+") else char: tuple(name.split())
        for char, name in table_beside(__file__, "characters")
    }
