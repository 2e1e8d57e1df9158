"""The places where messages wait. An unheard one is in exactly one of them, unless it is being read."""

from collections.abc import Container, Iterable, Sequence

from crainicd._messages.navigation.backlog import Backlog, Kind
from crainicd._messages.navigation.commands import Moment
from crainicd._messages.records import Entry

MAX_ANNOUNCED = 1000
# A message that began so shortly before a burst is a part of it.
_JOINS_BURST_SECONDS = 2.0


class Waiting:
    def __init__(self, burst: int) -> None:
        self.backlog = Backlog(burst)
        """These are read unasked."""
        self.stopped: dict[str, Entry] = {}
        """These wait for a request."""
        self.out_of_reach: dict[str, Entry] = {}
        """These wait for their source."""
        self.announced: dict[str, Entry] = {}
        """Told of by sender, chime or count, oldest first. Their text waits for a request."""

    def enqueue(self, entries: Iterable[Entry], now: Moment) -> None:
        for entry in entries:
            self.withdraw(entry)
            self.backlog.add(entry, Kind.of(entry, now.epoch), now.monotonic)

    def put_back(self, entry: Entry, now: Moment, *, stopped: bool) -> None:
        """A message that was cut short is the first in its place."""
        if stopped:
            self.stopped = {entry.key: entry} | self.stopped
        else:
            self.backlog.add(entry, Kind.of(entry, now.epoch), now.monotonic, first=True)

    def joins_burst(self, entry: Entry, began: float, now: Moment) -> bool:
        """Whether the message that is being read is to be counted with those that wait."""
        kind = Kind.of(entry, now.epoch)
        return self.backlog.is_burst(kind) and (kind.old or now.monotonic - began < _JOINS_BURST_SECONDS)

    def withdraw(self, entry: Entry, *, keep_announced: bool = False) -> bool:
        """Whether it was unheard."""
        if not keep_announced:
            self.announced.pop(entry.key, None)
        waited = [self.stopped.pop(entry.key, None), self.out_of_reach.pop(entry.key, None)]
        return self.backlog.discard(entry.key) or any(waited)

    def stop_backlog(self) -> None:
        for entry in list(self.backlog):
            self.withdraw(entry)
            self.stopped[entry.key] = entry

    def keep_sources(self, sources: Container[str]) -> None:
        for entry in [*self.backlog, *self.stopped.values(), *self.announced.values()]:
            if entry.source not in sources:
                self.withdraw(entry)

    def add_announced(self, entries: Sequence[Entry]) -> None:
        self.announced |= {entry.key: entry for entry in entries[-MAX_ANNOUNCED:]}
        for key in list(self.announced)[:-MAX_ANNOUNCED]:
            del self.announced[key]

    def all(self) -> list[Entry]:
        return [*self.stopped.values(), *self.backlog, *self.out_of_reach.values(), *self.announced.values()]

    def next_on_request(self) -> Entry | None:
        unheard = next(iter(self.stopped.values()), None) or self.backlog.oldest()
        return unheard or next(reversed(self.announced.values()), None)
