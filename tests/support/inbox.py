"""The real inbox on a loop of its own, with a speaker that notes the exact words."""

import asyncio
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from crainicd._config import Config, FileSourceConfig, MessagesConfig, SourceConfig
from crainicd._messages.inbox import Inbox
from crainicd._speech.request import Listener, Outcome, Request
from support.ear import wait_until

PATIENCE = 60


def config_of(*sources: Path | SourceConfig, **messages: Any) -> Config:
    configured = tuple(FileSourceConfig(source) if isinstance(source, Path) else source for source in sources)
    return Config(sources=configured, messages=MessagesConfig(**{"contacts": ()} | messages))


class RunningInbox:
    """With `slow`, each request goes on until `finish` ends it."""

    def __init__(self, config: Config, *, slow: bool = False) -> None:
        self.slow = slow
        self.requests: list[Request] = []
        self._taken = 0
        self._open: dict[int, Listener] = {}
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        self._inbox = self._call(lambda: Inbox(self, config))
        asyncio.run_coroutine_threadsafe(self._inbox.start(), self._loop).result(PATIENCE)
        wait_until(lambda: len(self.states()) == len(config.sources), "sources", PATIENCE)
        wait_until(lambda: "starting" not in self.states(), "first scan", PATIENCE)

    def submit(self, request: Request, listener: Listener) -> int:
        self.requests.append(request)
        self._open[utterance := len(self.requests)] = listener
        if not self.slow:
            self._end(utterance, Outcome.DONE)
        return utterance

    def cancel(self, utterance: int) -> bool:
        return self._end(utterance, Outcome.CANCELLED)

    def do(self, command: str, *arguments: object) -> Any:
        return self._call(lambda: getattr(self._inbox, command)(*arguments))

    def report_on_every_part(self) -> None:
        """As the daemon does. Otherwise only the faults of sources are said."""
        self._call(lambda: self._inbox.health.add(*self._inbox.parts))

    def states(self) -> list[str]:
        return [source["state"] for source in self.do("status")["sources"]]

    def await_status(self, **expected: object) -> None:
        wait_until(lambda: expected.items() <= self.do("status").items(), f"status {expected}", PATIENCE)

    def hears(self) -> str:
        """The text of the next request."""
        wait_until(lambda: len(self.requests) > self._taken, "speech", PATIENCE)
        self._taken += 1
        return self.do("status") and self.requests[self._taken - 1].text

    def hears_text(self) -> str:
        """The same without the line that names the sender."""
        return self.hears().partition("\n")[2]

    def answer_to(self, command: str) -> str:
        self.do(command)
        return self.hears()

    def reach(self, words: str) -> None:
        """The speech comes to the sentence that starts so."""
        start = self.requests[-1].text.index(words)
        self._call(lambda: self._open[len(self.requests)].word((start, start + 1), True))

    def finish(self, outcome: Outcome = Outcome.DONE) -> None:
        assert self._call(lambda: self._end(len(self.requests), outcome))
        self._call(lambda: None)

    @property
    def has_said_no_more(self) -> bool:
        return len(self.requests) == self._taken

    @property
    def is_speaking(self) -> bool:
        return bool(self._open)

    def close(self) -> None:
        if not self._loop.is_closed():
            asyncio.run_coroutine_threadsafe(self._inbox.close(), self._loop).result(PATIENCE)
            self._loop.call_soon_threadsafe(self._loop.stop)
            self._thread.join()
            self._loop.close()

    def _end(self, utterance: int, outcome: Outcome) -> bool:
        if listener := self._open.pop(utterance, None):
            self._loop.call_soon(listener.finished, outcome)
        return listener is not None

    def _call(self, work: Callable[[], Any]) -> Any:
        async def on_loop() -> Any:
            return work()

        return asyncio.run_coroutine_threadsafe(on_loop(), self._loop).result(PATIENCE)
