"""Whether Orca runs in this session."""

import asyncio
from pathlib import Path

from crainicd._bus.peer import Peer

_ORCA_NAMES = {"org.gnome.Orca.Service", "org.gnome.Orca1.Service"}


class OrcaLookout:
    """An older Orca owns no name, but it has a connection, and calls its process "orca".

    The desktop's `ScreenReaderEnabled` will not do: Orca does not set it, and it outlives Orca.
    """

    def __init__(self, peer: Peer) -> None:
        self._peer = peer
        self._processes: dict[str, int | None] = {}

    async def runs(self) -> bool:
        names = await self._peer.ask_bus("ListNames") or []
        if not _ORCA_NAMES.isdisjoint(names):
            return True
        connections = [name for name in names if name.startswith(":")]
        new = [name for name in connections if name not in self._processes]
        asked = (self._peer.ask_bus("GetConnectionUnixProcessID", name) for name in new)
        known = self._processes | dict(zip(new, await asyncio.gather(*asked), strict=True))
        self._processes = {name: known[name] for name in connections}
        return any(map(_is_orca, set(self._processes.values())))


def _is_orca(process: int | None) -> bool:
    try:
        return Path(f"/proc/{process}/comm").read_bytes() == b"orca\n"
    except OSError:
        return False
