"""What every source of files does. Its methods block, and one thread at a time calls `step`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from hashlib import blake2b
from pathlib import Path
from typing import Protocol

from crainicd._inbox.message import Stored


class Change(Enum):
    TOUCHED = auto()
    """Created, linked, removed, or given other attributes."""
    WRITING = auto()
    FINISHED = auto()
    """Closed by its writer, or renamed into place."""


class GoneError(Exception):
    """The source is sound, but the message is not where it was."""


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


class Memory(Protocol):
    """What earlier batches of a source have recorded."""

    def names(self, source: str) -> set[str]: ...

    def knows(self, source: str, name: str) -> bool: ...

    def cursor(self, source: str) -> str | None: ...


class Source(Protocol):
    kind: str
    path: Path
    recursive: bool

    def step(self, changes: Mapping[str, Change], everything: bool) -> Batch:
        """Look at the changed paths, or at everything, for a short while. Raises OSError if it cannot."""

    def fetch(self, where: str) -> Stored:
        """Raises GoneError, or OSError while the source is out of reach."""


def digest(*pieces: bytes | str) -> str:
    encoded = (piece.encode(errors="surrogatepass") if isinstance(piece, str) else piece for piece in pieces)
    return blake2b(b"\0".join(encoded), digest_size=16).hexdigest()
