"""What happens on the desktop while a message is read: Ctrl is watched for, and music may pause."""

import asyncio
from collections.abc import Awaitable, Callable
from functools import partial

from crainicd._bus.music import Music
from crainicd._common.health import Part
from crainicd._common.supervision import supervise
from crainicd._config import MessagesConfig
from crainicd._ctrl import CtrlWatcher
from crainicd._service.controls import Controls
from crainicd._speech.speaker import Speaker

_STEADY_SECONDS = 1.0


class Surroundings:
    def __init__(self, speaker: Speaker, controls: Controls, settings: MessagesConfig) -> None:
        self._speaker = speaker
        self._ctrl, self._music = CtrlWatcher(controls.ctrl_pressed), Music()
        self._had_message = False
        self.parts = (Part("ctrl"), Part("music"))
        self._tasks = [
            asyncio.create_task(supervise(part, partial(self._run, part, run)))
            for part, run in zip(self.parts, (self._ctrl.run, self._music.run), strict=True)
        ]
        self.configure(settings)
        speaker.watchers.append(self._changed)

    def configure(self, settings: MessagesConfig) -> None:
        self._settings = settings
        self._ctrl.want(settings.stop_on_ctrl)

    def status(self) -> dict[str, object]:
        self._ctrl.want(self._settings.stop_on_ctrl)
        return {"ctrl": self._ctrl.sight}

    async def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    async def _run(self, part: Part, work: Callable[[], Awaitable[None]]) -> None:
        """Both mostly wait, so one that gets past its start is taken to work."""
        self._ctrl.want(self._settings.stop_on_ctrl)
        steady = asyncio.get_running_loop().call_later(_STEADY_SECONDS, part.worked)
        try:
            await work()
        finally:
            steady.cancel()

    def _changed(self) -> None:
        has_message = self._speaker.has_message and self._speaker.state not in ("paused", "waiting")
        if has_message and not self._had_message:
            self._ctrl.want(self._settings.stop_on_ctrl)
        self._had_message = has_message
        self._music.hush(has_message and self._settings.pause_music)
