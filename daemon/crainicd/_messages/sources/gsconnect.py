"""A phone through GSConnect. It has no signal for messages or calls, so its notifications are overheard."""

import asyncio
import math

from crainic._core.translation import tr
from crainicd._bus.notifications import Shown
from crainicd._bus.peer import PROPERTIES, NoBusError, Peer, connect, keep_connected, together
from crainicd._config import GsConnectConfig
from crainicd._messages.sources.notices.applications import any_matches
from crainicd._messages.sources.notices.desktop import GSCONNECT, post_of, relaying_source
from crainicd._messages.sources.notices.intake import Intake, fetch_notice
from crainicd._messages.sources.notices.overhearing import NO_BUS, monitor_problem, overhear
from crainicd._messages.sources.notices.post import Post, pairing_problem, phone_wants
from crainicd._messages.sources.source import Memory, Sink, Source

_ROOT = "/" + GSCONNECT.replace(".", "/")
_MANAGER, _DEVICE = "org.freedesktop.DBus.ObjectManager", f"{GSCONNECT}.Device"


class GsConnectSource:
    kind = "gsconnect"
    fetch = staticmethod(fetch_notice)

    def __init__(self, config: GsConnectConfig) -> None:
        self._config = config
        # It shows all that the phone has each time that it connects, and withdraws what the phone dismisses.
        self._intake = Intake(math.inf)
        self._paired: dict[str, str] | None = None
        self._monitor_state: str | None = None
        self._sink: Sink | None = None

    async def run(self, sink: Sink) -> None:
        async def follow(peer: Peer) -> None:
            await peer.subscribe_to_owner(GSCONNECT)
            await peer.subscribe(sender=GSCONNECT, interface=_MANAGER)
            await peer.subscribe(sender=GSCONNECT, interface=PROPERTIES, arg0=_DEVICE)
            self._paired = await _paired(peer)
            await together(
                self._follow_devices(peer), overhear(sink, self._intake, self._choose, self._report)
            )

        self._sink = sink
        await keep_connected(follow, lambda: self._report(NO_BUS), system=False)

    def reconfigure(self, config: GsConnectConfig) -> None:
        self._config = config
        self._report(self._monitor_state)

    async def _follow_devices(self, peer: Peer) -> None:
        while True:
            await peer.signal()
            self._paired = await _paired(peer)
            self._report(self._monitor_state)

    def _report(self, monitor_state: str | None) -> None:
        self._monitor_state = monitor_state
        if self._sink and monitor_state:
            is_heard = monitor_state == "ok"
            self._sink.report((is_heard and _problem(self._config, self._paired)) or monitor_state)

    def _choose(self, shown: Shown) -> Post | None:
        post = post_of(shown) if self._is_from_a_wanted_phone(shown) else None
        return post if post and phone_wants(self._config, post) else None

    def _is_from_a_wanted_phone(self, shown: Shown) -> bool:
        if relaying_source(shown) != "gsconnect":
            return False
        device = (shown.id or "").partition("|")[0]
        names = (device, (self._paired or {}).get(device, ""))
        return not self._config.devices or any_matches(self._config.devices, names)


def open_source(config: GsConnectConfig, memory: Memory) -> Source:
    return GsConnectSource(config)


def problem(config: GsConnectConfig) -> str | None:
    async def ask() -> str | None:
        async with connect(system=False) as peer:
            return _problem(config, await _paired(peer))

    try:
        return asyncio.run(ask()) or monitor_problem()
    except NoBusError:
        return NO_BUS


def discover() -> list[GsConnectConfig]:
    return [] if problem(GsConnectConfig()) else [GsConnectConfig()]


async def _paired(peer: Peer) -> dict[str, str] | None:
    """Their names by their ids. None if GSConnect does not answer."""
    if (objects := await peer.call(GSCONNECT, _ROOT, _MANAGER, "GetManagedObjects")) is None:
        return None
    devices = (
        {key: each.value for key, each in kinds.get(_DEVICE, {}).items()} for kinds in objects.values()
    )
    return {str(each.get("Id")): str(each.get("Name")) for each in devices if each.get("Paired")}


def _problem(config: GsConnectConfig, paired: dict[str, str] | None) -> str | None:
    if paired is None:
        return tr("GSConnect is not running; turn it on in GNOME's Extensions")
    return pairing_problem(config, paired)
