"""A message on its way: as it is stored, as it is understood, and as it is said."""

from dataclasses import dataclass, field
from datetime import date
from typing import Literal

MAX_MESSAGE_BYTES = 50 << 20
MAX_HEADER_BYTES = 256 << 10
MAX_TEXT_CHARACTERS = 500_000

Format = Literal["mail", "gammu", "smstools", "modem", "text"]
Fault = Literal["unreadable", "too_large", "encrypted", "binary"]
Method = Literal["invitation", "cancellation", "answer", "accepted", "declined", "tentative"]
Omission = Literal["quote", "signature", "footer"]


class PastLimitError(Exception):
    """A message is larger or deeper than real ones are. It is announced from its headers."""


@dataclass(frozen=True, slots=True)
class Stored:
    """The bytes of a message."""

    format: Format
    parts: tuple[bytes, ...]
    """One, but for an SMS that is kept in several files."""
    sender: str = ""
    """For the formats that keep it outside the bytes."""
    fault: Fault | None = None
    """Only the headers are to be read."""
    incomplete: bool = False
    seen: bool = False
    """The user has read or deleted it in another program."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Event:
    """A calendar entry. Times are local; a plain date is a whole day."""

    method: Method
    title: str
    start: date | None
    end: date | None
    place: str
    recurs: bool


@dataclass(slots=True)
class Message:
    kind: Literal["mail", "sms", "text"]
    name: str = ""
    address: str = ""
    """A mail address, a phone number, or the name that an SMS was sent under."""
    subject: str = ""
    relation: Literal["reply", "forward"] | None = None
    lines: list[str] = field(default_factory=list)
    """The new text, a block to a line."""
    omitted: dict[Omission, list[str]] = field(default_factory=dict)
    attachments: list[str] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    fault: Fault | None = None
    incomplete: bool = False


@dataclass(frozen=True, slots=True)
class Script:
    announcement: str
    """Who wrote, and no more."""
    pages: list[str]
    """The first is read on arrival, and each of the others on request."""
    muted: bool = False
