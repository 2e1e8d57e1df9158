"""A SQLite file that never stops the daemon.

It is checked whole when it is opened, and again when another program has touched it. One that is damaged is
set aside and made anew. One that cannot be written is kept in memory until it can.
"""

import logging
import os
import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import TypeVar

from crainic._core.translation import tr
from crainicd._common.health import Part
from crainicd._common.wording import say
from crainicd._messages.ledger import salvage
from crainicd._messages.ledger.rows import VERSION, DamageError, MessageRow, Tables
from crainicd._messages.ledger.spare import Spare, stamp

RETRY_SECONDS = 5.0
_STUCK_SECONDS = 120.0
# A larger number is a damaged one.
_LAST_VERSION = 31
_KEPT_WRECKS = 5
_INDEX_HEADER_BYTES = 96
_LOCKED = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)
_NOT_WRITABLE = (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_PERM)
_TROUBLE_OF_THE_DISK = (*_LOCKED, *_NOT_WRITABLE, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR)
_FAULTS = (*salvage.FAULTS, OSError)

T = TypeVar("T")
log = logging.getLogger(__name__)


class _LaterVersionError(Exception):
    pass


class Database:
    """Any thread may use it. The file is opened on first use."""

    def __init__(self, path: Path, mended: Callable[[], None]) -> None:
        self.path = path
        self.problem: str | None = None
        self.part = Part("ledger", say("part_ledger"), vital=True)
        self._mended = mended
        self._files = [f"{path}{suffix}" for suffix in ("", "-wal", "-shm")]
        self._spare = Spare(path.with_suffix(".spare"))
        self._lock = threading.Lock()
        self._connection: sqlite3.Connection | None = None
        self._stamps: list[tuple[int, ...]] | None = None
        """How the files were left, while the connection is to them."""
        self._save_at: float | None = None
        """When to try the disk again, while the ledger is in memory."""
        self._is_wreck = False
        """The file is to be set aside before anything is saved."""

    def run(self, work: Callable[[Tables], T]) -> T:
        """In one transaction, which is tried again if the file fails."""
        with self._lock, self.part.busy(_STUCK_SECONDS):
            try:
                self._notice_meddling()
                result = self._transact(work)
            except _FAULTS as error:
                self._recover(error)
                result = self._transact(work)
            if self._save_at is not None and time.monotonic() >= self._save_at:
                self._save()
            self._note_stamps()
            if not self.problem:
                self.part.worked()
            return result

    def settle(self) -> None:
        """Empty SQLite's journal, where an erased text would linger, and bring the spare up to date."""

        def work(tables: Tables) -> None:
            if self._connection and self._stamps:
                if stamp(self._files[1])[1:2] != (0,):
                    self._connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchall()
                if not self._spare.is_current:
                    self._spare.rewrite(tables)

        self.run(work)

    def close(self) -> None:
        with self._lock:
            try:
                self._notice_meddling()
            except _FAULTS as error:
                self._recover(error)
            if self._save_at is not None:
                self._save()
            self._disconnect()

    def _transact(self, work: Callable[[Tables], T]) -> T:
        if self._connection is None:
            self._open()
        assert self._connection
        with self._connection:
            result = work(tables := Tables(self._connection))
        if not self._spare.append(tables.changes) and self._stamps:
            with suppress(*_FAULTS):  # The work is done, and must not be done twice.
                self._spare.rewrite(tables)
        return result

    def _note_stamps(self) -> None:
        if self._stamps is not None:
            self._stamps = [stamp(file) for file in self._files]

    def _notice_meddling(self) -> None:
        if not self._stamps or (stamps := [stamp(file) for file in self._files]) == self._stamps:
            return
        index, as_left = stamps[2], self._stamps[2]
        if index != as_left and index[:1] == as_left[:1]:
            _void_index(self._files[2], max(index[1], as_left[1]))
        if stamps[0]:
            self._disconnect()
        else:
            self._leave_disk()
            self._save()

    def _recover(self, error: Exception) -> None:
        if self._stamps is not None and self._is_trouble_of_the_disk(error):
            self._leave_disk()
            self._fail(error)
        elif self._stamps is not None:
            self._disconnect()
            self._open()
        else:
            raise error

    def _open(self) -> None:
        self._save_at, self.problem = None, None
        try:
            self._read_file()
        except _LaterVersionError as error:
            self._rebuild(b"", None)
            self._save_at = None  # A later release's ledger is never overwritten.
            self._fail(error)
        except _FAULTS as error:
            self._salvage(error)
        if self._save_at is not None:
            self._save()
        self._note_stamps()

    def _read_file(self) -> None:
        try:
            self._connection, self._stamps = self._connect(), []
        except _FAULTS as error:
            if not self._is_trouble_of_the_disk(error):
                raise
            # With no writing SQLite cannot read its journal, so the spare has to stand in for that.
            only_read = f"{self.path.absolute().as_uri()}?immutable=1" if stamp(self.path) else ":memory:"
            self._connection = sqlite3.connect(only_read, uri=True, check_same_thread=False)
        if self._stamps is not None and _version(self._connection) == VERSION:
            salvage.check(self._connection, VERSION)
        else:
            self._to_memory()
        self._catch_up()

    def _connect(self) -> sqlite3.Connection:
        self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self.path.exists():
            for file in self._files[1:]:
                Path(file).unlink(missing_ok=True)
            self.path.touch(0o600)
        if self.path.stat().st_mode & 0o077:
            self.path.chmod(0o600)
        connection = sqlite3.connect(self.path, timeout=2, check_same_thread=False)
        try:
            _version(connection)
            # A commit is then safe from SIGKILL without waiting for the disk.
            connection.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL")
            connection.executescript("PRAGMA secure_delete = ON; PRAGMA cell_size_check = ON")
            # The system caches the file anyway, and SQLite's own cache would grow with it.
            connection.execute("PRAGMA cache_size = -256")
            connection.executescript("BEGIN IMMEDIATE; COMMIT")  # Fails if it can only be read.
        except BaseException:
            connection.close()
            raise
        return connection

    def _disconnect(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = self._stamps = None

    def _catch_up(self) -> None:
        """SQLite silently drops the damaged end of its journal, but the spare remembers."""
        assert self._connection
        tables, (rows, _) = Tables(self._connection), self._spare.read()
        changed = {message.key: message.changed for message in tables.rows(MessageRow)}
        if any(isinstance(row, MessageRow) and row.changed > changed.get(row.key, 0) for row in rows):
            with self._connection:
                salvage.merge(tables, rows)
                salvage.reconcile(tables)
        if self._stamps is not None:
            self._spare.rewrite(tables)

    def _to_memory(self) -> None:
        """From the present connection, in the present format."""
        assert self._connection
        memory = sqlite3.connect(":memory:", check_same_thread=False)
        _copy(self._connection, memory)
        self._disconnect()
        if not (version := _version(memory)):
            if memory.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
                raise DamageError("it has no version")
            self._rebuild(b"", DamageError("it is empty") if self._spare.read()[0] else None)
            return
        salvage.check(memory, version)
        if version != VERSION:
            old, memory = memory, salvage.new_ledger()
            with closing(old), memory:
                salvage.merge(Tables(memory), salvage.rows_of_format_1(old))
        self._connection, self._save_at = memory, time.monotonic() + RETRY_SECONDS

    def _leave_disk(self) -> None:
        try:
            self._to_memory()
        except (*_FAULTS, _LaterVersionError) as error:
            self._salvage(error)

    def _salvage(self, cause: Exception) -> None:
        self._disconnect()
        self._is_wreck, wreck = bool(stamp(self.path)), b""
        with suppress(OSError):
            wreck = self.path.read_bytes()
        self._rebuild(wreck, cause)

    def _rebuild(self, wreck: bytes, damage: Exception | None) -> None:
        self._disconnect()
        rows, whole = self._spare.read()
        with (memory := salvage.new_ledger()):
            tables = Tables(memory)
            salvage.merge(tables, rows if whole else salvage.with_blank_cursors(rows))
            salvage.merge(tables, salvage.with_blank_cursors(salvage.rows_in_wreck(wreck)))
            salvage.reconcile(tables)
        self._connection, self._save_at = memory, time.monotonic()
        if damage:
            # SQLite's own words might quote a message.
            why = damage if isinstance(damage, DamageError) else type(damage).__name__
            log.warning("the ledger is damaged (%s), and is made anew from what is left", why)
            self.part.mention(say("ledger_mended" if whole else "ledger_damaged"))
            self._mended()

    def _save(self) -> None:
        assert self._connection
        self._save_at = time.monotonic() + RETRY_SECONDS
        try:
            if self._is_wreck:
                self._set_aside()
            with closing(self._connect()) as disk:
                _copy(self._connection, disk)
            saved = self._connect()
        except (*_FAULTS, _LaterVersionError) as error:
            self._is_wreck |= isinstance(error, _FAULTS) and not self._is_trouble_of_the_disk(error)
            self._fail(error)
            return
        self._spare.rewrite(Tables(self._connection))
        self._connection.close()
        if self.problem:
            log.info("the ledger is on disk again")
        self._connection, self._stamps, self._save_at, self.problem = saved, [], None, None
        self._note_stamps()

    def _set_aside(self) -> None:
        """The first few are kept for a bug report. After those, the last is replaced."""
        names = ((number, Path(f"{self.path}.damaged-{number}")) for number in count(1))
        aside = next(name for number, name in names if number == _KEPT_WRECKS or not name.exists())
        for file in self._files[::-1]:
            with suppress(FileNotFoundError):
                Path(file).replace(f"{aside}{file.removeprefix(str(self.path))}")
        self._is_wreck = False
        log.warning("the damaged ledger is kept as %s", aside)

    def _is_trouble_of_the_disk(self, error: Exception) -> bool:
        code = getattr(error, "sqlite_errorcode", 0)
        if code & 0xFF in _NOT_WRITABLE:
            # A damaged header, too, can make SQLite refuse to write.
            there = [file for file in (str(self.path.parent), *self._files) if stamp(file)]
            return code != sqlite3.SQLITE_READONLY or not all(os.access(file, os.W_OK) for file in there)
        return isinstance(error, OSError) or code & 0xFF in _TROUBLE_OF_THE_DISK

    def _fail(self, error: Exception) -> None:
        cause = getattr(error, "strerror", None) or (
            error if isinstance(error, sqlite3.Error | _LaterVersionError) else type(error).__name__
        )
        self.problem = tr(
            "in memory only, so messages may be repeated after a restart: {cause}", cause=tr(str(cause))
        )
        self.part.failed(self.problem)


def _void_index(path: str, size: int) -> None:
    """SQLite then makes it anew from the journal. It is mapped, so reading past its end would kill."""
    with Path(path).open("r+b") as file:
        file.truncate(size)
        file.write(bytes(_INDEX_HEADER_BYTES))


def _version(connection: sqlite3.Connection) -> int:
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if not 0 <= version <= _LAST_VERSION:
        raise DamageError("its version is none that crainic writes")
    if version > VERSION:
        raise _LaterVersionError(
            tr(
                "it has version {version}, and this crainic reads {supported}",
                version=version,
                supported=VERSION,
            )
        )
    return version


def _copy(source: sqlite3.Connection, target: sqlite3.Connection) -> None:
    def give_up_if_locked(status: int, _remaining: int, _total: int) -> None:
        if status in _LOCKED:  # `backup` would wait for ever.
            error = sqlite3.OperationalError("database is locked")
            error.sqlite_errorcode = status
            raise error

    source.backup(target, progress=give_up_if_locked)
