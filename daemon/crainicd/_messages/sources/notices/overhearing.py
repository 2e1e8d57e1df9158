"""Following the desktop's notifications, for the two sources that are made of them."""

import asyncio
import time
from collections.abc import Awaitable, Callable

from crainic._core.translation import tr
from crainicd._bus.notifications import (
    Monitor,
    MonitorRefusedError,
    Shown,
    Withdrawn,
    become_monitor,
    overhearing,
)
from crainicd._bus.peer import NoBusError
from crainicd._messages.records import Batch
from crainicd._messages.sources.notices.desktop import slot_of
from crainicd._messages.sources.notices.intake import Intake
from crainicd._messages.sources.notices.post import Post
from crainicd._messages.sources.source import Sink

NO_BUS = tr("there is no session bus; run this in your desktop session")
_REFUSED = tr("the session bus lets no program overhear notifications; allow `BecomeMonitor` in its policy")
_RETRY_SECONDS = 60.0
_REPEAT_SECONDS = 1.0


async def overhear(
    sink: Sink,
    intake: Intake,
    choose: Callable[[Shown], Post | None],
    report: Callable[[str], None],
    gives_way: Callable[[], Awaitable[bool]] | None = None,
) -> None:
    """Until the bus is lost. While `gives_way` is true, another program says them."""

    async def follow(monitor: Monitor) -> None:
        repeats = _Repeats()
        while True:
            events = await monitor.heard(intake.seconds_to_wait(time.monotonic()))
            for event in () if events and gives_way and await gives_way() else events:
                if isinstance(event, Withdrawn):
                    intake.updates.forget(slot_of(*event))
                elif not repeats.has(event) and (post := choose(event)):
                    intake.offer(post, time.monotonic())
            if found := intake.take(time.monotonic()):
                await sink.deliver(Batch(found))

    while True:
        try:
            async with overhearing() as monitor:
                report("ok")
                await sink.deliver(Batch())
                await follow(monitor)
        except MonitorRefusedError:
            report(_REFUSED)
        await asyncio.sleep(_RETRY_SECONDS)


def monitor_problem() -> str | None:
    try:
        become_monitor().close()
    except NoBusError:
        return NO_BUS
    except MonitorRefusedError:
        return _REFUSED
    return None


class _Repeats:
    """On GNOME a helper takes each notification, and repeats the call to the shell."""

    def __init__(self) -> None:
        self._recent: dict[tuple[str, str, str], float] = {}

    def has(self, shown: Shown) -> bool:
        now, said = time.monotonic(), (shown.application, shown.title, shown.body)
        while self._recent and now - self._recent[oldest := next(iter(self._recent))] > _REPEAT_SECONDS:
            del self._recent[oldest]
        if shown.id is not None:
            return False
        # Before version 46 the copy has no mark of its own.
        is_repeat = "x-shell-sender-pid" in shown.hints or said in self._recent
        self._recent.setdefault(said, now)
        return is_repeat
