"""An account as a source: its watchers, its state, and how far each folder has been looked at."""

import asyncio
import errno
import json
from concurrent.futures import CancelledError
from contextlib import closing, suppress
from functools import partial

from crainicd._common.threads import in_thread, wait_for
from crainicd._common.wording import say
from crainicd._config import ImapConfig
from crainicd._messages.message import Stored
from crainicd._messages.records import Batch
from crainicd._messages.sources.imap.download import Abridged, ask, whole
from crainicd._messages.sources.imap.faults import AccountError, NoFolderError, explained
from crainicd._messages.sources.imap.folder import UNKNOWN, Folder, Place, Position, Step
from crainicd._messages.sources.imap.gate import Gate, now
from crainicd._messages.sources.imap.shelf import Shelf
from crainicd._messages.sources.imap.watcher import Watcher
from crainicd._messages.sources.source import GoneError, Memory, Sink

MAX_CONNECTIONS = 5
"""Servers allow a user about ten, for all their programs. The last one polls the remaining folders."""
KEPT_PLACES = 5000
"""The ledger forgets where a folder's earlier mails are, unless they are unheard."""
CURSOR_VERSION = 1

# No other message is read while a fetch waits, so each case has its own patience, in seconds.
_FOR_BYTES, _FOR_FLAGS, _FOR_FLAGS_AGAIN = 5.0, 1.5, 0.05
_FRESH_SECONDS, _STILL_READING_SECONDS = 0.05, 60.0


