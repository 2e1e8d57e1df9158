"""What each long-lived part of the daemon was last seen doing, and the telling of a fault that lasts."""

import asyncio
import logging
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from crainic._core.translation import tr
from crainicd._common.terminal import printable
from crainicd._common.wording import say

OK, STARTING = "ok", "starting"
PATIENCE_SECONDS = 10.0
# A part that fails again sooner has not recovered, so a flickering fault is told once.
STEADY_SECONDS = 30.0
LOOK_SECONDS = 5.0

log = logging.getLogger(__name__)


@dataclass(slots=True)
class _Outage:
    due: float
    """When it has lasted long enough to be told."""
    spoken: str | None = None
    told: str | None = None


class Part:
    """A task, thread or worker. Any thread may report on it."""

    def __init__(
        self, name: str, title: str | None = None, *, patience: float | None = None, vital: bool = False
    ) -> None:
        """`title` is what the part is called aloud; with none, its faults are only shown.

        A fault is told once it has lasted for `patience` seconds. While a `vital` part is stuck, systemd's
        watchdog is not fed.
        """
        self.name, self.title, self.vital = name, title, vital
        self.patience = PATIENCE_SECONDS if patience is None else patience
        self.last_worked: float | None = None
        self.on_change: Callable[[], None] = lambda: None
        self._state = STARTING
        self._outage: _Outage | None = None
        self._sound_since = 0.0
        self._notices: list[str] = []
        self._deadlines: dict[object, float] = {}

    @property
    def state(self) -> str:
        """Either "starting", "ok", or the cause and remedy of a fault."""
        return tr("does not answer") if self.is_stuck else self._state

    @property
    def is_stuck(self) -> bool:
        return min(self._deadlines.copy().values(), default=float("inf")) < time.monotonic()

    def worked(self) -> None:
        """It was just seen doing its job. Nothing else ends a fault."""
        self.last_worked = time.time()
        if (before := self._state) != OK:
            self._state, self._sound_since = OK, time.monotonic()
            log.log(logging.DEBUG if before == STARTING else logging.INFO, "%s: %s", self.name, OK)
            self.on_change()

    def failed(self, problem: str, spoken: str | None = None) -> None:
        """`problem` gives the cause and remedy in print. `spoken` is said without waiting, once."""
        problem = printable(problem)
        if problem != self._state:
            log.warning("%s: %s", self.name, problem)
        outage = self._outage = self._outage or _Outage(time.monotonic() + self.patience)
        if outage.spoken and not spoken:  # It is another fault, and is told if it lasts.
            outage.due = time.monotonic() + self.patience
        self._state, outage.spoken = problem, spoken
        self.on_change()

    def mention(self, spoken: str) -> None:
        """Have something said that is no lasting fault, such as a repair."""
        if spoken not in self._notices:
            self._notices.append(spoken)
            self.on_change()

    @contextmanager
    def busy(self, seconds: float) -> Iterator[None]:
        """Around work that must end in this time. Past it, the part is stuck."""
        self._deadlines[work := object()] = time.monotonic() + seconds
        try:
            yield
        finally:
            del self._deadlines[work]

    def status(self) -> dict[str, object]:
        return {"name": self.name, "state": self.state, "last_worked": self.last_worked}

    def tell(self, speak: Callable[[str], bool]) -> None:
        """Have what is due said. What `speak` refuses stays due."""
        while self._notices and speak(self._notices[0]):
            del self._notices[0]
        if self.is_stuck:
            self.failed(self.state)
        if (outage := self._outage) is None:
            return
        now = time.monotonic()
        if self._state != OK:
            lasting = self.title and now >= outage.due and say("part_down", part=self.title)
            if (text := outage.spoken or lasting) and text != outage.told and speak(text):
                outage.told = text
        elif now >= self._sound_since + STEADY_SECONDS and (
            not (outage.told and self.title) or speak(say("part_back", part=self.title))
        ):
            self._outage = None


class Health:
    """All the parts. It lives on the event loop."""

    def __init__(self, speak: Callable[[str], bool]) -> None:
        """`speak` is false if nothing can be said now; it is then asked again later."""
        self._speak = speak
        self._loop = asyncio.get_running_loop()
        self._parts: list[Part] = []
        self._timer = self._loop.call_later(LOOK_SECONDS, self._look_regularly)

    def add(self, *parts: Part) -> None:
        for part in parts:
            self._parts.append(part)
            part.on_change = self._changed
        self._changed()

    def remove(self, part: Part) -> None:
        self._parts.remove(part)

    @property
    def is_stuck(self) -> bool:
        """So that only a restart can help."""
        return any(part.vital and part.is_stuck for part in self._parts)

    def status(self) -> dict[str, object]:
        parts = [part.status() for part in self._parts]
        faults = [f"{part['name']}: {part['state']}" for part in parts if part["state"] not in (OK, STARTING)]
        return {"faults": faults, "parts": parts}

    def close(self) -> None:
        self._timer.cancel()
        self._parts.clear()

    def _changed(self) -> None:
        with suppress(RuntimeError):  # The loop has closed.
            self._loop.call_soon_threadsafe(self._look)

    def _look(self) -> None:
        for part in tuple(self._parts):
            part.tell(self._speak)

    def _look_regularly(self) -> None:
        self._timer = self._loop.call_later(LOOK_SECONDS, self._look_regularly)
        self._look()
