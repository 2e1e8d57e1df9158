"""The ledger's tables. Each row is stored with a checksum, and is checked whenever it is read."""

import zlib
from collections.abc import Iterator
from sqlite3 import Connection
from typing import Any, NamedTuple, TypeVar

from crainicd._config import Disclosure
from crainicd._messages.records import State

VERSION = 2
# Paths are blobs, since a file's name need not be UTF-8.
SCHEMA = """
CREATE TABLE messages (
    key TEXT NOT NULL UNIQUE, state TEXT NOT NULL, sms INTEGER NOT NULL, sent REAL, changed REAL NOT NULL,
    read TEXT, fleeting INTEGER NOT NULL, checksum INTEGER
);
CREATE INDEX messages_by_state ON messages (state, changed);
CREATE TABLE places (
    source BLOB NOT NULL, name BLOB NOT NULL, key TEXT, location BLOB NOT NULL, checksum INTEGER,
    PRIMARY KEY (source, name)
) WITHOUT ROWID;
CREATE INDEX places_by_key ON places (key) WHERE key IS NOT NULL;
CREATE TABLE cursors (source BLOB PRIMARY KEY, cursor TEXT NOT NULL, checksum INTEGER);
CREATE TABLE texts (key TEXT PRIMARY KEY, source BLOB NOT NULL, text TEXT NOT NULL, checksum INTEGER);
CREATE TABLE arrivals (
    fingerprint TEXT NOT NULL, key TEXT NOT NULL, way BLOB NOT NULL, came REAL NOT NULL, checksum INTEGER,
    PRIMARY KEY (fingerprint, key, way)
) WITHOUT ROWID;
"""


class DamageError(Exception):
    """What was read is not what was written."""


class MessageRow(NamedTuple):
    key: str
    state: State
    sms: int
    sent: float | None
    changed: float
    read: Disclosure | None = None
    fleeting: int = 0


class PlaceRow(NamedTuple):
    source: bytes
    name: bytes
    key: str | None
    location: bytes


class CursorRow(NamedTuple):
    source: bytes
    cursor: str


class TextRow(NamedTuple):
    """Kept until the message is heard."""

    key: str
    source: bytes
    text: str


class ArrivalRow(NamedTuple):
    """The message with this key, or a twin of it, came by this way."""

    fingerprint: str
    key: str
    way: bytes
    came: float


Row = MessageRow | PlaceRow | CursorRow | TextRow | ArrivalRow
AnyRow = TypeVar("AnyRow", bound=Row)
# The name of each table, and how many of its first columns identify a row. A cursor vouches for the rest,
# so it comes last.
TABLES: dict[type[Any], tuple[str, int]] = {
    MessageRow: ("messages", 1),
    PlaceRow: ("places", 2),
    TextRow: ("texts", 1),
    ArrivalRow: ("arrivals", 3),
    CursorRow: ("cursors", 1),
}


def checksum(values: tuple[Any, ...]) -> int:
    return zlib.crc32(ascii(values).encode())


def identity(row: Row) -> tuple[Any, ...]:
    return type(row), *row[: TABLES[type(row)][1]]


def _upsert(kind: type[Row]) -> str:
    """Unlike REPLACE, it keeps a row's place in the order of arrival."""
    (table, identifying), columns = TABLES[kind], (*kind._fields, "checksum")
    changes = ", ".join(f"{column} = excluded.{column}" for column in columns[identifying:])
    return f"INSERT INTO {table} VALUES ({', '.join('?' * len(columns))}) ON CONFLICT DO UPDATE SET {changes}"


_UPSERTS = {kind: _upsert(kind) for kind in TABLES}
_IDENTIFIED = {
    kind: "WHERE " + " AND ".join(f"{column} = ?" for column in kind._fields[:identifying])
    for kind, (_, identifying) in TABLES.items()
}


class Tables:
    """One transaction's reading and writing."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self.changes: list[tuple[Row, bool]] = []
        """Each row that was put (true) or deleted."""

    def rows(self, kind: type[AnyRow], clauses: str = "", *values: object) -> Iterator[AnyRow]:
        for stored in self._connection.execute(f"SELECT * FROM {TABLES[kind][0]} {clauses}", values):
            if checksum(stored[:-1]) != stored[-1]:
                raise DamageError(f"a row of {TABLES[kind][0]} does not match its checksum")
            yield tuple.__new__(kind, stored[:-1])

    def get(self, kind: type[AnyRow], *identifiers: object) -> AnyRow | None:
        found = list(self.rows(kind, _IDENTIFIED[kind], *identifiers))
        if found and found[0][: len(identifiers)] != identifiers:
            raise DamageError(f"the index of {TABLES[kind][0]} leads to another row")
        return found[0] if found else None

    def put(self, row: Row) -> None:
        self._connection.execute(_UPSERTS[type(row)], (*row, checksum(tuple(row))))
        self.changes.append((row, True))

    def delete(self, row: Row) -> None:
        kind, *identifiers = identity(row)
        self._connection.execute(f"DELETE FROM {TABLES[kind][0]} {_IDENTIFIED[kind]}", identifiers)
        self.changes.append((row, False))
