"""A second record of what no source could tell again, from which a ruined ledger is made anew.

It is a line for each change of a row. Damage costs only the lines that it touches.
"""

import json
import os
import zlib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from crainicd._messages.ledger.rows import (
    TABLES,
    VERSION,
    ArrivalRow,
    PlaceRow,
    Row,
    Tables,
    TextRow,
    identity,
)

_HEADER = f"crainic ledger spare {VERSION}\n".encode()
_KINDS = {name: kind for kind, (name, _) in TABLES.items() if kind is not ArrivalRow}
_BLOBS = ("source", "name", "location")
# It is written anew when it has grown by its own size and this much.
_SLACK_BYTES = 1 << 20


class Spare:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._stamp: tuple[int, ...] | None = None
        """How the file was left. None if it is not up to date."""
        self._largest = 0
        self._texts: dict[str, tuple[int, int]] = {}
        """Where the text of each unheard message is, so that it can be wiped."""

    @property
    def is_current(self) -> bool:
        return self._stamp is not None and self._stamp == stamp(self.path) and self._stamp[1] < self._largest

    def read(self) -> tuple[list[Row], bool]:
        """The rows, and whether every line was sound."""
        rows: dict[tuple[Any, ...], Row] = {}
        try:
            with self.path.open("rb") as file:
                whole = file.readline() == _HEADER
                for line in filter(bytes.strip, file):
                    if (change := _decoded(line)) is None:
                        whole = False
                    elif change[1]:
                        rows[identity(change[0])] = change[0]
                    else:
                        rows.pop(identity(change[0]), None)
        except OSError:
            whole = False
        return list(rows.values()), whole

    def rewrite(self, tables: Tables) -> None:
        fresh, self._texts = self.path.with_name(f"{self.path.name}.new"), {}
        try:
            with open(fresh, "wb", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
                file.write(_HEADER)
                for row in _worth_keeping(tables):
                    file.write(self._line(row, True, file.tell()))
                self._largest = 2 * file.tell() + _SLACK_BYTES
            fresh.replace(self.path)
            self._stamp = stamp(self.path)
        except OSError:
            self._stamp = None
        finally:
            with suppress(OSError):
                fresh.unlink()

    def append(self, changes: Iterable[tuple[Row, bool]]) -> bool:
        """False if it must be rewritten."""
        if not (changes := [change for change in changes if _is_worth_keeping(change[0])]):
            return True
        if not self.is_current:
            return False
        try:
            with self.path.open("r+b", buffering=0) as file:
                end = file.seek(0, os.SEEK_END)
                for row, is_there in changes:
                    if isinstance(row, TextRow) and (old := self._texts.pop(row.key, None)):
                        os.pwrite(file.fileno(), b" " * (old[1] - 1), old[0])
                    if is_there or not isinstance(row, TextRow):
                        line = self._line(row, is_there, end)
                        if file.write(line) != len(line):
                            raise OSError
                        end += len(line)
            self._stamp = stamp(self.path)
        except OSError:
            self._stamp = None
        return self._stamp is not None

    def _line(self, row: Row, is_there: bool, offset: int) -> bytes:
        values = [value.decode("latin-1") if isinstance(value, bytes) else value for value in row]
        body = json.dumps([TABLES[type(row)][0], int(is_there), *values], separators=(",", ":")).encode()
        line = b"%08x %s\n" % (zlib.crc32(body), body)
        if isinstance(row, TextRow):
            self._texts[row.key] = (offset, len(line))
        return line


def stamp(path: Path | str) -> tuple[int, ...]:
    """The inode, size and time of a file. Empty if it is not there."""
    try:
        status = os.stat(path)  # noqa: PTH116
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns


def _is_worth_keeping(row: Row) -> bool:
    """The place of what was never announced is found again by a scan."""
    return not isinstance(row, ArrivalRow) and not (isinstance(row, PlaceRow) and row.key is None)


def _worth_keeping(tables: Tables) -> Iterator[Row]:
    for kind in _KINDS.values():
        yield from tables.rows(kind, "WHERE key IS NOT NULL" if kind is PlaceRow else "")


def _decoded(line: bytes) -> tuple[Row, bool] | None:
    if line[:9] != b"%08x " % zlib.crc32(body := line[9:].removesuffix(b"\n")):
        return None
    try:
        table, is_there, *values = json.loads(body)
        columns = zip((kind := _KINDS[table])._fields, values, strict=True)
        return kind._make(v.encode("latin-1") if name in _BLOBS else v for name, v in columns), bool(is_there)
    except (ValueError, KeyError):
        return None  # A later release wrote it.
