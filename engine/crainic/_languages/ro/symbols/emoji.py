"""Emoji and emoticons."""

import re
from functools import cache
from typing import Any

import marisa_trie

from crainic._core.patterns import compiled
from crainic._core.storage import SHIPPED, Model
from crainic._core.tables import table_beside
from crainic._languages.ro.symbols.letter_names import spell
from crainic._languages.ro.wording import find_phrase, phrase
from crainic.text._graphemes import EMOJI, FLAG
from crainic.text._tokens import Kind, Token

FORMAT = 1
# Tag characters stay, since they name the flags of regions.
_VARIANT = "[\ufe0e\ufe0f\U0001f3fb-\U0001f3ff]"
_COLOURED = "[\U0001f300-\U0001f3fa\U0001f400-\U0001f64f\U0001f680-\U0001f6ff\U0001f90c-\U0001faff]"
_FEMALE, _MALE = "\u200d♀", "\u200d♂"
_REGIONAL_A = 0x1F1E6


def plain_form(sequence: str) -> str:
    return compiled(_VARIANT).sub("", sequence)


def emoji_name(sequence: str) -> tuple[str, ...]:
    """Skin tone is left out. No words for a pictograph that is mere decoration."""
    if not EMOJI.match(sequence):
        return ()
    plain = plain_form(sequence)
    if re.fullmatch(FLAG, plain):
        code = "".join([chr(ord(char) - _REGIONAL_A + ord("A")) for char in plain])
        return (*phrase("flag"), *(_own_names().get(code) or _cldr_name(plain)[1:] or spell(code)))
    first = plain[:1]
    own = _own_names().get(plain.removesuffix(_FEMALE).removesuffix(_MALE))
    words = own or _cldr_name(plain) or _own_names().get(first) or _cldr_name(first)
    return words or (find_phrase("emoji") if compiled(_COLOURED).match(first) else ())


def read_emoji(text: str, start: int) -> Token | None:
    if match := EMOJI.match(text, start):
        return Token(Kind.SIGN, match[0], start, match.end(), emoji_name(match[0]), ",")
    return None


def read_emoticon(text: str, start: int) -> Token | None:
    pattern, names = _emoticons()
    if (match := pattern.match(text, start)) and match.lastindex:
        return Token(Kind.SIGN, match[0], start, match.end(), names[match.lastindex - 1], ",")
    return None


@cache
def _emoticons() -> tuple[re.Pattern[str], list[tuple[str, ...]]]:
    rows = table_beside(__file__, "emoticons")
    pattern = "|".join([f"({written})" for written, _ in rows])
    return re.compile(rf"(?:{pattern})(?![\w/])"), [tuple(name.split()) for _, name in rows]


@cache
def _own_names() -> dict[str, tuple[str, ...]]:
    return {
        form: tuple(name.split()) for forms, name in table_beside(__file__, "emoji") for form in forms.split()
    }


def symbol_name(char: str) -> tuple[str, ...]:
    return _cldr_name(char, "symbols") if char.isprintable() else ()


def _cldr_name(form: str, kind: str = "emoji") -> tuple[str, ...]:
    return tuple(b"".join(_cldr(kind).get(form, ())).decode().split())


@cache
def _cldr(kind: str) -> Any:
    return Model(SHIPPED / "emoji", FORMAT).trie(kind, marisa_trie.BytesTrie())
