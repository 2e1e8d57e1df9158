# dbus-next reads D-Bus signatures from the annotations, which are therefore not types.
# ruff: noqa: F821, ANN202
# mypy: ignore-errors
"""The members of `org.crainic.Speech1` that hotkeys call."""

import json
from collections.abc import Callable
from typing import get_args

from crainic._core.options import check_choice
from crainicd._bus.connection import Connection
from crainicd._bus.exporting import ServiceInterface, method
from crainicd._messages.inbox import Inbox
from crainicd._messages.navigation.steps import Step, Unit
from crainicd._service.controls import Controls
from crainicd._speech.speaker import Speaker


class Steering(ServiceInterface):
    def __init__(
        self, name: str, connection: Connection, speaker: Speaker, inbox: Inbox, controls: Controls
    ) -> None:
        super().__init__(name)
        self._connection, self._speaker, self._inbox = connection, speaker, inbox
        self._controls, self._questions = controls, controls.questions

    @method()
    def Stop(self):
        self._connection.note_stop()
        self._controls.stop()

    @method()
    def Pause(self):
        if not self._connection.overtaken:
            self._speaker.pause()

    @method()
    def Resume(self):
        if not self._connection.overtaken and not self._speaker.resume():
            self._inbox.resume()

    @method()
    def Toggle(self):
        if not self._connection.overtaken:
            self._controls.toggle()

    @method()
    def Repeat(self):
        self._navigate(self._inbox.repeat)

    @method()
    def Translation(self):
        self._navigate(self._inbox.translate)

    @method()
    def Next(self):
        self._navigate(self._inbox.next)

    @method()
    def Previous(self):
        self._navigate(self._inbox.previous)

    @method()
    def Forward(self, by: "s"):
        self._step(by, +1)

    @method()
    def Back(self, by: "s"):
        self._step(by, -1)

    @method()
    def Spell(self):
        self._navigate(self._inbox.spell)

    @method()
    def ReadSelection(self, text: "s"):
        if not self._connection.overtaken:
            self._controls.read_selection(text)

    @method()
    def Faster(self) -> "d":
        return self._controls.change_rate(+1)

    @method()
    def Slower(self) -> "d":
        return self._controls.change_rate(-1)

    @method()
    def Quiet(self, switch: "s") -> "b":
        return self._controls.set_quiet(switch)

    @method()
    def SetRepair(self, level: "s") -> "s":
        return self._controls.set_repair(level)

    @method()
    def Lock(self):
        self._inbox.lock.tell(True)

    @method()
    def Unlock(self):
        self._inbox.lock.tell(False)

    @method()
    async def TestMessage(self):
        await self._inbox.send_test()

    @method()
    async def Count(self) -> "u":
        return await self._questions.count()

    @method()
    async def List(self, aloud: "b") -> "s":
        return json.dumps(await self._questions.listing(aloud=aloud))

    @method()
    async def Skim(self, back: "b"):
        await self._questions.skim(-1 if back else +1)

    @method()
    async def Code(self, aloud: "b") -> "s":
        return sendable(await self._questions.code(aloud=aloud))

    @method()
    async def Details(self) -> "s":
        return sendable(await self._questions.details())

    @method()
    async def Links(self) -> "a(ss)":
        return [list(map(sendable, link)) for link in await self._questions.links()]

    @method()
    async def NextLink(self) -> "s":
        return sendable(await self._questions.next_link())

    @method()
    async def ChooseLink(self, number: "u") -> "s":
        return sendable(await self._questions.choose_link(number))

    @method()
    async def Attachment(self, number: "u") -> "s":
        if name := await self._questions.attachment(number):
            self._speaker.abandon_pause()
        return sendable(name)

    @method()
    async def Mute(self) -> "s":
        return sendable(await self._questions.mute())

    @method()
    async def Unmute(self, sender: "s") -> "s":
        return sendable(await self._questions.unmute(sender))

    def _step(self, by: str, direction: int) -> None:
        check_choice("by", by[:80], get_args(Unit))
        self._navigate(lambda: self._inbox.step(Step(by, direction)))

    def _navigate(self, move: Callable[[], None]) -> None:
        if not self._connection.overtaken:
            self._controls.answers.hush()
            self._questions.attachments.abandon()
            move()
            self._speaker.abandon_pause()


def sendable(text: str) -> str:
    """The bus drops a connection that sends a NUL or a lone surrogate."""
    return text.replace("\0", "").encode(errors="replace").decode()
