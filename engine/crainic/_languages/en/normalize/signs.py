"""Punctuation, symbols and emoji in English text."""

import re
import unicodedata
from functools import cache

from crainic._core.patterns import compiled
from crainic._core.tables import table_beside
from crainic._languages.en.normalize.characters import LEVELS, character_name, symbols
from crainic._languages.en.normalize.numerals import cardinal
from crainic._languages.en.wording import Words, phrase
from crainic.text._cleaning import LOWERED
from crainic.text._graphemes import EMOJI
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token

_MOST_NAMED_APART = 3
_RANGE_BEFORE = r"(?:\d[kKM]?|\d ?[ap]\.?m\.?|\d ?[AP]M|day|Mon|Tue|Wed|Thu|Fri|Sat) ?\Z"
_RANGE_AFTER = r" ?(?:[$€£]?\d|Mon|Tue|Wed|Thu|Fri|Sat|Sun)"
_PERIOD = r"(?:month|mo|year|yr|week|day|night|hour|hr|person|user|min)\b"
_PERIODS = {"mo": "month", "yr": "year", "hr": "hour", "min": "minute"}


@cache
def _emoticons() -> tuple[re.Pattern[str], list[Words]]:
    rows = table_beside(__file__, "emoticons")
    pattern = "|".join([f"({written})" for written, _ in rows])
    return re.compile(rf"(?<![^\s.,!?a-z])(?:{pattern})(?![\w/])"), [tuple(name.split()) for _, name in rows]


def read_sign(source: Source, start: int, level: int) -> Token:
    """`level` is the index of the punctuation level."""
    text, char = source.text, source.text[start]
    pattern, names = _emoticons()
    if level < LEVELS.index("most") and (face := pattern.match(text, start)) and face.lastindex:
        return Token(Kind.SIGN, face[0], start, face.end(), names[face.lastindex - 1], ",")
    if char == LOWERED:
        return Token(Kind.PHRASE, char, start, start + 1, ("sub",))
    if char not in symbols() and (emoji := EMOJI.match(text, start)):
        return Token(Kind.SIGN, emoji[0], start, emoji.end(), character_name(emoji[0]), ",")
    end = source.skip(compiled(re.escape(char) + "+"), start)
    if char not in symbols():
        is_mute = not level and unicodedata.category(char) not in ("Sc", "Sm")
        return Token(Kind.SIGN, char, start, end, () if is_mute else _named(char, end - start))
    symbol, text = symbols()[char], source.text
    punctuation, final = _break(text, start, end, symbol.punctuation)
    if level >= symbol.level:
        return Token(Kind.SIGN, char, start, end, _named(char, end - start), punctuation, final)
    if char == "/" and start and text[start - 1].isdigit() and (period := compiled(_PERIOD).match(text, end)):
        return Token(Kind.PHRASE, char, start, period.end(), ("per", _PERIODS.get(period[0], period[0])))
    if end == start + 1 and (words := _meaning(text, start, symbol.meaning)):
        return Token(Kind.PHRASE, char, start, end, words)
    return Token(Kind.SIGN, char, start, end, (), punctuation, final)


def _meaning(text: str, start: int, usual: Words) -> Words:
    char, before, after = text[start], text[max(start - 12, 0) : start], text[start + 1 : start + 3]
    if (
        char in "-–"
        and compiled(_RANGE_BEFORE).search(before)
        and compiled(_RANGE_AFTER).match(text, start + 1)
    ):
        is_bounded = compiled(r"(?i)between \S+ ?\Z").search(text, max(start - 24, 0), start)
        return ("and" if is_bounded else "to",)
    is_between_numbers = before.rstrip()[-1:].isdigit() and after.lstrip()[:1].isdigit()
    if char == "*" and is_between_numbers:
        return ("times",)
    if char == ":" and before[-1:].isdigit() and after[:1].isdigit():
        return ("to",)
    # A quoted line, a path through menus, or a tag.
    if char in "<>^" and not after.lstrip(" −")[:1].isdigit():
        return ()
    return () if char == "#" and not after[:1].isalpha() else usual


def _break(text: str, start: int, end: int, usual: str) -> tuple[str, bool]:
    """The punctuation that a run of one character leaves, and whether the sentence ends with it."""
    char, before, after = text[start], text[start - 1 : start], text[end : end + 1]
    if char == "…" or (char == "." and end - start > 1):
        return "…", bool(compiled(r" *(?:$|\n|[A-HJ-Z])").match(text, end))
    if char == "." and after.isalnum() and not after.isupper():
        return "", False
    if char == "-" and end == start + 1 and before.isalnum() and after.isalnum():
        return "", False
    return "," if char == ">" else usual, char in ".?!"


def _named(char: str, count: int) -> Words:
    name = character_name(char)
    return name * count if count <= _MOST_NAMED_APART else (*name, *cardinal(count), *phrase("times"))
