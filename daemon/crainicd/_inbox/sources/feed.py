"""Keeps one source watched and scanned, through every fault, and records what it finds."""

import asyncio
import json
import logging
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crainicd._config import SourceConfig
from crainicd._inbox.ledger import Entry, Ledger
from crainicd._inbox.message import Stored
from crainicd._inbox.sources.base import Batch, Change, Found, GoneError, Source, digest

if TYPE_CHECKING:
    from crainicd._bus.modem import Sms
    from crainicd._inbox.sources.watch import Watch

# A scan now and then finds what no event told of, as on a network mount. A costly scan is rarer.
_RESCAN_SECONDS = 60.0
_RESCAN_COST_FACTOR = 5000
_FIRST_RETRY, _LAST_RETRY = 0.5, 30.0
_UNWATCHED_SECONDS = 5.0

log = logging.getLogger(__name__)


async def wait_for(event: asyncio.Event, seconds: float | None) -> None:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()
    event.clear()


class Feed(ABC):
    """`deliver` is given the new messages after each look at the source, even if there are none."""

    def __init__(
        self, config: SourceConfig, ledger: Ledger, deliver: Callable[[str, list[Entry]], None]
    ) -> None:
        self.config, self.identity = config, config.identity
        self.kind: str = config.kind
        self.state = "starting"
        self._ledger, self._deliver = ledger, deliver
        self._loop = asyncio.get_running_loop()
        # A thread of its own, so that a slow disk or a long scan holds up no other source.
        self._thread = ThreadPoolExecutor(1, "source")
        self._task = asyncio.create_task(self._run())

    @abstractmethod
    async def _run(self) -> None: ...

    @abstractmethod
    def fetch(self, entry: Entry, where: str) -> Stored:
        """Blocks, and raises as `Source.fetch` does."""

    @abstractmethod
    def rescan(self) -> None: ...

    def reconfigure(self, config: SourceConfig) -> None:
        self.config = config
        self.rescan()

    async def close(self) -> None:
        self._task.cancel()
        await asyncio.wait([self._task])
        await self._in_thread(self._release)
        self._thread.shutdown(wait=False)

    def _release(self) -> None:  # noqa: B027
        pass

    def _in_thread(self, work: Callable[..., Any], *arguments: object) -> "asyncio.Future[Any]":
        return self._loop.run_in_executor(self._thread, work, *arguments)

    def _report(self, state: str) -> None:
        if state != self.state:
            log.log(logging.INFO if state == "ok" else logging.WARNING, "%s: %s", self.config, state)
        self.state = state


class FileFeed(Feed):
    def __init__(
        self, config: SourceConfig, ledger: Ledger, deliver: Callable[[str, list[Entry]], None]
    ) -> None:
        super().__init__(config, ledger, deliver)
        self._source: Source | None = None
        self._resolved = config
        self._watch: Watch | None = None
        self._watched: tuple[object, ...] = ()
        self._wake = asyncio.Event()
        self._changes: dict[str, Change] = {}
        self._scan_at = 0.0
        self._scan_cost = 0.0

    def fetch(self, entry: Entry, where: str) -> Stored:
        if self._source is None:
            raise FileNotFoundError
        try:
            return self._source.fetch(where)
        except (ValueError, TypeError):
            raise GoneError from None  # It was recorded when the path was another kind of source.
        except GoneError:
            self._post(self._wake.set)
            raise

    def rescan(self) -> None:
        self._scan_at = 0.0
        self._wake.set()

    async def _run(self) -> None:
        retry = _FIRST_RETRY
        while True:
            changes, self._changes = self._changes, {}
            if everything := time.monotonic() >= self._scan_at or self.state != "ok":
                self._scan_at = float("inf")
            try:
                entries, again_in = await self._in_thread(self._step, changes, everything)
            except Exception as error:
                self._report(_described(error))
                await wait_for(self._wake, retry)
                retry = min(2 * retry, _LAST_RETRY)
                continue
            retry = _FIRST_RETRY
            self._report("ok")
            self._deliver(self.identity, entries)
            if everything:
                period = max(_RESCAN_SECONDS, _RESCAN_COST_FACTOR * self._scan_cost)
                watched = self._watch is not None and self._watch.working
                self._scan_at = min(
                    self._scan_at, time.monotonic() + (period if watched else _UNWATCHED_SECONDS)
                )
            until_scan = self._scan_at - time.monotonic()
            await wait_for(self._wake, until_scan if again_in is None else min(again_in, until_scan))

    def _step(self, changes: dict[str, Change], everything: bool) -> tuple[list[Entry], float | None]:
        source = self._open() if everything or self._source is None else self._source
        began = time.thread_time()
        batch = source.step(changes, everything)
        if everything:
            self._scan_cost = time.thread_time() - began
        return self._ledger.record(self.identity, batch), batch.again_in

    def _open(self) -> Source:
        """The watch starts before the scan, so that nothing falls between the two."""
        from crainicd._inbox.sources.discovery import resolve

        try:
            found = resolve(self.config)
        except OSError:
            self._watch_anew(Path(self.config.identity), recursive=False)
            found = resolve(self.config)
        assert found.path
        if self._source is None or found != self._resolved:
            self._source, self._resolved = _source_for(found, self.identity, self._ledger), found
        self.kind = found.kind
        if self._watch_anew(found.path, self._source.recursive) and resolve(self.config) != found:
            self._post(self.rescan)
        return self._source

    def _watch_anew(self, path: Path, recursive: bool) -> bool:
        from crainicd._inbox.sources.watch import Watch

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
        self.rescan()
        if self.kind != "maildir":
            # A new folder may be about to become a Maildir, which a flat watch does not see.
            self._loop.call_later(1, self.rescan)


class ModemFeed(Feed):
    """Other programs delete an SMS from the modem as soon as they have it, so the ledger keeps its text."""

    def fetch(self, entry: Entry, where: str) -> Stored:
        if entry.text is None:
            raise GoneError
        sender, text, is_binary = json.loads(entry.text)
        return Stored("modem", (text.encode(),), sender, "binary" if is_binary else None)

    def rescan(self) -> None:
        pass

    async def _run(self) -> None:
        from crainicd._bus.modem import follow_modems

        await follow_modems(self._on_messages, self._report)

    async def _on_messages(self, messages: "list[Sms]") -> None:
        batch = Batch()
        for sms in messages:
            # ModemManager gives stored messages new paths when it restarts.
            key = digest(sms.number, sms.timestamp, sms.text, sms.data)
            text = json.dumps([sms.number, sms.text, bool(sms.data and not sms.text)])
            batch.found.append(Found(key, key, sms=True, sent=_time(sms.timestamp), text=text))
        self._deliver(self.identity, await self._in_thread(self._ledger.record, self.identity, batch))


def _source_for(config: SourceConfig, identity: str, ledger: Ledger) -> Source:
    from crainicd._inbox.sources.maildir import Maildir
    from crainicd._inbox.sources.mbox import Mbox
    from crainicd._inbox.sources.spool import Spool

    assert config.path
    if config.kind == "maildir":
        return Maildir(config.path, identity, ledger, config.skip)
    if config.kind == "mbox":
        return Mbox(config.path, identity, ledger)
    return Spool(config.path, identity, ledger, config.kind)


def _described(error: Exception) -> str:
    from crainicd._inbox.sources.discovery import describe

    return describe(error) if isinstance(error, OSError) else f"cannot be scanned ({type(error).__name__})"


def _time(timestamp: str) -> float | None:
    try:
        return datetime.fromisoformat(timestamp).timestamp()
    except (ValueError, OverflowError):
        return None
