"""Whether the screen is locked, by the desktop's screen saver or by logind."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress

from crainicd._bus.peer import PROPERTIES, NoBusError, Peer, connect

# Each name is also the interface and, with slashes, the path.
_SCREEN_SAVERS = tuple(
    f"org.{desktop}.ScreenSaver" for desktop in ("freedesktop", "gnome", "cinnamon", "mate", "xfce")
)
_LOGIND = "org.freedesktop.login1"
_SESSION = f"{_LOGIND}.Session"
# For a user service, which is in no session, this is the user's graphical one.
_OWN_SESSION = "/org/freedesktop/login1/session/auto"

_Tell = Callable[[bool], None]


async def follow_screen_lock(changed: _Tell) -> None:
    """Tell of the state once both were asked, and then of each change. With neither, it is never locked."""
    states: dict[bool, bool] = {}

    async def follow(system: bool, follower: Callable[[Peer, _Tell], Awaitable[None]]) -> None:
        def tell(locked: bool) -> None:
            states[system] = locked
            if len(states) == 2 or locked:
                changed(any(states.values()))

        with suppress(NoBusError):
            async with connect(system=system) as peer:
                await follower(peer, tell)
        tell(False)

    await asyncio.gather(follow(False, _follow_screen_savers), follow(True, _follow_logind))


async def _follow_screen_savers(peer: Peer, tell: _Tell) -> None:
    async def is_active(name: str) -> bool:
        return await peer.call(name, "/" + name.replace(".", "/"), name, "GetActive") is True

    for name in _SCREEN_SAVERS:
        await peer.subscribe(interface=name, member="ActiveChanged")
        await peer.subscribe_to_owner(name)
    while True:
        tell(any(await asyncio.gather(*map(is_active, _SCREEN_SAVERS))))
        while (signal := await peer.signal()).member == "ActiveChanged":
            tell(signal.body == [True])


async def _follow_logind(peer: Peer, tell: _Tell) -> None:
    await peer.subscribe(sender=_LOGIND, interface=PROPERTIES, member="PropertiesChanged", arg0=_SESSION)
    await peer.subscribe(sender=_LOGIND, member="SessionRemoved")
    while True:
        hint = await peer.call(_LOGIND, _OWN_SESSION, PROPERTIES, "Get", _SESSION, "LockedHint")
        tell(hint is not None and hint.value is True)
        await peer.signal()
