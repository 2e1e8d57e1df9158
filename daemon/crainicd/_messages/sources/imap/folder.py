"""What is new in one folder, and the reading of its mails. The methods block, on the folder's watcher."""

import json
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple, Self

from crainicd._messages.message import Stored
from crainicd._messages.records import Found
from crainicd._messages.sources.files.envelope import START_BYTES, read_envelope
from crainicd._messages.sources.imap.connection import Connection, DeclinedError, Fetched, Opened
from crainicd._messages.sources.imap.download import ask, content, section, to_be_heard
from crainicd._messages.sources.source import GoneError, digest

# Less than the ledger remembers, so that a heard mail is known again under a new number.
RESCAN_DAYS = 60
UNKNOWN = -1
"""As a validity, it has the unread mails looked at again."""

_DAY = 86_400
_FEW, _MAILS_A_STEP = 3, 50
_SHORT_START, _USUAL_HEADERS = 32 << 10, 20 << 10
_FACTS = ("FLAGS", "INTERNALDATE", "RFC822.SIZE")
_NOT_NEW = {rb"\seen", rb"\deleted", rb"\draft", b"$junk", b"junk"}
_TRIES = 3


class Place(NamedTuple):
    """The ledger stores it as text."""

    folder: str
    validity: int
    uid: int

    def __str__(self) -> str:
        return json.dumps(self)

    @classmethod
    def of(cls, text: str) -> Self:
        return cls(*json.loads(text))


class Position(NamedTuple):
    """How far a folder has been looked at. The ledger stores it."""

    validity: int
    next_uid: int
    since: float
    """Should the numbers lose their meaning, what arrived before this is old."""


@dataclass(slots=True)
class Step:
    position: Position | None = None
    found: list[Found] = field(default_factory=list)
    whole: dict[Place, Stored] = field(default_factory=dict)
    """The short mails, which need not be fetched again."""
    withdrawn: set[str] = field(default_factory=set)


