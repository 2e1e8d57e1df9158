"""A thread that keeps one connection alive, waits on it for new mail, and fetches mails on request."""

import select
import socket
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Future
from contextlib import closing, suppress

from crainicd._common.errors import explain_in_log
from crainicd._config import ImapConfig
from crainicd._messages.message import Stored
from crainicd._messages.sources.imap.connection import Connection
from crainicd._messages.sources.imap.faults import AccountError, NoFolderError, explained
from crainicd._messages.sources.imap.folder import UNKNOWN, Folder, Place, Position, Step
from crainicd._messages.sources.imap.gate import Gate, now
from crainicd._messages.sources.imap.shelf import Shelf
from crainicd._messages.sources.source import GoneError

# No wait is longer, since the kernel's timers stand still while the machine is suspended.
NAP_SECONDS = 5.0

_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 60.0
_SOUND_AFTER_SECONDS = 10.0
_SHORTEST_SUSPEND = 2.0
_FALSE_ALARMS = 3


class _StoppedError(Exception):
    pass


class _SuspendedError(Exception):
    """The server has probably forgotten the connection, and would let us wait for its timeout."""


def seconds_suspended() -> float:
    return now() - time.monotonic()


class Watcher:
    """With one folder and IDLE it is told of new mail. It looks every `poll_seconds` in any case.

    `waiting` gives the places of the unheard mails. `record` returns when a step is in the ledger. `report`
    is given a fault, or None when all is well.
    """

    def __init__(
        self,
        config: ImapConfig,
        folders: Sequence[Folder],
        gate: Gate,
        shelf: Shelf,
        waiting: Callable[[], set[str]],
        record: Callable[[Folder, Step], None],
        report: Callable[["Watcher", AccountError | None], None],
    ) -> None:
        self.folders = {folder.name: folder for folder in folders}
        self.is_down = False
        self._config, self._gate, self._shelf = config, gate, shelf
        self._waiting, self._record, self._report = waiting, record, report
        self._lock = threading.Lock()
        self._requests: dict[Place, tuple[float, Future[Stored]]] = {}
        self._connection: Connection | None = None
        self._bell, self._ringer = socket.socketpair()
        self._ringer.setblocking(False)
        self._stopped = self._owes_look = False
        self._pause = _FIRST_PAUSE
        self._suspended = seconds_suspended()

    def start(self) -> None:
        threading.Thread(target=self._run, name="imap", daemon=True).start()

    def stop(self) -> None:
        """It does not wait for the thread, which records and reports nothing more."""
        self._stopped = True
        self._ring()
        if connection := self._connection:
            connection.interrupt()

    def fetch(self, place: Place, seconds: float) -> Stored:
        """From another thread. A server that is slow with one request gets no more time for the next.

        Raises `GoneError` or `TimeoutError`. A mail that comes too late is put on the shelf.
        """
        with self._lock:
            answer = self._requests.setdefault(place, (now(), Future()))[1]
            deadline = next(iter(self._requests.values()))[0] + seconds
        self._ring()
        return answer.result(0 if self.is_down else max(deadline - now(), 0))

    def look_soon(self) -> None:
        """After a look, the inbox tries again the mails that were out of reach."""
        self._owes_look = True
        self._ring()

    def _run(self) -> None:
        with self._bell, self._ringer, suppress(_StoppedError, CancelledError):
            while not self._stopped:
                try:
                    self._attempt()
                except _SuspendedError:
                    self._gate.hurry()
                    self._pause = _FIRST_PAUSE

    def _attempt(self) -> None:
        began, self._connection = now(), None
        try:
            with explained(self._config), closing(self._enter()) as self._connection:
                self.is_down = False
                self._follow(self._connection)
        except (_StoppedError, _SuspendedError, CancelledError):
            raise
        except Exception as error:
            fault = error if isinstance(error, AccountError) else AccountError(explain_in_log(error))
        if self._connection is None:
            self._fail(fault)
            until = self._gate.opens_at
        else:
            if now() - began > _SOUND_AFTER_SECONDS:
                self._pause = _FIRST_PAUSE
            # Servers and routers drop connections all the time. It is a fault only if it goes on.
            if self._pause > 4 * _FIRST_PAUSE:
                self._fail(fault)
            until, self._pause = now() + self._pause, min(2 * self._pause, _LONGEST_PAUSE)
        while now() < until:
            self._nap(until)

    def _enter(self) -> Connection:
        try:
            return self._gate.enter()
        except AccountError:
            for folder in self.folders.values():
                self._begin_unseen(folder)
            raise

    def _fail(self, fault: AccountError) -> None:
        self.is_down = True
        self._report(self, fault)

    def _follow(self, connection: Connection) -> None:
        due, false_alarms = 0.0, 0
        while not self._stopped:
            if now() >= due:
                self._look_at_all(connection)
                due, false_alarms = now() + self._config.poll_seconds, 0
            else:
                has_news, has_changes = connection.has_news, connection.has_changes
                connection.forget_notices()
                folder = self.folders.get(connection.folder or "")
                if folder and has_changes:
                    self._withdraw(connection, folder)
                if folder and has_news:
                    false_alarms = 0 if self._look(connection, folder, anew=False) else false_alarms + 1
            self._serve(connection)
            if self._owes_look:
                self._owes_look, due = False, min(due, now() + 1)
            if false_alarms > _FALSE_ALARMS:  # It may tell of the same mails each time it is asked to wait.
                self._nap(min(due, now() + 1))
            if connection.has_news or connection.has_changes or self._requests:
                continue
            if connection.can_idle and connection.folder and len(self.folders) == 1:
                self._idle(connection, due)
            else:
                self._nap(due)
        raise _StoppedError

    def _look_at_all(self, connection: Connection) -> None:
        missing = None
        for folder in self.folders.values():
            try:
                self._look(connection, folder, anew=True)
                self._withdraw(connection, folder)
            except NoFolderError as error:
                missing = missing or error
                self._begin_unseen(folder)
        self._report(self, missing)

    def _begin_unseen(self, folder: Folder) -> None:
        """What comes to a new folder from now on is news, however late it can first be opened."""
        if folder.position is None:
            self._record(folder, Step(position := Position(UNKNOWN, 0, int(time.time()))))
            folder.position = position

    def _look(self, connection: Connection, folder: Folder, *, anew: bool) -> bool:
        """Whether the folder has moved on."""
        before = folder.position
        for step in folder.look(connection, anew=anew):
            for place, stored in step.whole.items():
                self._shelf.put(place, stored)
            self._record(folder, step)
            if step.position:
                folder.position, self._pause = step.position, _FIRST_PAUSE
            self._serve(connection, folder)
        return folder.position != before

    def _withdraw(self, connection: Connection, folder: Folder) -> None:
        """A mail is checked again at its turn, but one of a burst is only counted."""
        if withdrawn := folder.put_away(connection, self._waiting()):
            self._record(folder, Step(withdrawn=withdrawn))

    def _serve(self, connection: Connection, only: Folder | None = None) -> None:
        """A request outlives a connection that fails."""
        with self._lock:
            places = [place for place in self._requests if only is None or place.folder == only.name]
        for place in places:
            copy = self._shelf.get(place)
            try:
                stored = self.folders[place.folder].read(connection, place, copy.stored if copy else None)
            except (GoneError, NoFolderError):
                self._shelf.remove(place)
                self._answer(place).set_exception(GoneError())
            else:
                self._shelf.put(place, stored)
                self._answer(place).set_result(stored)

    def _answer(self, place: Place) -> "Future[Stored]":
        with self._lock:
            return self._requests.pop(place)[1]

    def _idle(self, connection: Connection, until: float) -> None:
        connection.begin_idle()
        if not connection.can_idle:
            return
        while now() < until and not (self._requests or self._owes_look):
            if connection.has_news or connection.has_changes:
                break
            if connection.has_unread_notice or self._nap(until, connection):
                connection.read_notice()
        connection.end_idle()

    def _nap(self, until: float, connection: Connection | None = None) -> bool:
        """It may end early. True if the server has something to say."""
        waiting = select.poll()
        for each in (self._bell, connection) if connection else (self._bell,):
            waiting.register(each, select.POLLIN)
        ready = dict(waiting.poll(1000 * min(max(until - now(), 0), NAP_SECONDS)))
        if self._stopped:
            raise _StoppedError
        if ready.pop(self._bell.fileno(), None):
            self._bell.recv(4096)
        before, self._suspended = self._suspended, seconds_suspended()
        if self._suspended - before > _SHORTEST_SUSPEND:
            raise _SuspendedError
        return bool(ready)

    def _ring(self) -> None:
        with suppress(OSError):
            self._ringer.send(b"!")
