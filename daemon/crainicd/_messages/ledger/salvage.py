"""Makes a sound ledger, in memory, from one of format 1 or from what is left of a damaged one."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from functools import cache
from typing import Any, get_args

from crainicd._messages.ledger.rows import (
    SCHEMA,
    TABLES,
    VERSION,
    CursorRow,
    DamageError,
    MessageRow,
    PlaceRow,
    Row,
    Tables,
    TextRow,
    checksum,
    identity,
)
from crainicd._messages.records import State

# SQLite's own messages may quote the damaged bytes, and a damaged length may be huge.
FAULTS = (sqlite3.Error, UnicodeDecodeError, MemoryError, DamageError)
_FORMAT_1 = """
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
_PAGE_BYTES = 4096
_PAGE_COUNT = slice(28, 32)
_SCHEMA_QUERY = "SELECT type, name, tbl_name, sql FROM sqlite_master ORDER BY name"


def new_ledger(schema: str = SCHEMA) -> sqlite3.Connection:
    memory = sqlite3.connect(":memory:", check_same_thread=False)
    memory.executescript(f"PRAGMA page_size = {_PAGE_BYTES}; {schema} PRAGMA user_version = {VERSION}")
    return memory


def check(connection: sqlite3.Connection, version: int) -> None:
    """Raises one of `FAULTS` unless all of it is sound."""
    if connection.execute(_SCHEMA_QUERY).fetchall() != _schema(version):
        raise DamageError("its tables are not those of its format")
    if connection.execute("PRAGMA integrity_check(1)").fetchall() != [("ok",)]:
        raise DamageError("it fails SQLite's check")
    if version == VERSION:
        for kind in TABLES:
            for _ in Tables(connection).rows(kind):
                pass


def rows_of_format_1(connection: sqlite3.Connection) -> Iterator[Row]:
    """It has no checksums, so only a row of the wrong shape is left out."""
    sources = {}
    for place in _readable(connection, "places", "source DESC, name DESC"):
        match place:
            case (bytes(source), bytes(), str() | None as key, bytes()):
                sources[key] = source
                yield PlaceRow(*place)
    for message in _readable(connection, "messages", "rowid DESC"):
        match message:
            case (str(key), state, 0 | 1, float() | None, float(), text) if state in get_args(State):
                yield MessageRow(*message[:5])
                if isinstance(text, str) and key in sources:
                    yield TextRow(key, sources[key], text)
    for cursor in _readable(connection, "cursors", "rowid DESC"):
        match cursor:
            case (bytes(), str()):
                yield CursorRow(*cursor)


def rows_in_wreck(data: bytes) -> Iterator[Row]:
    """The rows that a damaged file still holds. Its first page, with the schema, is not needed."""
    is_format_1 = b"checksum" not in data[:_PAGE_BYTES] and b"CREATE" in data[:_PAGE_BYTES]
    for tidying in ("", "VACUUM;") if data else ():  # It moves the tables, if the user has run it.
        if is_format_1:
            with closing(_under_new_first_page(data, _FORMAT_1 + tidying)) as wreck:
                yield from rows_of_format_1(wreck)
        with closing(_under_new_first_page(data, SCHEMA + tidying)) as wreck:
            yield from _sound_rows(wreck)


def _sound_rows(wreck: sqlite3.Connection) -> Iterator[Row]:
    for kind, (table, identifying) in TABLES.items():
        backwards = ", ".join(f"{column} DESC" for column in kind._fields[:identifying])
        for stored in _readable(wreck, table, "rowid DESC" if identifying == 1 else backwards):
            if checksum(stored[:-1]) == stored[-1]:
                yield kind._make(stored[:-1])


def merge(tables: Tables, rows: Iterable[Row]) -> None:
    """What is there stays, unless a message has changed since."""
    for row in rows:
        there = tables.get(*identity(row))
        if there is None or (isinstance(row, MessageRow) and row.changed > there.changed):
            tables.put(row)
        tables.changes.clear()


def reconcile(tables: Tables) -> None:
    """Where rows are missing, have the sources find those messages again."""
    for place in list(tables.rows(PlaceRow, "WHERE key NOT IN (SELECT key FROM messages)")):
        if place.key is not None:
            tables.delete(place)
    waiting = "SELECT key FROM messages WHERE state IN ('unheard', 'announced')"
    for text in list(tables.rows(TextRow, f"WHERE key NOT IN ({waiting})")):
        tables.delete(text)
    unplaced = "key NOT IN (SELECT key FROM places WHERE key IS NOT NULL)"
    for text in list(tables.rows(TextRow, f"WHERE {unplaced}")):
        tables.put(PlaceRow(text.source, text.key.encode(), text.key, b""))
    for message in list(tables.rows(MessageRow, f"WHERE state = 'unheard' AND {unplaced}")):
        tables.put(message._replace(state="gone"))


def with_blank_cursors(rows: Iterable[Row]) -> Iterator[Row]:
    """Among rows of which some are lost, a cursor would make its source pass over those messages."""
    return (row._replace(cursor="") if isinstance(row, CursorRow) else row for row in rows)


@cache
def _schema(version: int) -> list[Any]:
    with closing(new_ledger(SCHEMA if version == VERSION else _FORMAT_1)) as model:
        return model.execute(_SCHEMA_QUERY).fetchall()


def _under_new_first_page(data: bytes, schema: str) -> sqlite3.Connection:
    """Every ledger of a format has the roots of its tables on the same pages."""
    wreck = new_ledger(schema)
    empty = wreck.serialize()
    image = bytearray(empty[:_PAGE_BYTES] + data[_PAGE_BYTES:] + bytes(-len(data) % _PAGE_BYTES))
    image += empty[len(image) :]
    image[_PAGE_COUNT] = (len(image) // _PAGE_BYTES).to_bytes(4)
    wreck.deserialize(bytes(image))
    wreck.execute("PRAGMA cell_size_check = ON")
    wreck.text_factory = lambda text: text.decode(errors="replace")
    return wreck


def _readable(connection: sqlite3.Connection, table: str, backwards: str) -> Iterator[tuple[Any, ...]]:
    """From the start up to the first damage, and then from the end."""
    for order in ("", f"ORDER BY {backwards}"):
        with suppress(*FAULTS):
            yield from connection.execute(f"SELECT * FROM {table} {order}")
            return