class Folder:
    def __init__(self, name: str, position: Position | None) -> None:
        self.name, self.position = name, position
        """The watcher moves the position on, once a step is recorded."""
        self._declined: Counter[int] = Counter()

    def look(self, connection: Connection, *, anew: bool) -> Iterator[Step]:
        """At least one step. Some servers show new mail only in a folder that is opened `anew`."""
        position = self.position
        if anew or connection.folder != self.name or position is None:
            opened = connection.examine(self.name)
            if position is None:
                yield Step(_first_position(connection, opened))
                return
            if position.validity != opened.validity or position.next_uid > opened.next_uid:
                yield from self._rescan(connection, opened, position.since)
                return
        elif step := self._guess(connection, position):
            yield step
            position = step.position or position
        # A range that ends in * has the last mail, even if that is below its start.
        uids = [uid for uid in connection.search("UID", f"{position.next_uid}:*") if uid >= position.next_uid]
        if not uids:
            yield Step()
        for some in self._in_steps(uids):
            step = self._examine(connection, position.validity, some, 0, hurried=len(uids) <= _FEW)
            step.position = Position(position.validity, some[-1] + 1, _within_rescan(position.since))
            yield step

    def read(self, connection: Connection, place: Place, known: Stored | None) -> Stored:
        """With its present flags. Raises `GoneError`."""
        if connection.folder != self.name:
            connection.examine(self.name)
        if connection.validity != place.validity:
            raise GoneError
        if self._declined[place.uid] >= _TRIES:
            del self._declined[place.uid]
            return Stored("mail", (b"",), fault="unreadable")
        try:
            facts = ask(connection, place.uid, "FLAGS", "RFC822.SIZE")
            stored = known or to_be_heard(connection, place.uid, facts.get(b"RFC822.SIZE") or 0)
        except DeclinedError:
            self._declined[place.uid] += 1
            if not connection.search("UID", place.uid):  # That is how some servers say "gone".
                del self._declined[place.uid]
                raise GoneError from None
            raise
        return replace(stored, seen=_is_put_away(facts))

    def put_away(self, connection: Connection, names: set[str]) -> set[str]:
        """Those of the open folder that were read, deleted or moved since they were found."""
        places = [place for place in map(Place.of, names) if place[:2] == (self.name, connection.validity)]
        if not places:
            return set()
        unread = set(connection.search("UID", f"{min(places).uid}:{max(places).uid}", "UNSEEN", "UNDELETED"))
        return {str(place) for place in places if place.uid not in unread}

    def _guess(self, connection: Connection, position: Position) -> Step | None:
        """The mail that a server tells of nearly always has the next UID, so its search can wait."""
        uid = position.next_uid
        if uid in self._declined:
            return None
        step = self._examine(connection, position.validity, [uid], 0, hurried=True)
        step.position = position._replace(next_uid=uid + 1, since=_within_rescan(position.since))
        return step if step.found else None

    def _rescan(self, connection: Connection, opened: Opened, since: float) -> Iterator[Step]:
        """The ledger tells which of these were heard. The position moves only when all are recorded."""
        since = _within_rescan(since)
        uids = connection.search("UNSEEN", "SINCE", date.fromtimestamp(since - 2 * _DAY))
        for some in self._in_steps(uids):
            yield self._examine(connection, opened.validity, some, since, hurried=False)
        yield Step(Position(opened.validity, opened.next_uid, since))

    def _in_steps(self, uids: list[int]) -> Iterator[list[int]]:
        """A mail that the server may be unable to give goes alone."""
        start = 0
        while some := uids[start : start + _MAILS_A_STEP]:
            if any(uid in self._declined for uid in some):
                some = some[:1]
            start += len(some)
            yield some

    def _examine(
        self, connection: Connection, validity: int, uids: list[int], since: float, *, hurried: bool
    ) -> Step:
        """When `hurried`, one question is saved by asking for the bytes before the flags are known."""
        if self._declined[uids[0]] >= _TRIES:
            # It must not hold up those after it. The user is told of it when its turn comes.
            where = str(Place(self.name, validity, uids[0]))
            del self._declined[uids[0]]
            return Step(found=[Found(where, digest(connection.account, where), where)])
        step, size = Step(), START_BYTES if hurried else _SHORT_START
        try:
            wanted = uids if hurried else list(_new_ones(connection, uids, since))
            for uid, fetched in _new_ones(connection, wanted, since, section("", size)).items():
                place, start = Place(self.name, validity, uid), content(fetched)
                if 0 < len(start) < size:
                    step.whole[place] = Stored("mail", (start,))
                elif not hurried and b"\n\r\n" not in start[:_USUAL_HEADERS]:
                    start = content(connection.fetch([uid], section("", START_BYTES)).get(uid, {}))
                step.found += _found(place, start, fetched)
        except DeclinedError:
            self._declined.update(uids)
            raise
        for uid in uids:
            self._declined.pop(uid, None)
        return step


def _first_position(connection: Connection, opened: Opened) -> Position:
    """What is there already is not news. The server's own clock tells what that is."""
    last = connection.fetch(connection.search("UID", f"{opened.next_uid}:*")[:1], "INTERNALDATE")
    since = min((_arrival(fetched) + 1 for fetched in last.values()), default=0)
    return Position(opened.validity, opened.next_uid, min(since, int(time.time())))


def _within_rescan(since: float) -> float:
    return max(since, int(time.time()) - RESCAN_DAYS * _DAY)


def _new_ones(connection: Connection, uids: Sequence[int], since: float, *more: str) -> dict[int, Fetched]:
    fetched = connection.fetch(uids, *_FACTS, *more)
    return {uid: each for uid, each in fetched.items() if not _is_put_away(each) and _arrival(each) >= since}


def _found(place: Place, start: bytes, fetched: Fetched) -> list[Found]:
    # With the line ends of a file, a mail has the same key as its copy in a Maildir.
    fallback = f"{_arrival(fetched)} {fetched.get(b'RFC822.SIZE')}"
    envelope = read_envelope(start.replace(b"\r\n", b"\n"), fallback, on_server=True)
    if envelope.unwanted:
        return []
    where, sent = str(place), envelope.sent or _arrival(fetched)
    return [Found(where, envelope.key, where, sent=sent, fingerprint=envelope.fingerprint, whole=True)]


def _is_put_away(fetched: Fetched) -> bool:
    return any(isinstance(flag, bytes) and flag.lower() in _NOT_NEW for flag in fetched.get(b"FLAGS") or ())


def _arrival(fetched: Fetched) -> float:
    arrived = fetched.get(b"INTERNALDATE")
    return max(arrived.timestamp(), 0) if arrived else time.time()
