"""Whether the screen is locked, by the desktop's screen saver or by logind, and whether that can be seen."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass

from crainicd._bus.peer import PROPERTIES, NoBusError, Peer, connect, keep_connected, together

# Each name is also the interface and, with slashes, the path.
_SCREEN_SAVERS = tuple(
    f"org.{desktop}.ScreenSaver" for desktop in ("freedesktop", "gnome", "cinnamon", "mate", "xfce")
)
_GNOME_SHELL = "org.gnome.Shell"
_LOGIND = "org.freedesktop.login1"
_SESSION = f"{_LOGIND}.Session"
# For a user service, which is in no session, this is the user's graphical one.
_OWN_SESSION = "/org/freedesktop/login1/session/auto"


@dataclass(slots=True)
class _Signs:
    active: bool | None = None
    """None if no screen saver answers."""
    only_blanked: bool = False
    """GNOME Shell is active whenever the screen is dark, and tells logind if it is locked too."""
    hint: bool | None = None
    hint_is_kept: bool = False
    """logind has a hint for every session, but swaylock and i3lock never set it."""

    @property
    def locked(self) -> bool | None:
        if self.hint or (self.only_blanked and self.hint is not None):
            return self.hint
        return self.hint if self.active is None and self.hint_is_kept else self.active

    async def ask_screen_savers(self, peer: Peer) -> None:
        asked = (peer.call(name, "/" + name.replace(".", "/"), name, "GetActive") for name in _SCREEN_SAVERS)
        answers = [answer for answer in await asyncio.gather(*asked) if isinstance(answer, bool)]
        self.only_blanked = await peer.has_owner(_GNOME_SHELL)
        self.active = any(answers) if answers else None

    async def ask_logind(self, peer: Peer) -> None:
        hint = await peer.call(_LOGIND, _OWN_SESSION, PROPERTIES, "Get", _SESSION, "LockedHint")
        self.hint = None if hint is None else hint.value is True
        self.hint_is_kept = self.hint_is_kept or bool(self.hint)


async def follow_screen_lock(changed: Callable[[bool | None], None]) -> None:
    """Tell of the state once both were asked, and then of each change. None: the lock cannot be seen."""
    signs, asked = _Signs(), set[str]()

    def tell(who: str) -> None:
        asked.add(who)
        if len(asked) == 2 or signs.locked:
            changed(signs.locked)

    async def follow_screen_savers(peer: Peer) -> None:
        await peer.subscribe_to_owner(_GNOME_SHELL)
        for name in _SCREEN_SAVERS:
            await peer.subscribe(interface=name, member="ActiveChanged")
            await peer.subscribe_to_owner(name)
        while True:
            await signs.ask_screen_savers(peer)
            tell("screen savers")
            while (signal := await peer.signal()).member == "ActiveChanged":
                signs.active = signal.body == [True]
                tell("screen savers")

    async def follow_logind(peer: Peer) -> None:
        await peer.subscribe(sender=_LOGIND, interface=PROPERTIES, member="PropertiesChanged", arg0=_SESSION)
        await peer.subscribe(sender=_LOGIND, member="SessionRemoved")
        await peer.subscribe_to_owner(_LOGIND)
        while True:
            await signs.ask_logind(peer)
            tell("logind")
            await peer.signal()

    def lost_screen_savers() -> None:
        signs.active, signs.only_blanked = None, False
        tell("screen savers")

    def lost_logind() -> None:
        signs.hint = None
        tell("logind")

    await together(
        keep_connected(follow_screen_savers, lost_screen_savers, system=False),
        keep_connected(follow_logind, lost_logind, system=True),
    )


def lock_is_seen() -> bool:
    """Blocks. Whether this desktop tells when its screen is locked."""
    signs = _Signs()

    async def ask(system: bool, question: Callable[[Peer], Awaitable[None]]) -> None:
        with suppress(NoBusError):
            async with connect(system=system) as peer:
                await question(peer)

    asyncio.run(ask(False, signs.ask_screen_savers))
    asyncio.run(ask(True, signs.ask_logind))
    return signs.locked is not None
