"""What every source of messages does."""

from hashlib import blake2b
from typing import Any, Protocol, runtime_checkable

from crainicd._messages.message import Stored
from crainicd._messages.records import Batch


class GoneError(Exception):
    """The source is sound, but the message is not where it was."""


class Memory(Protocol):
    """What earlier batches of a source have recorded."""

    def names(self, source: str) -> set[str]: ...

    def knows(self, source: str, name: str) -> bool: ...

    def waiting(self, source: str) -> set[str]:
        """The names of its unheard messages."""

    def cursor(self, source: str) -> str | None: ...


class Sink(Protocol):
    """Where a source tells what it sees."""

    async def deliver(self, batch: Batch) -> None:
        """After each look, even one that found nothing. Returns when the batch is recorded."""

    def report(self, state: str, spoken: str | None = None) -> None:
        """Either "ok", or the cause and remedy of a fault.

        `spoken` is for a fault that will not pass by itself: it is said at once, and only once.
        """

    def has_source(self, kind: str) -> bool:
        """Whether a source of that kind is configured."""


class Source(Protocol):
    """Only ever reads. All but `fetch` is called on the event loop."""

    @property
    def kind(self) -> str:
        """What it has turned out to be."""

    async def run(self, sink: Sink) -> None:
        """Until it is cancelled, through every fault. It may deliver a message more than once."""

    def fetch(self, where: str) -> Stored:
        """Blocks. Raises `GoneError`, or `OSError` while the source is out of reach."""

    def reconfigure(self, config: Any) -> None:
        """Take new settings for the same identity, and look at everything again."""


@runtime_checkable
class Abridging(Protocol):
    """A source whose `fetch` may leave out the content of attachments."""

    def fetch_whole(self, where: str) -> Stored:
        """As `fetch`, but it may take minutes."""


def digest(*pieces: bytes | str) -> str:
    encoded = (piece.encode(errors="surrogatepass") if isinstance(piece, str) else piece for piece in pieces)
    return blake2b(b"\0".join(encoded), digest_size=16).hexdigest()
