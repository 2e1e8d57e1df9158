"""One spelling for what Unicode lets people write in many ways."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache

from crainic._core.folding import compose
from crainic._core.patterns import lazy
from crainic._core.tables import table_beside

LATIN = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿ"
"""The letters that a word may have, for use in a character class."""
VOWELS = frozenset("aăâeiîouAĂÂEIÎOU")
ACUTE = "\u0301"
JOINER = "\u200d"
COMBINING = "\u0300-\u036f\u1ab0-\u1aff\u1dc0-\u1dff\u20d0-\u20ff\ufe00-\ufe0f"
PICTOGRAPH = "\u2190-\u21ff\u2300-\u23ff\u25a0-\u27bf\u2900-\u297f\u2b00-\u2bff\U0001f000-\U0001faff"
LOWERED = "₍"
"""Stands between a number and its subscript, as `^` does before a superscript."""

_SUPERSCRIPT, _SUBSCRIPT = "⁰¹²³⁴-⁹", "₀-₉"
_REGIONAL = "\U0001f1e6-\U0001f1ff"
# Letters in circles and squares. The four with a colour are emoji where they stand alone.
_BOXED = "\U0001f150-\U0001f169\U0001f170-\U0001f189"
_BLOOD_OR_PARKING = "🅰🅱🅾🅿"
_STROKES = "\u0335\u0336"
_NOT_PLAIN = lazy("[^\n -_a-~ăâîșțĂÂÎȘȚ]")
"""Every match of `_UNUSUAL` has one of these."""
_UNUSUAL = lazy(
    rf"""
      (?P<columns>(?<=\d)\t(?=\d))
    | (?P<joiner>{JOINER}(?=[{PICTOGRAPH}]))
    | (?P<fraction>[{_SUPERSCRIPT}]{{1,3}}[⁄/][{_SUBSCRIPT}]{{1,3}})
    | (?P<area>(?<=m)[²³](?![{_SUPERSCRIPT}]))
    | (?P<power>⁽?[⁺⁻]?[{_SUPERSCRIPT}]+⁾?|(?<=\d)ⁿ(?!\w))
    | (?P<index>(?<=\d)[{_SUBSCRIPT}]+)
    | (?P<boxed>(?![{_BLOOD_OR_PARKING}]\ufe0f?+(?![{_BOXED}]))(?:[{_BOXED}]\ufe0f?){{1,40}})
    | (?P<flag>[{_REGIONAL}]{{2}}|🏴[\U000e0020-\U000e007f]{{2,8}})
    | (?P<struck>(?:[^\n~][{_STROKES}]){{2,100}})
    | (?P<ordinal>(?<=\d)º|(?<=\d\ )º)
    | (?P<tick>(?<=[^\W\d_])`(?=[^\W\d_]))
    | (?P<numero>\b[Nn][°º](?=\ ?\d))
    | \x1b\[[0-9;]{{0,32}}[mK]  # A terminal's colours.
    | \r\n
    | .[{COMBINING}]+
    | [^\n\ -~ăâîșțĂÂÎȘȚ]
    """,
    re.VERBOSE,
)
_LATIN_LETTERS = lazy(f"[{LATIN}]+")
_METRES = lazy(r"(?<![^\W\d])[kcdm]?m\Z")
_STYLED_LETTER = lazy(
    r"(?:LETTER SMALL CAPITAL|(?:CIRCLED|SQUARED|PARENTHESIZED) LATIN \w+ LETTER|SYMBOL LETTER) (\w)$"
)
_LINE_ENDS = "\r\v\f\x85\u2028\u2029"
# Fillers that count as letters or symbols, but show nothing.
_BLANKS = "\t\u115f\u1160\u2800\u3164\uffa0\ufffc\ufffd"
_SAME = {
    "‐": "-",
    "‑": "-",
    "‒": "–",
    "―": "—",
    "ʼ": "’",
    "´": "’",
    "⁄": "/",
    "№": "nr.",
    "˚": "°",
    "℃": "°C",
    "℉": "°F",
}
_SAME |= {"‼": "!!", "⁉": "!?", "⁇": "??", "⁈": "?!", "。": ".", "、": ","}


def replacements(text: str, start: int, end: int) -> Iterator[tuple[int, int, str]]:
    """The places to change in a part of `text`. `ACUTE` ends the replacement of a stressed vowel."""
    if not _NOT_PLAIN.search(text, start, end):
        return
    for match in _UNUSUAL.finditer(text, start, end):
        yield match.start(), match.end(), _replacement(match)


def _replacement(match: re.Match[str]) -> str:
    found, start = match[0], match.start()
    match match.lastgroup:
        case None:
            return _clean(found[:8])
        case "columns":  # One space would make a single number of two.
            return "  "
        case "ordinal":  # Typed for the degree sign.
            return "°"
        case "tick":  # Typed for an apostrophe.
            return "’"
        case "numero":
            return _SAME["№"]
        case "boxed":
            return "".join(map(_plain_letter, found)).capitalize()
        case "struck":
            return f"~~{clean(found[::2]).strip()}~~" + " " * (found[-2] == " ")
        case "joiner" | "flag":
            return found
    plain = unicodedata.normalize("NFKC", found)
    if match.lastgroup == "area" and _METRES.search(match.string, max(start - 2, 0), start):
        return plain
    return {"fraction": " ", "index": LOWERED}.get(match.lastgroup, "^") + plain.replace("⁄", "/")


def _plain_letter(char: str) -> str:
    """The letter behind one of those that people use as a font, and that Unicode does not decompose."""
    found = _STYLED_LETTER.search(unicodedata.name(char, ""))
    return found[1].lower() if found else ""


def clean(text: str) -> str:
    """A short text cleaned whole, with `ACUTE` after each stressed vowel."""
    parts: list[str] = []
    done = 0
    for start, end, replacement in replacements(text, 0, len(text)):
        parts += text[done:start], replacement
        done = end
    return "".join([*parts, text[done:]])


@lru_cache(maxsize=2048)
def _clean(cluster: str) -> str:
    """A character with the marks that follow it."""
    first = cluster[0]
    if first in _LINE_ENDS:
        return "\n"
    category = unicodedata.category(first)
    if category == "Zs" or first in _BLANKS:
        return " "
    if category[0] == "M" or (category[0] == "C" and not re.match(f"[{PICTOGRAPH}]", first)):
        return ""
    if first in _SAME:
        return _SAME[first]
    if category == "Nd":
        return str(unicodedata.decimal(first))
    plain = unicodedata.normalize("NFKC", first)
    if not (len(plain) == 1 and plain.isascii()) and (letter := _plain_letter(first)):
        return first if first in _BLOOD_OR_PARKING else letter.upper() if category == "So" else letter
    if category[0] == "L":
        return _letter(plain + cluster[1:])
    if category in ("No", "Nl"):
        return " " * ("⁄" in plain) + plain.replace("⁄", "/")
    return plain if len(plain) == 1 and plain.isascii() else first


def _letter(cluster: str) -> str:
    parts = unicodedata.normalize("NFD", cluster)
    stressed = ACUTE in parts and compose(parts.replace(ACUTE, "")) in VOWELS
    composed = compose(parts.replace(ACUTE, "") if stressed else parts)
    letters = "".join([char for char in composed if unicodedata.category(char)[0] != "M"])
    letters = letters.replace("İ", "I")  # Its small form is two characters.
    if not _LATIN_LETTERS.fullmatch(letters):
        latin = transliteration(letters[:1])
        return letters if latin is None else latin
    return letters + ACUTE * stressed


def transliteration(letter: str) -> str | None:
    """A Cyrillic letter in Romanian spelling."""
    latin = _cyrillic().get(letter.lower())
    return latin.capitalize() if latin and letter.isupper() else latin


@cache
def _cyrillic() -> dict[str, str]:
    return {row[0]: "".join(row[1:]) for row in table_beside(__file__, "cyrillic")}
