"""One thing that the inbox says, from the moment it is chosen until it ends."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from crainicd._messages.records import Entry

Asked = Literal["repeat", "next", "previous", "resume"]


@dataclass(frozen=True, slots=True)
class Bookmark:
    entry: Entry
    page: int = 0
    offset: int = 0
    """The start of a sentence in that page."""


@dataclass(eq=False, slots=True, kw_only=True)
class Reading:
    at: Bookmark | None = None
    """The message, if it is one. It follows the speech, sentence by sentence."""
    notice: str = ""
    counted: Sequence[Entry] = ()
    """The messages of a burst, which the notice counts."""
    asked: Asked | None = None
    unheard: bool = False
    began: float = 0.0
    as_new: bool = False
    """It is passed over if the user has read it elsewhere, or has muted its sender."""
    pages: int = 0
    said_from: int = 0
    """Where in its page the text starts that is being said."""
    telling: Literal["text", "arrival", "failure"] = "text"
    """What is being said of the message."""
