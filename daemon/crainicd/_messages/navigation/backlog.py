"""The messages that wait to be read, and when a burst of them becomes a count. It has no clock of its own."""

from collections import OrderedDict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from crainicd._messages.records import Entry

OLD_SECONDS = 86_400
# A sync delivers old mail in runs. Each pair is the quiet to wait for, and the longest wait for that quiet.
WAIT_AFTER_ONE_OLD = (0.025, 1.0)
WAIT_AFTER_SEVERAL_OLD = (1.0, 15.0)
WAIT_AFTER_BURST = (2.0, 120.0)


class Kind(NamedTuple):
    """Kinds are counted apart, so that a sync of old mail does not swallow today's SMS."""

    sms: bool
    old: bool

    @classmethod
    def of(cls, entry: Entry, today: float) -> "Kind":
        return cls(entry.sms, entry.sent is not None and entry.sent < today - OLD_SECONDS)


@dataclass(slots=True)
class _Line:
    entries: OrderedDict[str, tuple[int, Entry]] = field(default_factory=OrderedDict)
    first_came: float = 0.0
    last_came: float = 0.0

    def head(self) -> tuple[int, Entry]:
        return next(iter(self.entries.values()))


class Backlog:
    def __init__(self, burst: int) -> None:
        self.burst = burst
        self._lines = {Kind(sms, old): _Line() for sms in (True, False) for old in (True, False)}
        self._order = count(1)

    def __len__(self) -> int:
        return sum(len(line.entries) for line in self._lines.values())

    def __iter__(self) -> Iterator[Entry]:
        numbered = (item for line in self._lines.values() for item in line.entries.values())
        return (entry for _, entry in sorted(numbered, key=lambda item: item[0]))

    def add(self, entry: Entry, kind: Kind, now: float, *, first: bool = False) -> None:
        self.discard(entry.key)
        line = self._lines[kind]
        if not line.entries:
            line.first_came = now
        line.last_came = now
        line.entries[entry.key] = (-next(self._order) if first else next(self._order), entry)
        line.entries.move_to_end(entry.key, last=not first)

    def discard(self, key: str) -> bool:
        return any(line.entries.pop(key, None) for line in self._lines.values())

    def oldest(self) -> Entry | None:
        heads = [line.head() for line in self._lines.values() if line.entries]
        return min(heads)[1] if heads else None

    def is_burst(self, kind: Kind) -> bool:
        return 0 < self.burst < len(self._lines[kind].entries)

    def take(self, now: float) -> Entry | list[Entry] | None:
        """One message to read, or a burst to count, or None until `due`."""
        ready = [kind for kind, line in self._lines.items() if line.entries and self._due(kind) <= now]
        if not ready:
            return None
        if single := [self._lines[kind].head() for kind in ready if not self.is_burst(kind)]:
            entry = min(single)[1]
            self.discard(entry.key)
            return entry
        burst: list[Entry] = []
        for kind in [kind for kind in self._lines if self.is_burst(kind)]:
            burst += (entry for _, entry in self._lines[kind].entries.values())
            self._lines[kind] = _Line()
        return burst

    def due(self) -> float | None:
        return min((self._due(kind) for kind, line in self._lines.items() if line.entries), default=None)

    def _due(self, kind: Kind) -> float:
        line = self._lines[kind]
        if self.is_burst(kind):
            quiet, longest = WAIT_AFTER_BURST
        elif self.burst and kind.old and not kind.sms:
            quiet, longest = WAIT_AFTER_ONE_OLD if len(line.entries) == 1 else WAIT_AFTER_SEVERAL_OLD
        else:
            return line.first_came
        return min(line.last_came + quiet, line.first_came + longest)
