"""Emoji and emoticons."""

import re
from functools import cache
from pathlib import Path

from crainic._core.folding import compose
from crainic._core.patterns import compiled
from crainic._core.tables import table_beside
from crainic._languages.ro.symbols.letter_names import spell
from crainic._languages.ro.wording import find_phrase, phrase
from crainic.text._cleaning import LATIN
from crainic.text._graphemes import EMOJI, EMOJI_VARIANTS, FLAG
from crainic.text._tokens import Kind, Token

SYSTEM_NAMES = Path("/usr/share/speech-dispatcher/locale/ro/emojis.dic")
"""Speech Dispatcher's names, for the rarer emoji that emoji.tsv lacks."""
_VARIANT = f"[{EMOJI_VARIANTS}]"
_COLOURED = "[\U0001f300-\U0001f3fa\U0001f400-\U0001f64f\U0001f680-\U0001f6ff\U0001f90c-\U0001faff]"
_WORD = f"[{LATIN}]+(?:-[{LATIN}]+)*"
_REGIONAL_A = 0x1F1E6


def emoji_name(sequence: str) -> tuple[str, ...]:
    """Skin tone is left out. No words for a pictograph that is mere decoration."""
    if not EMOJI.match(sequence):
        return ()
    plain = compiled(_VARIANT).sub("", sequence)
    if re.fullmatch(FLAG, plain):
        code = "".join([chr(ord(char) - _REGIONAL_A + ord("A")) for char in plain])
        return (*phrase("flag"), *(_own_names().get(code) or _system_name(plain)[1:] or spell(code)))
    first = plain[:1]
    words = _own_names().get(plain) or _own_names().get(first) or _system_name(plain) or _system_name(first)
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


def _system_name(sequence: str) -> tuple[str, ...]:
    return tuple(compiled(_WORD).findall(compose(_system_names().get(sequence, "")).replace("\u2011", "-")))


@cache
def _system_names() -> dict[str, str]:
    try:
        lines = SYSTEM_NAMES.read_text(encoding="utf-8-sig", errors="replace").split("\n")
    except OSError:
        return {}
    return {row[0]: row[1] for row in (line.split("\t") for line in lines) if len(row) > 1}
