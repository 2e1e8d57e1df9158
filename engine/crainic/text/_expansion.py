"""Our wording of a piece of text that is not a plain word."""

from typing import NamedTuple

GROUP_BREAK = "|"
LETTER_PREFIX = "^"


class Expansion(NamedTuple):
    """What to say for the text from where a reader was asked, up to `end`."""

    end: int
    words: tuple[str, ...]
    """`|` is the short pause between groups of digits, and `^ce` is a letter's name."""
