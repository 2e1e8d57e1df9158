"""The labels of a list's items, in a form that is read as a label."""

import re
from string import ascii_uppercase

_BY_TYPE = {"a": "lower-alpha", "A": "upper-alpha", "i": "lower-roman", "I": "upper-roman", "1": "decimal"}
_STYLE = re.compile(r"(?:lower|upper)-(?:alpha|latin|roman)|decimal|none|disc|circle|square")


def numeral(number: int, style: str) -> str:
    """`style` is that of CSS. A Roman numeral is said as its number; in letters it would be spelled."""
    if number < 1 or not style.endswith(("alpha", "latin")):
        return str(number)
    letters = ""
    while number:
        number, last = divmod(number - 1, len(ascii_uppercase))
        letters = ascii_uppercase[last] + letters
    return letters if style.startswith("upper") else letters.lower()


def label(number: int, style: str) -> str:
    """A letter takes a bracket: with a dot it would be the initial of the next word."""
    if style in ("none", "disc", "circle", "square"):
        return ""
    text = numeral(number, style)
    return f"{text}) " if text.isalpha() else f"{text}. "


def style_of(type_: str | None, css: str, inherited: str) -> str:
    named = _STYLE.search(css)
    return named[0] if named else _BY_TYPE.get(type_ or "", inherited)


def number_in(value: str | None, default: int) -> int:
    return int(value) if value and re.fullmatch(r" ?-?[0-9]{1,6} ?", value) else default
