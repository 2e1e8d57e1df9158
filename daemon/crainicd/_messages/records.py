"""What is recorded of a message: where it was found, and whether it was heard."""

from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Literal

from crainicd._config import Disclosure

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
    """The whole message, from a source that does not keep it. `fetch` is given it in place of `where`."""
    grown: bool = False
    """It was found before, but more was written to it since."""
    fleeting: bool = False
    """The source will not find it again, nor ever call it lost, so it need not be remembered for ever."""
    read: Disclosure | None = None
    """In place of its source's."""
    urgent: bool = False
    """It goes before what waits. That is not stored."""
    fingerprint: str | None = None
    """The same for one message by whatever way it comes. Only the first of such twins is announced.

    It is "TEXT" or "TEXT:HOW:SENDER". Senders are compared only if they are known in the same manner.
    """
    way: str = ""
    """Tells apart the ways of one source."""
    whole: bool = False
    """It is announced even after a twin, which may have held only its start."""


@dataclass(slots=True)
class Batch:
    """Recorded as a whole or not at all."""

    found: list[Found] = field(default_factory=list)
    lost: set[str] = field(default_factory=set)
    """Names that are there no more."""
    cursor: str | None = None
    again_in: float | None = None
    """Seconds after which there is more to do, even if nothing changes."""
    withdrawn: set[str] = field(default_factory=set)
    """Names of unheard messages that the user has meanwhile read or deleted in another program."""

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
    read: Disclosure | None = None
    """In place of its source's."""
    urgent: bool = False


class Absence(Enum):
    """Why a recorded message is not read."""

    GONE = auto()
    SEEN = auto()
    OUT_OF_REACH = auto()
