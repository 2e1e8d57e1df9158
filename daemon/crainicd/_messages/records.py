"""What is recorded of a message: where it was found, and whether it was heard."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal

State = Literal["unheard", "announced", "heard", "dismissed", "gone"]


@dataclass(frozen=True, slots=True)
class Found:
    name: str
    """Tells the source that it has looked at this already."""
    key: str | None = None
    """The same for every copy of one message. None for what is not to be announced."""
    where: str = ""
    """All that the source needs to fetch it."""
    sms: bool = False
    sent: float | None = None
    text: str | None = None
    """Only from a source that does not keep its messages."""
    grown: bool = False
    """It was found before, but more was written to it since."""


@dataclass(slots=True)
class Batch:
    """Recorded as a whole or not at all."""

    found: list[Found] = field(default_factory=list)
    lost: set[str] = field(default_factory=set)
    """Names that are there no more."""
    cursor: str | None = None
    again_in: float | None = None
    """Seconds after which there is more to do, even if nothing changes."""

    def come_back_in(self, seconds: float) -> None:
        self.again_in = seconds if self.again_in is None else min(self.again_in, seconds)


@dataclass(frozen=True, slots=True)
class Entry:
    key: str
    source: str
    sms: bool = False
    sent: float | None = None
    text: str | None = None
    """Only from a source that does not keep its messages."""


class Absence(Enum):
    """Why a recorded message is not read."""

    GONE = auto()
    SEEN = auto()
    OUT_OF_REACH = auto()