class ImapSource:
    kind = "imap"

    def __init__(self, config: ImapConfig, memory: Memory) -> None:
        self._config, self._identity, self._memory = config, config.identity, memory
        self._loop = asyncio.get_running_loop()
        self._restart = asyncio.Event()
        self._recording = asyncio.Lock()
        self._shelf, self._gate = Shelf(), Gate(config)
        self._watchers: list[Watcher] = []
        self._positions: dict[str, Position] = {}
        self._faults: dict[Watcher, AccountError | None] = {}

    async def run(self, sink: Sink) -> None:
        while True:
            self._restart.clear()
            async with self._recording:
                stored = _positions(await in_thread(lambda: self._memory.cursor(self._identity)))
            if stored is None:
                stored = dict.fromkeys(self._config.folders, Position(UNKNOWN, 0, 0))
            # If the ledger has lost its records, the unread mails are looked at again.
            earlier = {name: at._replace(validity=UNKNOWN) for name, at in self._positions.items()}
            self._positions = earlier | stored
            self._start_watchers(sink)
            try:
                await wait_for(self._restart, None)
            finally:
                stopped, self._watchers = self._watchers, []
                for watcher in stopped:
                    watcher.stop()

    def reconfigure(self, config: ImapConfig) -> None:
        """A refused password gets one more try, too."""
        self._config = config
        self._restart.set()

    def fetch(self, where: str) -> Stored:
        place = self._place(where)
        copy = self._shelf.get(place)
        age = now() - copy.checked if copy else 0
        if copy and age < _FRESH_SECONDS and not copy.was_read:
            stored = copy.stored
        elif copy:
            # The flags matter when a mail has waited, and hardly for a step back or forward in it.
            is_open = copy.was_read and age < _STILL_READING_SECONDS
            try:
                stored = self._ask(place, _FOR_FLAGS_AGAIN if is_open else _FOR_FLAGS)
            except OSError:
                stored = copy.stored
        else:
            try:
                stored = self._ask(place, _FOR_BYTES)
            except OSError:
                self._watcher(place).look_soon()
                raise
        if copy := self._shelf.get(place):
            copy.was_read = True
        return stored

    def fetch_whole(self, where: str) -> Stored:
        """On a connection of its own, so that new mail does not wait for a long download."""
        place = self._place(where)
        if (copy := self._shelf.get(place)) and not isinstance(copy.stored, Abridged):
            return copy.stored
        try:
            with explained(self._config), closing(self._gate.enter()) as connection:
                if connection.examine(place.folder).validity != place.validity:
                    raise GoneError
                size = ask(connection, place.uid, "RFC822.SIZE").get(b"RFC822.SIZE") or 0
                return whole(connection, place.uid, size)
        except NoFolderError:
            raise GoneError from None
        except AccountError as error:
            raise OSError(errno.EHOSTUNREACH, str(error)) from error

    def _place(self, where: str) -> Place:
        if (place := Place.of(where)).folder not in self._config.folders:
            raise GoneError
        return place

    def _ask(self, place: Place, seconds: float) -> Stored:
        return self._watcher(place).fetch(place, seconds)

    def _watcher(self, place: Place) -> Watcher:
        for watcher in self._watchers:
            if place.folder in watcher.folders:
                return watcher
        raise ConnectionError

    def _start_watchers(self, sink: Sink) -> None:
        config = self._config
        folders = [Folder(name, self._positions.get(name)) for name in dict.fromkeys(config.folders)]
        alone, rest = folders[: MAX_CONNECTIONS - 1], folders[MAX_CONNECTIONS - 1 :]
        groups = [[folder] for folder in alone] + ([rest] if rest else [])

        def record(folder: Folder, step: Step) -> None:
            lost = self._outdated(folder, step.position)
            work = self._record(sink, watchers, folder.name, step, lost)
            try:
                recorded = asyncio.run_coroutine_threadsafe(work, self._loop)
            except RuntimeError:  # The loop has closed.
                work.close()
                raise CancelledError from None
            recorded.result()

        def report(watcher: Watcher, fault: AccountError | None) -> None:
            with suppress(RuntimeError):
                self._loop.call_soon_threadsafe(self._report, sink, watcher, fault)

        waiting = partial(self._memory.waiting, self._identity)
        self._gate, self._faults = Gate(config), {}
        watchers = [
            Watcher(config, group, self._gate, self._shelf, waiting, record, report) for group in groups
        ]
        self._watchers = watchers
        for watcher in watchers:
            watcher.start()

    async def _record(
        self, sink: Sink, watchers: list[Watcher], folder: str, step: Step, lost: set[str]
    ) -> None:
        """The position is recorded with the mails that it passes, so a kill loses none."""
        async with self._recording:
            if watchers is not self._watchers:
                raise asyncio.CancelledError
            positions = self._positions | ({folder: step.position} if step.position else {})
            cursor = json.dumps({"version": CURSOR_VERSION, "folders": positions}) if step.position else None
            await sink.deliver(Batch(step.found, lost, cursor, withdrawn=step.withdrawn))
            self._positions = positions

    def _outdated(self, folder: Folder, new: Position | None) -> set[str]:
        old = folder.position
        if not (old and new) or (old.validity, old.next_uid // 100) == (new.validity, new.next_uid // 100):
            return set()
        places = [
            place
            for place in map(Place.of, self._memory.names(self._identity))
            if place.folder == folder.name
        ]
        kept = sorted(place for place in places if place.validity == new.validity)[-KEPT_PLACES:]
        return set(map(str, set(places).difference(kept)))

    def _report(self, sink: Sink, watcher: Watcher, fault: AccountError | None) -> None:
        if watcher not in self._watchers:
            return
        self._faults[watcher] = fault
        if faults := [each for each in self._faults.values() if each]:
            # A missing folder must not hide a fault that stops the others.
            worst = min(faults, key=lambda each: (isinstance(each, NoFolderError), not each.notice))
            sink.report(str(worst), worst.notice and say(f"account {worst.notice}", account=self._config))
        elif len(self._faults) == len(self._watchers):
            sink.report("ok")


def _positions(cursor: str | None) -> dict[str, Position] | None:
    """None if there was one, but it is damaged."""
    if cursor is None:
        return {}
    try:
        return {name: Position(*values) for name, values in json.loads(cursor)["folders"].items()}
    except (ValueError, TypeError, KeyError, AttributeError):
        return None
