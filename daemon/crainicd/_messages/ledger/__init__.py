"""Which messages were seen, where they are, and which were heard. Its methods block."""

import os
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from sqlite3 import Connection
from typing import Any

from crainicd._messages.ledger.database import Database
from crainicd._messages.records import Batch, Entry, Found, State

VERSION = 1
KEPT_DAYS = 90

Place = tuple[str, str]
"""A source, and where in it a message is."""

# Paths are blobs, since a file's name need not be UTF-8.
_SCHEMA = """
CREATE TABLE messages (
    key TEXT NOT NULL UNIQUE, state TEXT NOT NULL, sms INTEGER NOT NULL, sent REAL, changed REAL NOT NULL,
    text TEXT
);
CREATE INDEX messages_by_state ON messages (state, changed);
CREATE TABLE places (
    source BLOB NOT NULL, name BLOB NOT NULL, key TEXT, location BLOB NOT NULL, PRIMARY KEY (source, name)
) WITHOUT ROWID;
CREATE INDEX places_by_key ON places (key) WHERE key IS NOT NULL;
CREATE TABLE cursors (source BLOB PRIMARY KEY, cursor TEXT NOT NULL);
"""
_ORDERS = {
    "unheard": "messages.rowid",
    "announced": "coalesce(sent, changed) DESC, messages.rowid DESC",
    "heard": "changed DESC",
}


class Ledger:
    def __init__(self, path: Path, emptied: Callable[[], None] = lambda: None) -> None:
        """`emptied` is called, on any thread, when a fault has cost the records."""
        self.database = Database(path, _SCHEMA, VERSION, emptied)

    def names(self, source: str) -> set[str]:
        query, values = "SELECT name FROM places WHERE source = ?", (os.fsencode(source),)
        return self.database.run(lambda db: {os.fsdecode(name) for (name,) in db.execute(query, values)})

    def knows(self, source: str, name: str) -> bool:
        return bool(self._rows("SELECT 1 FROM places WHERE source = ? AND name = ?", source, name))

    def cursor(self, source: str) -> str | None:
        rows = self._rows("SELECT cursor FROM cursors WHERE source = ?", source)
        return rows[0][0] if rows else None

    def places(self, key: str) -> list[Place]:
        return self.database.run(lambda db: _places(db, key))

    def record(self, source: str, batch: Batch) -> list[Entry]:
        """Returns the messages that are new, or back after they were gone."""
        stored_as = os.fsencode(source)

        def work(db: Connection) -> list[Entry]:
            _forget_places(db, stored_as, batch.lost)
            if batch.cursor is not None:
                db.execute("REPLACE INTO cursors VALUES (?, ?)", (stored_as, batch.cursor))
            places = [(stored_as, os.fsencode(f.name), f.key, os.fsencode(f.where)) for f in batch.found]
            db.executemany("REPLACE INTO places VALUES (?, ?, ?, ?)", places)
            return [
                Entry(found.key, source, found.sms, found.sent, found.text)
                for found in batch.found
                if found.key and _admit(db, found)
            ]

        return self.database.run(work) if batch.found or batch.lost or batch.cursor is not None else []

    def mark(self, entries: Iterable[Entry], state: State) -> None:
        entries = list(entries)
        erase = state != "announced"
        query = f"UPDATE messages SET state = ?, changed = ?{', text = NULL' * erase} WHERE key = ?"
        self.database.run(lambda db: db.executemany(query, ((state, time.time(), e.key) for e in entries)))
        if erase and any(entry.text for entry in entries):
            self._rows("PRAGMA wal_checkpoint(TRUNCATE)")  # The text would linger in the journal.

    def give_up(self, key: str, tried: list[Place]) -> bool:
        """Mark a message as gone until it turns up again. False if it has moved since `tried` was read."""

        def work(db: Connection) -> bool:
            if not set(_places(db, key)) <= set(tried):
                return False
            db.execute("DELETE FROM places WHERE key = ?", (key,))
            query = "UPDATE messages SET state = 'gone', changed = ? WHERE key = ? AND state = 'unheard'"
            db.execute(query, (time.time(), key))
            return True

        return self.database.run(work)

    def entries(self, state: State, sources: Iterable[str], limit: int = -1) -> list[Entry]:
        """The unheard, oldest first; or the announced or the heard, newest first."""
        wanted = [os.fsencode(source) for source in sources]
        query = f"""
            SELECT key, min(source), sms, sent, text FROM messages JOIN places USING (key)
            WHERE state = ? AND source IN ({", ".join("?" * len(wanted))})
            GROUP BY messages.rowid ORDER BY {_ORDERS[state]} LIMIT ?"""
        rows = self.database.run(lambda db: db.execute(query, (state, *wanted, limit)).fetchall())
        return [Entry(key, os.fsdecode(source), bool(sms), *rest) for key, source, sms, *rest in rows]

    def prune(self) -> None:
        """Forget messages that left every source long ago."""
        query = """DELETE FROM messages WHERE changed < ?
            AND NOT EXISTS (SELECT 1 FROM places WHERE places.key = messages.key)"""
        self.database.run(lambda db: db.execute(query, (time.time() - KEPT_DAYS * 86_400,)))

    def _rows(self, query: str, *paths: str) -> list[Any]:
        values = [os.fsencode(path) for path in paths]
        return self.database.run(lambda db: db.execute(query, values).fetchall())


def _places(db: Connection, key: str) -> list[Place]:
    rows = db.execute("SELECT DISTINCT source, location FROM places WHERE key = ?", (key,))
    return [(os.fsdecode(source), os.fsdecode(location)) for source, location in rows]


def _admit(db: Connection, found: Found) -> bool:
    query = """INSERT INTO messages VALUES (?, 'unheard', ?, ?, ?, ?) ON CONFLICT (key)
        DO UPDATE SET state = 'unheard', text = excluded.text WHERE state = 'gone' OR ?"""
    values = (found.key, found.sms, found.sent, time.time(), found.text, found.grown)
    return db.execute(query, values).rowcount > 0


def _forget_places(db: Connection, source: bytes, names: Iterable[str]) -> None:
    """An unheard message keeps its place until its turn, when it is found to be gone."""
    places = [(source, os.fsencode(name)) for name in names]
    at_place = "source = ? AND name = ?"
    query = f"UPDATE messages SET changed = ? WHERE key = (SELECT key FROM places WHERE {at_place})"
    db.executemany(query, [(time.time(), *place) for place in places])
    unheard = "SELECT 1 FROM messages WHERE messages.key = places.key AND state = 'unheard'"
    db.executemany(f"DELETE FROM places WHERE {at_place} AND NOT EXISTS ({unheard})", places)
