"""Noticing the Ctrl key, which silences a message as it silences a screen reader."""

import asyncio
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Literal

from crainicd._bus.peer import PROPERTIES, NoBusError, connect
from crainicd._common.threads import in_thread, wait_for
from crainicd._ctrl.x11 import Keyboard, NoDisplayError

Sight = Literal["seen", "wayland", "no display", "no library", "off"]
"""On Wayland, an X display tells of Ctrl only while one of its own windows has the focus."""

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
        is_wayland = bool(session.get("WAYLAND_DISPLAY")) or session.get("XDG_SESSION_TYPE") == "wayland"
        blind: Sight = "wayland" if is_wayland else "no display"
        # Any other display is reached over the network.
        if not (display := session.get("DISPLAY", "")).startswith((":", "unix:")):
            self.sight = blind
            return
        if authority := session.get("XAUTHORITY"):
            os.environ["XAUTHORITY"] = authority
        try:
            keyboard = await in_thread(lambda: Keyboard(display))
            self.sight = "wayland" if is_wayland else "seen"
            await self._follow(keyboard)
        except NoDisplayError:
            self.sight = blind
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
