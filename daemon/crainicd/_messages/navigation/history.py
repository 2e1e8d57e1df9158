"""The recent messages, and the user's place among them."""

from collections.abc import Iterable

from crainicd._messages.records import Entry

LENGTH = 100


class History:
    def __init__(self, oldest_first: Iterable[Entry] = ()) -> None:
        self._entries = list(oldest_first)
        # Past the end until something is said, so that the first step back gives the last message.
        self._place = len(self._entries)

    @property
    def current(self) -> Entry | None:
        return self._entries[min(self._place, len(self._entries) - 1)] if self._entries else None

    def newest_first(self) -> list[Entry]:
        return self._entries[::-1]

    def visit(self, entry: Entry) -> None:
        keys = [each.key for each in self._entries]
        if entry.key in keys:
            self._place = keys.index(entry.key)
        else:
            self.append(entry)

    def append(self, entry: Entry) -> None:
        self.remove(entry.key)
        self._entries = [*self._entries, entry][-LENGTH:]
        self._place = len(self._entries) - 1

    def remove(self, key: str, *, going_back: bool = False) -> None:
        """If the place is at that message, the next step in the same direction gives its neighbour."""
        for index, entry in enumerate(self._entries):
            if entry.key == key:
                del self._entries[index]
                self._place -= index < self._place or (index == self._place and not going_back)
                return

    def step(self, direction: int) -> Entry | None:
        if not 0 <= self._place + direction < len(self._entries):
            return None
        self._place += direction
        return self._entries[self._place]
