"""Noticing the Ctrl key, which silences a message as it silences a screen reader."""

import asyncio
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Literal

from crainicd._bus import accessible_ctrl
from crainicd._bus.peer import PROPERTIES, NoBusError, connect
from crainicd._common.threads import in_thread, wait_for
from crainicd._ctrl.x11 import Keyboard, NoDisplayError

Sight = Literal["seen", "in some programs", "wayland", "no display", "no library", "off"]
"""Wayland shows no key to a program in the background, but some programs tell the accessibility bus."""

_SYSTEMD = "org.freedesktop.systemd1"


class CtrlWatcher:
    def __init__(self, pressed: Callable[[], None]) -> None:
        self.sight: Sight = "off"
        self._pressed = pressed
        self._wanted = False
        self._wake = asyncio.Event()

    def want(self, wanted: bool) -> None:
        """Also a reason to look for the display again: a user service may start before it."""
        self._wanted = wanted
        self._wake.set()

    async def run(self) -> None:
        while True:
            await wait_for(self._wake, None)
            if self._wanted:
                await self._watch()
            if not self._wanted:
                self.sight = "off"

    async def _watch(self) -> None:
        session = await _session_environment()
        if session.get("WAYLAND_DISPLAY") or session.get("XDG_SESSION_TYPE") == "wayland":
            await self._watch_programs()
        # Any other display is reached over the network.
        elif (display := session.get("DISPLAY", "")).startswith((":", "unix:")):
            if authority := session.get("XAUTHORITY"):
                os.environ["XAUTHORITY"] = authority
            await self._watch_display(display)
        else:
            self.sight = "no display"

    async def _watch_programs(self) -> None:
        with suppress(NoBusError):
            async with accessible_ctrl.listening(self._pressed) as peer:
                self.sight = "in some programs"
                peer.closed.add_done_callback(lambda _: self._wake.set())
                while self._wanted and not peer.closed.done():
                    await wait_for(self._wake, None)
        self.sight = "wayland"

    async def _watch_display(self, display: str) -> None:
        try:
            keyboard = await in_thread(lambda: Keyboard(display))
            self.sight = "seen"
            await self._follow(keyboard)
        except NoDisplayError:
            self.sight = "no display"
        except OSError:
            self.sight = "no library"

    async def _follow(self, keyboard: Keyboard) -> None:
        loop, descriptor = asyncio.get_running_loop(), keyboard.fileno()
        loop.add_reader(descriptor, self._wake.set)
        try:
            while self._wanted:
                if keyboard.ctrl_went_down():
                    self._pressed()
                await wait_for(self._wake, None)
        finally:
            loop.remove_reader(descriptor)
            keyboard.close()


async def _session_environment() -> dict[str, str]:
    """What the desktop has told systemd since we started, over our own."""
    told = None
    with suppress(NoBusError):
        async with connect(system=False) as peer:
            path, manager = "/org/freedesktop/systemd1", f"{_SYSTEMD}.Manager"
            told = await peer.call(_SYSTEMD, path, PROPERTIES, "Get", manager, "Environment")
    return dict(os.environ) | dict(line.partition("=")[::2] for line in (told.value if told else ()))
