"""The mails that were fetched lately, in memory only. Any thread may use it."""

import threading
from collections import OrderedDict
from dataclasses import dataclass

from crainicd._messages.message import Stored
from crainicd._messages.sources.imap.folder import Place
from crainicd._messages.sources.imap.gate import now

MAX_MAILS, MAX_BYTES = 200, 8 << 20


@dataclass(slots=True)
class Copy:
    stored: Stored
    checked: float
    """When the server last gave its flags."""
    was_read: bool = False


class Shelf:
    def __init__(self) -> None:
        self._copies: OrderedDict[Place, Copy] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, place: Place) -> Copy | None:
        with self._lock:
            return self._copies.get(place)

    def put(self, place: Place, stored: Stored) -> None:
        with self._lock:
            earlier = self._copies.pop(place, None)
            self._copies[place] = Copy(stored, now(), bool(earlier and earlier.was_read))
            size = sum(len(copy.stored.parts[0]) for copy in self._copies.values())
            while len(self._copies) > MAX_MAILS or (size > MAX_BYTES and len(self._copies) > 1):
                size -= len(self._copies.popitem(last=False)[1].stored.parts[0])

    def remove(self, place: Place) -> None:
        with self._lock:
            self._copies.pop(place, None)
