"""A source at work: its task, its state, and the recording of what it finds."""

import asyncio
import logging
from collections.abc import Awaitable, Callable

from crainicd._config import SourceConfig
from crainicd._messages.records import Batch
from crainicd._messages.sources import open_source
from crainicd._messages.sources.source import Memory

log = logging.getLogger(__name__)


class RunningSource:
    def __init__(
        self, config: SourceConfig, memory: Memory, record: Callable[[str, Batch], Awaitable[None]]
    ) -> None:
        self.config, self.state = config, "starting"
        self.source = open_source(config, memory)
        self._identity, self._record = config.identity, record
        self._task = asyncio.create_task(self.source.run(self))

    async def deliver(self, batch: Batch) -> None:
        await self._record(self._identity, batch)

    def report(self, state: str) -> None:
        if state != self.state:
            log.log(logging.INFO if state == "ok" else logging.WARNING, "%s: %s", self.config, state)
        self.state = state

    def reconfigure(self, config: SourceConfig) -> None:
        self.config = config
        self.source.reconfigure(config)

    def status(self) -> dict[str, str | None]:
        path = getattr(self.config, "path", None)
        printable = str(path).encode(errors="replace").decode() if path else None
        return {"kind": self.source.kind, "path": printable, "state": self.state}

    async def close(self) -> None:
        self._task.cancel()
        await asyncio.wait([self._task])
