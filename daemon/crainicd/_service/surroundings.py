"""What happens on the desktop while a message is read: Ctrl is watched for, and music may pause."""

import asyncio
import logging

from crainicd._bus.music import Music
from crainicd._common.errors import explain_in_log
from crainicd._config import MessagesConfig
from crainicd._ctrl import CtrlWatcher
from crainicd._service.controls import Controls
from crainicd._speech.speaker import Speaker

log = logging.getLogger(__name__)


class Surroundings:
    def __init__(self, speaker: Speaker, controls: Controls, settings: MessagesConfig) -> None:
        self._speaker = speaker
        self._ctrl, self._music = CtrlWatcher(controls.ctrl_pressed), Music()
        self._had_message = False
        self._tasks = [asyncio.create_task(each.run()) for each in (self._ctrl, self._music)]
        for task in self._tasks:
            task.add_done_callback(_log_failure)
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

    def _changed(self) -> None:
        has_message = self._speaker.has_message and self._speaker.state not in ("paused", "waiting")
        if has_message and not self._had_message:
            self._ctrl.want(self._settings.stop_on_ctrl)
        self._had_message = has_message
        self._music.hush(has_message and self._settings.pause_music)


def _log_failure(task: "asyncio.Task[None]") -> None:
    if not task.cancelled() and (error := task.exception()):
        log.error("%s", explain_in_log(error))
