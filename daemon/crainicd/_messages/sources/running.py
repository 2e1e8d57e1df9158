"""A source at work: its task, its state, and the recording of what it finds."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import ExitStack, suppress

from crainicd._common.health import OK, STARTING, Part
from crainicd._common.supervision import supervise
from crainicd._common.terminal import printable
from crainicd._common.wording import say
from crainicd._config import SourceConfig
from crainicd._messages.message import Stored
from crainicd._messages.records import Batch
from crainicd._messages.sources import open_source
from crainicd._messages.sources.source import Abridging, Memory, Source

# Long enough for a network to come back after a suspend, or a disk to be mounted after the log-in.
PATIENCE_SECONDS = 60.0
START_SECONDS = 120.0


class RunningSource:
    def __init__(
        self,
        config: SourceConfig,
        memory: Memory,
        record: Callable[[str, Batch], Awaitable[None]],
        has_source: Callable[[str], bool],
    ) -> None:
        self.config = config
        self.part = Part(printable(str(config)), title_of(config), patience=PATIENCE_SECONDS)
        self._identity, self._memory = config.identity, memory
        self._record, self._has_source = record, has_source
        self._source: Source | None = None
        self._mentioned: str | None = None
        self._starting = ExitStack()
        self._task = asyncio.create_task(supervise(self.part, self._run))

    async def deliver(self, batch: Batch) -> None:
        self._starting.close()
        await self._record(self._identity, batch)
        if self.part.state == OK:
            self.part.worked()

    def report(self, state: str, spoken: str | None = None) -> None:
        self._starting.close()
        if state == OK:
            self.part.worked()
            if spoken and spoken != self._mentioned:
                self.part.mention(spoken)
                self._mentioned = spoken
        elif state != STARTING:
            self.part.failed(state, spoken)

    def has_source(self, kind: str) -> bool:
        return self._has_source(kind)

    def fetch(self, where: str, *, whole: bool = False) -> Stored:
        if (source := self._source) is None:
            raise FileNotFoundError
        return source.fetch_whole(where) if whole and isinstance(source, Abridging) else source.fetch(where)

    def reconfigure(self, config: SourceConfig) -> None:
        self.config = config
        if self._source:
            self._source.reconfigure(config)

    def status(self) -> dict[str, str | None]:
        path = getattr(self.config, "path", None)
        kind = (self._source or self.config).kind
        status = {"kind": kind, "path": printable(str(path)) if path else None, "state": self.part.state}
        return status | ({"account": self.part.name} if hasattr(self.config, "user") else {})

    async def close(self) -> None:
        self._task.cancel()
        await asyncio.wait([self._task])

    async def _run(self) -> None:
        """Each start has a new source, since the state of one that died cannot be trusted."""
        self._starting.enter_context(self.part.busy(START_SECONDS))
        try:
            self._source = open_source(self.config, self._memory)
            await self._source.run(self)
            raise RuntimeError("a source runs until it is cancelled")
        finally:
            self._starting.close()
            self._source = None


def title_of(config: SourceConfig) -> str:
    path, source = getattr(config, "path", None), config.kind
    name = "".join(letter if letter.isprintable() else " " for letter in path.name) if path else ""
    with suppress(KeyError):
        source = say(
            f"source {'files' if path else config.kind}", name=name, user=getattr(config, "user", "")
        )
    return say("part_source", source=source)
