"""Whether the screen is locked, by what the desktop shows or a locker tells. A lock unseen is warned of."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from crainicd._common.health import Part
from crainicd._common.lock_marks import is_marked_locked, mark_locked
from crainicd._common.supervision import supervise
from crainicd._common.threads import wait_for
from crainicd._common.wording import say
from crainicd._config import state_folder

_ANSWER_SECONDS = 2.0
# The daemon may be up well before the desktop.
WARN_AFTER_SECONDS = 120.0
_LOCKER_CALLS, _WARNED = "locker-calls", "lock-warned"


class ScreenLock:
    def __init__(self, changed: Callable[[bool], None]) -> None:
        self.part = Part("screen lock", say("part_lock"))
        self._changed = changed
        self._seen: bool | None = None
        self._told = is_marked_locked()
        self._known = asyncio.Event()
        self._task: asyncio.Task[None] | None = None
        self._warning: asyncio.TimerHandle | None = None
        self._notes = {name for name in (_LOCKER_CALLS, _WARNED) if _is_noted(name)}

    @property
    def locked(self) -> bool:
        return self._told or bool(self._seen)

    @property
    def sight(self) -> str:
        if self._task is None:
            return "off"
        return "seen" if self._seen is not None else "told" if _LOCKER_CALLS in self._notes else "not seen"

    async def follow(self) -> None:
        """Returns when the screen's state is known: nothing may be read before that."""
        if self._task is None:
            from crainicd._bus.screen_lock import follow_screen_lock

            self._task = asyncio.create_task(supervise(self.part, lambda: follow_screen_lock(self._see)))
            await wait_for(self._known, _ANSWER_SECONDS)

    def tell(self, locked: bool) -> None:
        self._told = locked
        mark_locked(locked)
        self._note(_LOCKER_CALLS)
        self._changed(self.locked)

    async def close(self) -> None:
        if self._warning:
            self._warning.cancel()
        if self._task:
            self._task.cancel()
            await asyncio.wait([self._task])

    def _see(self, locked: bool | None) -> None:
        if self._told and self._seen and locked is False:
            self._told = False  # The desktop saw the unlocking that the locker failed to tell.
            mark_locked(False)
        self._seen = locked
        if self._warning:
            self._warning.cancel()
        if locked is None:
            self._warning = asyncio.get_running_loop().call_later(WARN_AFTER_SECONDS, self._warn)
        self.part.worked()
        self._known.set()
        self._changed(self.locked)

    def _warn(self) -> None:
        if not self._notes:
            self._note(_WARNED)
            self.part.mention(say("lock_unseen"))

    def _note(self, name: str) -> None:
        if name not in self._notes:
            self._notes.add(name)
            with suppress(OSError):
                _path(name).parent.mkdir(0o700, parents=True, exist_ok=True)
                _path(name).touch(0o600)


def _is_noted(name: str) -> bool:
    with suppress(OSError):
        return _path(name).exists()
    return False


def _path(name: str) -> Path:
    return state_folder() / name
