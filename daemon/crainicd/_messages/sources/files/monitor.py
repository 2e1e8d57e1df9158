"""Keeps one path watched and scanned, through every fault."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from crainic._core.translation import tr
from crainicd._common.threads import wait_for
from crainicd._config import FileSourceConfig
from crainicd._messages.message import Stored
from crainicd._messages.records import Batch
from crainicd._messages.sources.files.discovery import describe, resolve
from crainicd._messages.sources.files.maildir import Maildir
from crainicd._messages.sources.files.mbox import Mbox
from crainicd._messages.sources.files.reader import Change, FileReader
from crainicd._messages.sources.files.spool import Spool
from crainicd._messages.sources.source import GoneError, Memory, Sink

if TYPE_CHECKING:
    from crainicd._messages.sources.files.watch import Watch

# A scan now and then finds what no event told of, as on a network mount. A costly scan is rarer.
_RESCAN_SECONDS = 60.0
_RESCAN_COST_FACTOR = 5000
_FIRST_RETRY, _LAST_RETRY = 0.5, 30.0
_UNWATCHED_SECONDS = 5.0
STUCK_SECONDS = 60.0


class FileSource:
    def __init__(self, config: FileSourceConfig, memory: Memory) -> None:
        self.kind: str = config.kind
        self._config, self._identity, self._memory = config, config.identity, memory
        self._loop = asyncio.get_running_loop()
        # A thread of its own, so that a slow disk or a long scan holds up no other source.
        self._thread = ThreadPoolExecutor(1, "source")
        self._reader: FileReader | None = None
        self._resolved = config
        self._watch: Watch | None = None
        self._watched: tuple[object, ...] = ()
        self._wake = asyncio.Event()
        self._changes: dict[str, Change] = {}
        self._scan_at = 0.0
        self._scan_cost = 0.0

    def fetch(self, where: str) -> Stored:
        if self._reader is None:
            raise FileNotFoundError
        try:
            return self._reader.fetch(where)
        except (ValueError, TypeError):
            raise GoneError from None  # It was recorded when the path was another kind of source.
        except GoneError:
            self._post(self._wake.set)
            raise

    def reconfigure(self, config: FileSourceConfig) -> None:
        self._config = config
        self._rescan()

    def _rescan(self) -> None:
        self._scan_at = 0.0
        self._wake.set()

    async def run(self, sink: Sink) -> None:
        try:
            await self._follow(sink)
        finally:
            await self._loop.run_in_executor(self._thread, self._release)
            self._thread.shutdown(wait=False)

    async def _follow(self, sink: Sink) -> None:
        retry = _FIRST_RETRY
        while True:
            changes, self._changes = self._changes, {}
            if everything := time.monotonic() >= self._scan_at:
                self._scan_at = float("inf")
            try:
                batch = await self._look(sink, changes, everything)
                await sink.deliver(batch)
            except Exception as error:
                sink.report(_described(error))
                self._scan_at = 0.0
                await wait_for(self._wake, retry)
                retry = min(2 * retry, _LAST_RETRY)
                continue
            retry = _FIRST_RETRY
            sink.report("ok")
            if everything:
                period = max(_RESCAN_SECONDS, _RESCAN_COST_FACTOR * self._scan_cost)
                watched = self._watch is not None and self._watch.working
                self._scan_at = min(
                    self._scan_at, time.monotonic() + (period if watched else _UNWATCHED_SECONDS)
                )
            until_scan = self._scan_at - time.monotonic()
            await wait_for(
                self._wake, until_scan if batch.again_in is None else min(batch.again_in, until_scan)
            )

    async def _look(self, sink: Sink, changes: dict[str, Change], everything: bool) -> Batch:
        stuck = tr("its disk does not answer; check the mount or the network")
        alarm = self._loop.call_later(STUCK_SECONDS, sink.report, stuck)
        try:
            return await self._loop.run_in_executor(self._thread, self._step, changes, everything)
        finally:
            alarm.cancel()

    def _step(self, changes: dict[str, Change], everything: bool) -> Batch:
        reader = self._open() if everything or self._reader is None else self._reader
        began = time.thread_time()
        batch = reader.step(changes, everything)
        if everything:
            self._scan_cost = time.thread_time() - began
        return batch

    def _open(self) -> FileReader:
        """The watch starts before the scan, so that nothing falls between the two."""
        try:
            found = resolve(self._config)
        except OSError:
            self._watch_anew(Path(self._config.identity), recursive=False)
            found = resolve(self._config)
        if self._reader is None or found != self._resolved:
            self._reader, self._resolved = _reader_for(found, self._identity, self._memory), found
        self.kind = found.kind
        if self._watch_anew(found.path, self._reader.recursive) and resolve(self._config) != found:
            self._post(self._rescan)
        return self._reader

    def _watch_anew(self, path: Path, recursive: bool) -> bool:
        from crainicd._messages.sources.files.watch import Watch

        folder = next(place for place in (path, *path.parents) if place.is_dir()).stat()
        watched = (path, recursive, folder.st_dev, folder.st_ino)
        if self._watch and self._watch.working and not self._watch.stale and watched == self._watched:
            return False
        self._release()
        self._watched = watched
        with suppress(OSError):  # Past the system's limit of watches, scans alone must do.
            self._watch = Watch(
                path,
                recursive,
                changed=lambda file, change: self._post(self._on_change, file, change),
                upset=lambda: self._post(self._on_upset),
            )
        return True

    def _release(self) -> None:
        watch, self._watch = self._watch, None
        if watch:
            watch.close()

    def _post(self, callback: Callable[..., None], *arguments: object) -> None:
        with suppress(RuntimeError):  # The loop has closed.
            self._loop.call_soon_threadsafe(callback, *arguments)

    def _on_change(self, path: str, change: Change) -> None:
        if change is not Change.TOUCHED or path not in self._changes:
            self._changes[path] = change
        self._wake.set()

    def _on_upset(self) -> None:
        self._rescan()
        if self.kind != "maildir":
            # A new folder may be about to become a Maildir, which a flat watch does not see.
            self._loop.call_later(1, self._rescan)


def _reader_for(config: FileSourceConfig, identity: str, memory: Memory) -> FileReader:
    if config.kind == "maildir":
        return Maildir(config.path, identity, memory, config.skip)
    if config.kind == "mbox":
        return Mbox(config.path, identity, memory)
    return Spool(config.path, identity, memory, config.kind)


def _described(error: Exception) -> str:
    return (
        describe(error)
        if isinstance(error, OSError)
        else tr("cannot be scanned ({kind})", kind=type(error).__name__)
    )
