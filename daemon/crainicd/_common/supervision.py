"""Starts a task or a thread's work again when it dies, each time after a longer wait."""

import asyncio
import logging
import threading
import time
from collections.abc import Awaitable, Callable

from crainicd._common.errors import explain_in_log
from crainicd._common.health import Part

FIRST_WAIT_SECONDS, LONGEST_WAIT_SECONDS = 0.25, 60.0

log = logging.getLogger(__name__)


class _Restarts:
    def __init__(self, part: Part) -> None:
        self._part, self._wait, self._began = part, 0.0, time.monotonic()

    def wait_after(self, error: BaseException) -> float:
        now = time.monotonic()
        had_run_well = now - self._began > LONGEST_WAIT_SECONDS
        self._wait = min(max(0 if had_run_well else 2 * self._wait, FIRST_WAIT_SECONDS), LONGEST_WAIT_SECONDS)
        self._began = now + self._wait
        problem = explain_in_log(error)
        log.error("%s died: %s; it starts again in %g s", self._part.name, problem, self._wait)
        self._part.failed(problem)
        return self._wait


async def supervise(part: Part, work: Callable[[], Awaitable[object]]) -> None:
    """Until `work` returns, or this task is cancelled."""
    restarts, task = _Restarts(part), asyncio.current_task()
    assert task
    while True:
        try:
            await work()
            return
        except (Exception, asyncio.CancelledError) as error:
            # A future that someone else has cancelled would end the work just as silently.
            if task.cancelling():
                raise asyncio.CancelledError from error
            wait = restarts.wait_after(error)
        await asyncio.sleep(wait)


def supervise_blocking(part: Part, work: Callable[[], object], leave: threading.Event | None = None) -> None:
    """The same as the target of a thread. `leave` ends the wait for a restart."""
    restarts, leave = _Restarts(part), leave or threading.Event()
    while True:
        try:
            work()
            return
        except Exception as error:
            wait = restarts.wait_after(error)
        if leave.wait(wait):
            return
