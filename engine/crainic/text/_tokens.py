"""The pieces that the clean text is cut into."""

from enum import Enum, auto
from typing import NamedTuple


class Kind(Enum):
    WORD = auto()
    """Letters as the writer typed them."""
    PHRASE = auto()
    """An abbreviation or shorthand, whose words take its place in the sentence."""
    NUMBER = auto()
    NAME = auto()
    """An acronym or a letter."""
    EXACT = auto()
    """A password or the like, whose words name every character already."""
    ADDRESS = auto()
    """A link, an e-mail address or a file's name. Its words may be foreign, but are not repaired."""
    SIGN = auto()
    """Punctuation, a symbol or an emoji. Its name, if it is said, is set off by commas."""
    GAP = auto()
    """A line end or a pause."""


class Token(NamedTuple):
    kind: Kind
    text: str
    start: int
    end: int
    words: tuple[str, ...] = ()
    """What is said for it, written as in `Expansion.words`. An acute accent marks a stress."""
    punctuation: str = ""
    """What it leaves on the word before it, or on its own last word."""
    final: bool = False
    """The sentence ends with it."""
    pause: float | None = None
    pitch: float = 1.0
    sound: str | None = None
