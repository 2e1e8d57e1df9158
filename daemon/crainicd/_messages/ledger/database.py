"""A SQLite file that never stops the daemon: damage sets it aside, and a full disk moves it to memory."""

import logging
import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from itertools import count
from pathlib import Path
from typing import TypeVar

from crainic._core.translation import tr

RETRY_SECONDS = 30.0
_DAMAGE = {sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR}

T = TypeVar("T")
log = logging.getLogger(__name__)


class _OtherVersionError(Exception):
    pass


class Database:
    """Any thread may use it. The file is opened on first use."""

    def __init__(self, path: Path, schema: str, version: int, emptied: Callable[[], None]) -> None:
        self.path = path
        self.problem: str | None = None
        self._schema, self._version, self._emptied = schema, version, emptied
        self._lock = threading.Lock()
        self._connection: sqlite3.Connection | None = None
        self._save_at: float | None = None
        """When to try the disk again, while a whole copy is in memory."""

    def run(self, work: Callable[[sqlite3.Connection], T]) -> T:
        """In one transaction, which is tried again if the file fails."""
        with self._lock:
            self._connection = self._connection or self._open()
            try:
                with self._connection:
                    result = work(self._connection)
            except sqlite3.DatabaseError as error:
                self._connection = self._recover(error, self._connection)
                with self._connection:
                    result = work(self._connection)
            if self._save_at is not None and time.monotonic() >= self._save_at:
                self._save()
            return result

    def close(self) -> None:
        with self._lock:
            if self._save_at is not None:
                self._save()
            if self._connection:
                self._connection.close()
            self._connection = None

    def _open(self) -> sqlite3.Connection:
        try:
            return self._connect()
        except (sqlite3.DatabaseError, OSError, _OtherVersionError) as error:
            return self._recover(error, None)

    def _connect(self, *, exclusive: bool = False) -> sqlite3.Connection:
        self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self.path.exists():
            self.path.touch(0o600)
        if self.path.stat().st_mode & 0o077:
            self.path.chmod(0o600)
        connection = sqlite3.connect(self.path, timeout=2, check_same_thread=False)
        try:
            if exclusive:
                connection.execute("PRAGMA locking_mode = EXCLUSIVE")
            version = connection.execute("PRAGMA user_version").fetchone()[0]
            if version not in (0, self._version):
                raise _OtherVersionError(
                    tr(
                        "it has version {version}, and this crainic reads {supported}",
                        version=version,
                        supported=self._version,
                    )
                )
            # A commit is then safe from SIGKILL without waiting for the disk.
            connection.executescript("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL")
            connection.execute("PRAGMA secure_delete = ON")
            # The system caches the file anyway, and SQLite's own cache would grow with it.
            connection.execute("PRAGMA cache_size = -256")
            if not version:
                self._create(connection)
        except BaseException:
            connection.close()
            raise
        return connection

    def _create(self, connection: sqlite3.Connection) -> None:
        connection.executescript(f"BEGIN; {self._schema} PRAGMA user_version = {self._version}; COMMIT;")

    def _recover(self, error: Exception, failed: sqlite3.Connection | None) -> sqlite3.Connection:
        if getattr(error, "sqlite_errorcode", 0) & 0xFF not in _DAMAGE:
            return self._in_memory(error, failed)
        if failed:
            failed.close()
        self._emptied()
        try:
            aside = self._set_aside()
            log.warning("the ledger is damaged (%s); it is kept as %s, and a new one begins", error, aside)
            return self._connect()
        except (sqlite3.DatabaseError, OSError) as again:
            return self._in_memory(again, None)

    def _set_aside(self) -> Path:
        names = (self.path.with_name(f"{self.path.name}.damaged-{number}") for number in count(1))
        aside = next(name for name in names if not name.exists())
        for suffix in ("-wal", "-shm"):
            with suppress(FileNotFoundError):
                Path(f"{self.path}{suffix}").rename(f"{aside}{suffix}")
        return self.path.rename(aside)

    def _in_memory(self, error: Exception, failed: sqlite3.Connection | None) -> sqlite3.Connection:
        memory = sqlite3.connect(":memory:", check_same_thread=False)
        try:
            # With no room for its shared index, the file can still be read alone.
            with closing(failed or self._connect(exclusive=True)) as disk:
                _copy(disk, memory)
            whole = True
        except (sqlite3.DatabaseError, OSError, _OtherVersionError):
            self._create(memory)
            self._emptied()
            # A ledger that could not be read is never overwritten.
            whole = not self._size()
        self._save_at = time.monotonic() + RETRY_SECONDS if whole else None
        cause = getattr(error, "strerror", None) or error
        self.problem = tr(
            "in memory only, so messages may be repeated after a restart: {cause}", cause=tr(str(cause))
        )
        log.warning("the ledger %s is %s", self.path, self.problem)
        return memory

    def _size(self) -> int:
        try:
            return self.path.stat().st_size
        except OSError:
            return 0

    def _save(self) -> None:
        assert self._connection
        self._save_at = time.monotonic() + RETRY_SECONDS
        with suppress(sqlite3.DatabaseError, OSError, _OtherVersionError):
            with closing(self._connect()) as disk:
                _copy(self._connection, disk)
            saved = self._connect()
            self._connection.close()
            self._connection, self._save_at, self.problem = saved, None, None
            log.info("the ledger is on disk again")


def _copy(source: sqlite3.Connection, target: sqlite3.Connection) -> None:
    def give_up_if_locked(status: int, _remaining: int, _total: int) -> None:
        if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):  # `backup` would wait for ever.
            raise sqlite3.OperationalError("database is locked")

    source.backup(target, progress=give_up_if_locked)
