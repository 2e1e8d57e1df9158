"""Pausing music players through MPRIS, and starting again only those that we paused."""

import asyncio
from contextlib import suppress

from crainicd._bus.peer import PROPERTIES, NoBusError, Peer, connect
from crainicd._common.threads import wait_for

_PREFIX = "org.mpris.MediaPlayer2."
_PATH, _PLAYER = "/org/mpris/MediaPlayer2", f"{_PREFIX}Player"
# These play on the phone.
_REMOTE = (f"{_PREFIX}kdeconnect.", f"{_PREFIX}GSConnect.")
# Music does not come back between two messages.
_LINGER_SECONDS = 1.0
_LAST_WORD_SECONDS = 1.0


class Music:
    def __init__(self) -> None:
        self._hushed = False
        self._changed = asyncio.Event()

    def hush(self, hushed: bool) -> None:
        if hushed != self._hushed:
            self._hushed = hushed
            self._changed.set()

    async def run(self) -> None:
        while True:
            await wait_for(self._changed, None)
            if self._hushed:
                with suppress(NoBusError):
                    async with connect(system=False) as peer:
                        await self._keep_paused(peer)

    async def _keep_paused(self, peer: Peer) -> None:
        names = await peer.ask_bus("ListNames") or ()
        players = [name for name in names if name.startswith(_PREFIX) and not name.startswith(_REMOTE)]
        paused: list[str] = []
        try:
            await asyncio.gather(*(_pause(peer, player, paused) for player in players))
            while True:
                was_hushed = self._hushed
                await wait_for(self._changed, None if was_hushed else _LINGER_SECONDS)
                if not (was_hushed or self._hushed):
                    return
        finally:
            with suppress(TimeoutError):
                async with asyncio.timeout(_LAST_WORD_SECONDS):
                    await asyncio.gather(*(_play(peer, player) for player in paused))


async def _pause(peer: Peer, player: str, paused: list[str]) -> None:
    if await _get(peer, player, "PlaybackStatus") == "Playing" and await _get(peer, player, "CanPause"):
        paused.append(player)
        await peer.call(player, _PATH, _PLAYER, "Pause")


async def _play(peer: Peer, player: str) -> None:
    """Unless the user has stopped or started it meanwhile."""
    if await _get(peer, player, "PlaybackStatus") == "Paused":
        await peer.call(player, _PATH, _PLAYER, "Play")


async def _get(peer: Peer, player: str, name: str) -> object:
    return getattr(await peer.call(player, _PATH, PROPERTIES, "Get", _PLAYER, name), "value", None)
