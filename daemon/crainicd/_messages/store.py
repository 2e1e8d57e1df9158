"""The inbox's dealings with the disk: the sources, the ledger and the parser, each off the event loop."""

import asyncio
import logging
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from crainicd._common.health import OK, STARTING, Health
from crainicd._common.supervision import supervise
from crainicd._common.threads import in_thread
from crainicd._common.wording import say
from crainicd._config import MessagesConfig, SourceConfig, state_folder
from crainicd._messages.ledger import Ledger, Place
from crainicd._messages.message import Script, Stored
from crainicd._messages.parser_process import ParserProcess
from crainicd._messages.records import Absence, Batch, Entry, Found, State
from crainicd._messages.sources.running import RunningSource, title_of
from crainicd._messages.sources.source import GoneError

# smstools renames a file after writing it, and the new name must be recorded before the old counts as lost.
_RENAME_SECONDS = 0.6
TEND_SECONDS = 5.0
TEST_SOURCE = "doctor"

log = logging.getLogger(__name__)


class Store:
    def __init__(
        self, deliver: Callable[[list[Entry]], None], withdraw: Callable[[list[Entry]], None], health: Health
    ) -> None:
        """`deliver` is given the new messages after each look at a source, even if there are none."""
        self.sources: dict[str, RunningSource] = {}
        self._deliver, self._withdraw, self._health = deliver, withdraw, health
        self._loop = asyncio.get_running_loop()
        self._ledger = Ledger(state_folder() / "ledger.sqlite3", self._look_again)
        self._parser = ParserProcess()
        self._writer = ThreadPoolExecutor(1, "ledger")
        self._reader = ThreadPoolExecutor(1, "parser")
        self._kinds: set[str] = set()
        self.part = self._ledger.database.part
        self._tending = asyncio.create_task(supervise(self.part, self._tend))

    async def load(self, sources: Sequence[SourceConfig], state: State, limit: int = -1) -> list[Entry]:
        identities = [source.identity for source in sources]
        return await self._write(self._ledger.entries, state, identities, limit) if sources else []

    async def follow(self, configs: Sequence[SourceConfig], settings: MessagesConfig) -> None:
        """Run these sources, and no other."""
        wanted = {config.identity: config for config in configs}
        for identity, running in list(self.sources.items()):
            if identity not in wanted:
                self._health.remove(self.sources.pop(identity).part)
                await running.close()
            elif running.config != wanted[identity] or running.part.state not in (OK, STARTING):
                running.reconfigure(wanted[identity])
        if wanted and not self.sources:
            self._reader.submit(self._parser.warm_up, settings)
        self._kinds = {config.kind for config in configs}
        self.sources = {
            identity: self.sources.get(identity) or self._start(config) for identity, config in wanted.items()
        }

    async def note_configured(self, configs: Sequence[SourceConfig]) -> None:
        """A configuration that was cut short or deleted is valid, and would end the reading in silence."""
        titles = {config.identity: title_of(config) for config in configs}
        for title in await self._write(self._ledger.note_sources, titles):
            self.part.mention(say("source_dropped", part=title))

    async def record_test(self) -> None:
        key = f"test-{time.time_ns()}"
        found = Found(key, key, sms=True, text=say("test_message"), fleeting=True, read="all", urgent=True)
        await self._record(TEST_SOURCE, Batch([found]))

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

    async def stored(self, entry: Entry) -> Stored | Absence:
        """All of its bytes, for reading an attachment. New messages do not wait for a long download."""
        places = await self._write(self._ledger.places, entry.key)
        return await in_thread(lambda: self._stored(entry, places, whole=True))

    def status(self) -> dict[str, Any]:
        sources = [running.status() for running in self.sources.values()]
        return {"sources": sources, "ledger": self._ledger.database.problem or "ok"}

    async def close(self) -> None:
        self._tending.cancel()
        await asyncio.gather(
            self._write(self._parser.close), *(each.close() for each in self.sources.values())
        )
        self.sources = {}
        await self._write(self._ledger.database.close)
        self._reader.shutdown(wait=False, cancel_futures=True)
        self._writer.shutdown(wait=False)

    def _start(self, config: SourceConfig) -> RunningSource:
        running = RunningSource(config, self._ledger, self._record, lambda kind: kind in self._kinds)
        self._health.add(running.part)
        return running

    async def _tend(self) -> None:
        """An idle daemon too must notice a lost ledger, and save one that waits in memory."""
        while True:
            await asyncio.sleep(TEND_SECONDS)
            if self.sources:
                await self._write(self._ledger.tend)

    async def _record(self, source: str, batch: Batch) -> None:
        if batch.withdrawn:
            self._withdraw(await self._write(self._ledger.withdraw, source, batch.withdrawn))
        self._deliver(await self._write(self._ledger.record, source, batch))

    def _script(
        self, entry: Entry, places: list[Place], settings: MessagesConfig, as_new: bool
    ) -> Script | Absence:
        if isinstance(stored := self._stored(entry, places), Absence):
            return stored
        return Absence.SEEN if stored.seen and as_new else self._parser.script(stored, settings)

    def _stored(self, entry: Entry, places: list[Place], *, whole: bool = False) -> Stored | Absence:
        if entry.source == TEST_SOURCE and entry.text:
            return Stored("text", (entry.text.encode(),))
        # A source that has left the configuration may come back to it.
        absence = Absence.GONE if entry.source in (*self.sources, TEST_SOURCE) else Absence.OUT_OF_REACH
        for source, where in [(entry.source, entry.text)] if entry.text else places:
            if running := self.sources.get(source):
                try:
                    return running.fetch(where, whole=whole)
                except GoneError:
                    continue
                except OSError as error:
                    log.debug("%s: a message is out of reach: %s", running.config, error.strerror)
                    absence = Absence.OUT_OF_REACH
        return absence

    def _write(self, work: Callable[..., Any], *arguments: object) -> "asyncio.Future[Any]":
        return asyncio.shield(self._loop.run_in_executor(self._writer, work, *arguments))

    def _look_again(self) -> None:
        for running in list(self.sources.values()):
            self._loop.call_soon_threadsafe(running.reconfigure, running.config)
