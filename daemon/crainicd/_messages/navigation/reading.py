"""One thing that the inbox says, from the moment it is chosen until it ends."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from crainicd._messages.message import Script
from crainicd._messages.navigation.steps import Step
from crainicd._messages.records import Entry

Asked = Literal["repeat", "next", "previous", "resume"]
Manner = Literal["prose", "word", "spelling"]
"""A word is said as it is written, or spelled, and the reading then waits at it."""


@dataclass(frozen=True, slots=True)
class Bookmark:
    entry: Entry
    page: int = 0
    offset: int = 0
    """Where in that page reading goes on: the start of a sentence, or of a word that was stepped to."""
    word: int = field(default=0, compare=False)
    """Where the current word is."""
    attachment: Script | None = field(default=None, compare=False, repr=False)
    """The place is in this text, and not in the message's own."""

    def moved(self, page: int, offset: int = 0) -> "Bookmark":
        return Bookmark(self.entry, page, offset, offset, self.attachment)


@dataclass(eq=False, slots=True, kw_only=True)
class Reading:
    at: Bookmark | None = None
    """The message, if it is one. It follows the speech, word by word."""
    notice: str = ""
    counted: Sequence[Entry] = ()
    """The messages of a burst, which the notice counts."""
    asked: Asked | None = None
    steps: tuple[Step, ...] = ()
    """To be taken from `at`, once the text is known."""
    manner: Manner = "prose"
    goes_on: bool = False
    """It follows a reading of the same message with no break."""
    unheard: bool = False
    began: float = 0.0
    as_new: bool = False
    """It is passed over if the user has read it elsewhere, or has muted its sender."""
    pages: int = 0
    said_from: int = 0
    """Where in its page the text starts that is being said."""
    telling: Literal["text", "arrival", "failure"] = "text"
    """What is being said of the message."""

    @property
    def says_text(self) -> bool:
        return bool(self.pages) and self.telling == "text"
