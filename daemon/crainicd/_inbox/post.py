"""The inbox's dealings with the disk: the feeds, the ledger and the scribe, each off the event loop."""

import asyncio
import logging
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from enum import Enum, auto
from typing import Any

from crainicd._config import MessagesConfig, SourceConfig, state_folder
from crainicd._config.schema import Disclosure
from crainicd._inbox.ledger import Entry, Ledger, Place, State
from crainicd._inbox.message import Script
from crainicd._inbox.scribe import Scribe
from crainicd._inbox.sources.base import GoneError
from crainicd._inbox.sources.feed import Feed, FileFeed, ModemFeed

# smstools renames a file after writing it, and the new name must be recorded before the old counts as lost.
_RENAME_SECONDS = 0.6

log = logging.getLogger(__name__)


class Absence(Enum):
    GONE = auto()
    SEEN = auto()
    OUT_OF_REACH = auto()


class Post:
    def __init__(self, deliver: Callable[[str, list[Entry]], None]) -> None:
        self.feeds: dict[str, Feed] = {}
        self._deliver = deliver
        self._loop = asyncio.get_running_loop()
        self._ledger = Ledger(state_folder() / "ledger.sqlite3", self._on_emptied)
        self._scribe = Scribe()
        self._writer = ThreadPoolExecutor(1, "ledger")
        self._reader = ThreadPoolExecutor(1, "scribe")

    async def load(self, sources: Sequence[SourceConfig], state: State, limit: int = -1) -> list[Entry]:
        identities = [source.identity for source in sources]
        return await self._write(self._ledger.entries, state, identities, limit) if sources else []

    async def follow(self, sources: Sequence[SourceConfig], settings: MessagesConfig) -> None:
        """Run a feed for each of these sources, and for no other."""
        wanted = {source.identity: source for source in sources}
        for identity, feed in list(self.feeds.items()):
            if identity not in wanted:
                await self.feeds.pop(identity).close()
            elif feed.config != wanted[identity]:
                feed.reconfigure(wanted[identity])
        if wanted and not self.feeds:
            self._reader.submit(self._scribe.warm_up, settings)
            self._writer.submit(self._ledger.prune)
        for identity in wanted.keys() - self.feeds.keys():
            source = wanted[identity]
            self.feeds[identity] = (FileFeed if source.path else ModemFeed)(
                source, self._ledger, self._deliver
            )
        self.feeds = {identity: self.feeds[identity] for identity in wanted}

    def disclosure(self, entry: Entry) -> Disclosure:
        feed = self.feeds.get(entry.source)
        return feed.config.read if feed else "chime"

    def mark(self, entries: Iterable[Entry], state: State) -> "asyncio.Future[None]":
        """Marks are written in order, whether or not they are awaited."""
        return self._write(self._ledger.mark, entries, state)

    async def script(self, entry: Entry, settings: MessagesConfig, *, as_new: bool) -> Script | Absence:
        """`as_new` passes over a mail that the user has meanwhile read elsewhere."""
        while True:
            places = await self._write(self._ledger.places, entry.key)
            result = await self._loop.run_in_executor(
                self._reader, self._script, entry, places, settings, as_new
            )
            if result is not Absence.GONE:
                return result
            if entry.sms and as_new:
                await asyncio.sleep(_RENAME_SECONDS)
            if await self._write(self._ledger.give_up, entry.key, places):
                return result

    def status(self) -> dict[str, Any]:
        sources = [
            {
                "kind": feed.kind,
                "path": feed.config.path and _printable(str(feed.config.path)),
                "state": feed.state,
            }
            for feed in self.feeds.values()
        ]
        return {"sources": sources, "ledger": self._ledger.database.problem or "ok"}

    async def close(self) -> None:
        await asyncio.gather(self._write(self._scribe.close), *(feed.close() for feed in self.feeds.values()))
        self.feeds = {}
        await self._write(self._ledger.database.close)
        self._reader.shutdown(wait=False, cancel_futures=True)
        self._writer.shutdown(wait=False)

    def _script(
        self, entry: Entry, places: list[Place], settings: MessagesConfig, as_new: bool
    ) -> Script | Absence:
        absence = Absence.GONE
        for source, where in [(entry.source, "")] if entry.text else places:
            if feed := self.feeds.get(source):
                try:
                    stored = feed.fetch(entry, where)
                    return Absence.SEEN if stored.seen and as_new else self._scribe.write(stored, settings)
                except GoneError:
                    continue
                except OSError as error:
                    log.debug("%s: a message is out of reach: %s", feed.config, error.strerror)
                    absence = Absence.OUT_OF_REACH
        return absence

    def _write(self, work: Callable[..., Any], *arguments: object) -> "asyncio.Future[Any]":
        return asyncio.shield(self._loop.run_in_executor(self._writer, work, *arguments))

    def _on_emptied(self) -> None:
        for feed in list(self.feeds.values()):
            self._loop.call_soon_threadsafe(feed.rescan)


def _printable(path: str) -> str:
    return path.encode(errors="replace").decode()
