"""Which messages were seen, where they are, and which were heard. Its methods block."""

import json
import math
import os
import time
from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path

from crainicd._messages.ledger.database import Database
from crainicd._messages.ledger.rows import ArrivalRow, CursorRow, MessageRow, PlaceRow, Tables, TextRow
from crainicd._messages.ledger.spare import stamp
from crainicd._messages.records import Batch, Entry, Found, State

KEPT_DAYS = 90
FLEETING_DAYS = 7
TWIN_SECONDS = 120.0
_DAY = 86_400
# A cursor of no source, which holds the list of those that are configured.
_CONFIGURED = b"\0configured"

Place = tuple[str, str]
"""A source, and where in it a message is."""

_ORDERS = {
    "unheard": "rowid",
    "announced": "coalesce(sent, changed) DESC, rowid DESC",
    "heard": "changed DESC",
}


class Ledger:
    def __init__(self, path: Path, mended: Callable[[], None] = lambda: None) -> None:
        """`mended` is called, on any thread, when a fault may have cost some records."""
        self.database = Database(path, mended)
        self._pruned = float("-inf")

    def names(self, source: str) -> set[str]:
        def work(tables: Tables) -> set[str]:
            places = tables.rows(PlaceRow, "WHERE source = ?", os.fsencode(source))
            return {os.fsdecode(place.name) for place in places}

        return self.database.run(work)

    def knows(self, source: str, name: str) -> bool:
        return bool(self.database.run(lambda tables: tables.get(PlaceRow, *map(os.fsencode, (source, name)))))

    def cursor(self, source: str) -> str | None:
        """It is empty if damage has cost it."""
        row = self.database.run(lambda tables: tables.get(CursorRow, os.fsencode(source)))
        return row.cursor if row else None

    def places(self, key: str) -> list[Place]:
        return self.database.run(lambda tables: _places(tables, key))

    def record(self, source: str, batch: Batch) -> list[Entry]:
        """Returns the messages that are new, or back after they were gone."""
        stored_as = os.fsencode(source)

        def work(tables: Tables) -> list[Entry]:
            for name in batch.lost:
                _forget_place(tables, stored_as, os.fsencode(name))
            new = []
            for found in batch.found:
                if found.key and _admit(tables, stored_as, found.key, found):
                    new.append(
                        Entry(found.key, source, found.sms, found.sent, found.text, found.read, found.urgent)
                    )
                tables.put(PlaceRow(stored_as, os.fsencode(found.name), found.key, os.fsencode(found.where)))
            if batch.cursor is not None:
                tables.put(CursorRow(stored_as, batch.cursor))
            return new

        return self.database.run(work) if batch.found or batch.lost or batch.cursor is not None else []

    def waiting(self, source: str) -> set[str]:
        """The names of its unheard messages."""
        query = "WHERE key IN (SELECT key FROM messages WHERE state = 'unheard') AND +source = ?"
        return self.database.run(
            lambda tables: {
                os.fsdecode(row.name) for row in tables.rows(PlaceRow, query, os.fsencode(source))
            }
        )

    def withdraw(self, source: str, names: set[str]) -> list[Entry]:
        """Those with no other copy are gone until they turn up again, as one that was moved does."""
        stored_as = os.fsencode(source)

        def work(tables: Tables) -> list[Entry]:
            withdrawn = []
            for name in names:
                place = tables.get(PlaceRow, stored_as, os.fsencode(name))
                message = place and tables.get(MessageRow, place.key)
                if message and message.state == "unheard" and len(_places(tables, message.key)) == 1:
                    tables.put(_changed(message, "gone"))
                    withdrawn.append(Entry(message.key, source))
            return withdrawn

        return self.database.run(work)

    def mark(self, entries: Iterable[Entry], state: State) -> None:
        entries = list(entries)

        def work(tables: Tables) -> bool:
            has_erased = False
            for entry in entries:
                message = tables.get(MessageRow, entry.key) or _new_message(entry.key, entry)
                tables.put(_changed(message, state))
                if state != "announced" and (text := tables.get(TextRow, entry.key)):
                    tables.delete(text)
                    has_erased = True
            return has_erased

        if self.database.run(work):
            self.database.settle()

    def give_up(self, key: str, tried: list[Place]) -> bool:
        """Mark a message as gone until it turns up again. False if it has moved since `tried` was read."""

        def work(tables: Tables) -> bool:
            if not set(_places(tables, key)) <= set(tried):
                return False
            for place in list(tables.rows(PlaceRow, "WHERE key = ?", key)):
                tables.delete(place)
            if (message := tables.get(MessageRow, key)) and message.state == "unheard":
                tables.put(_changed(message, "gone"))
            return True

        return self.database.run(work)

    def entries(self, state: State, sources: Iterable[str], limit: int = -1) -> list[Entry]:
        """The unheard, oldest first; or the announced or the heard, newest first."""
        wanted = set(sources)

        def entry(tables: Tables, message: MessageRow) -> Entry | None:
            if not (its_sources := wanted.intersection(source for source, _ in _places(tables, message.key))):
                return None
            kept = tables.get(TextRow, message.key)
            text = kept.text if kept else None
            return Entry(message.key, min(its_sources), bool(message.sms), message.sent, text, message.read)

        def work(tables: Tables) -> list[Entry]:
            messages = tables.rows(MessageRow, f"WHERE state = ? ORDER BY {_ORDERS[state]}", state)
            found = filter(None, (entry(tables, message) for message in messages))
            return list(islice(found, None if limit < 0 else limit))

        return self.database.run(work)

    def note_sources(self, titles: dict[str, str]) -> list[str]:
        """Takes the title of each configured source, by identity. Returns the titles that have left."""

        def work(tables: Tables) -> list[str]:
            row = tables.get(CursorRow, _CONFIGURED)
            if (before := json.loads(row.cursor) if row and row.cursor else {}) != titles:
                tables.put(CursorRow(_CONFIGURED, json.dumps(titles)))
            return [title for identity, title in before.items() if identity not in titles]

        return self.database.run(work) if titles or stamp(self.database.path) else []

    def tend(self) -> None:
        """To be called every few seconds."""
        if abs(time.time() - self._pruned) > _DAY:
            self.prune()
        self.database.run(_forget_arrivals)
        self.database.settle()

    def prune(self) -> None:
        """Forget messages that left every source long ago."""
        now = self._pruned = time.time()
        stale = """WHERE changed < ? AND (fleeting AND state != 'unheard'
                OR NOT EXISTS (SELECT 1 FROM places WHERE places.key = messages.key))
            OR changed < ? AND fleeting AND state IN ('heard', 'dismissed')"""

        def work(tables: Tables) -> None:
            for old in list(
                tables.rows(MessageRow, stale, now - KEPT_DAYS * _DAY, now - FLEETING_DAYS * _DAY)
            ):
                for row in [
                    old,
                    *tables.rows(PlaceRow, "WHERE key = ?", old.key),
                    tables.get(TextRow, old.key),
                ]:
                    if row:
                        tables.delete(row)

        self.database.run(work)


def _places(tables: Tables, key: str) -> list[Place]:
    places = tables.rows(PlaceRow, "WHERE key = ?", key)
    return list(dict.fromkeys((os.fsdecode(place.source), os.fsdecode(place.location)) for place in places))


def _new_message(key: str, of: Found | Entry) -> MessageRow:
    # Just as SQLite will give it back, or the checksum would differ.
    sent = None if of.sent is None or math.isnan(of.sent) else of.sent + 0.0
    return MessageRow(key, "unheard", int(of.sms), sent, 0.0, of.read, int(getattr(of, "fleeting", False)))


def _changed(message: MessageRow, state: State) -> MessageRow:
    """Of two copies of a row, the later must be known even if the clock was set back."""
    return message._replace(state=state, changed=max(time.time(), message.changed + 1e-3))


def _admit(tables: Tables, source: bytes, key: str, found: Found) -> bool:
    known = tables.get(MessageRow, key)
    if known and known.state != "gone" and not found.grown:
        return False
    is_twin = not known and _is_twin(tables, source + b"\0" + found.way.encode(), key, found)
    tables.put(_changed(known or _new_message(key, found), "dismissed" if is_twin else "unheard"))
    if found.text and not is_twin:
        tables.put(TextRow(key, source, found.text))
    return not is_twin


def _is_twin(tables: Tables, way: bytes, key: str, found: Found) -> bool:
    """A message takes in one twin from each other way, so what was sent twice is still said twice."""
    if not found.fingerprint:
        return False
    now = time.time()
    text = found.fingerprint.partition(":")[0]
    unpaired = """AS first WHERE fingerprint BETWEEN ?1 AND ?1 || ';' AND way != ?2 AND came BETWEEN ?3 AND ?4
        AND NOT EXISTS (
            SELECT 1 FROM arrivals WHERE fingerprint = first.fingerprint AND key = first.key AND way = ?2
        )
        AND EXISTS (SELECT 1 FROM messages WHERE key = first.key AND state != 'gone')
        ORDER BY came"""
    recent = tables.rows(ArrivalRow, unpaired, text, way, now - TWIN_SECONDS, now + TWIN_SECONDS)
    firsts = [arrival for arrival in recent if _are_alike(arrival.fingerprint, found.fingerprint)]
    tables.put(firsts[0]._replace(way=way) if firsts else ArrivalRow(found.fingerprint, key, way, now))
    return bool(firsts) and not found.whole


def _forget_arrivals(tables: Tables) -> None:
    """A short text could be guessed from its fingerprint."""
    for arrival in list(tables.rows(ArrivalRow, "WHERE abs(came - ?) > ?", time.time(), TWIN_SECONDS)):
        tables.delete(arrival)


def _are_alike(one: str, other: str) -> bool:
    """Fingerprints of one text, whose senders are not known to differ."""
    (text, how, *_), (other_text, other_how, *_) = (f"{each}:".split(":") for each in (one, other))
    return one == other or (text == other_text and how != other_how)


def _forget_place(tables: Tables, source: bytes, name: bytes) -> None:
    """An unheard message keeps its place until its turn, when it is found to be gone."""
    if (place := tables.get(PlaceRow, source, name)) is None:
        return
    if message := tables.get(MessageRow, place.key):
        tables.put(_changed(message, message.state))
    if not message or message.state != "unheard":
        tables.delete(place)
