"""The SMS that ModemManager has received. Nothing is ever deleted from the modem."""

import asyncio
import json
from datetime import datetime
from typing import Any

from crainic._core.translation import tr
from crainicd._bus.peer import PROPERTIES, NoBusError, Peer, connect
from crainicd._config import ModemConfig
from crainicd._messages.message import Stored
from crainicd._messages.records import Batch, Found
from crainicd._messages.sources.source import GoneError, Memory, Sink, Source, digest

_SERVICE = "org.freedesktop.ModemManager1"
_ROOT = "/org/freedesktop/ModemManager1"
_MANAGER = "org.freedesktop.DBus.ObjectManager"
_MESSAGING = f"{_SERVICE}.Modem.Messaging"
_SMS = f"{_SERVICE}.Sms"
_RECEIVED = 3
_INCOMING = (1, 32)  # GSM and CDMA deliveries, as against submissions and status reports.
_NO_BUS = tr("there is no system bus to reach ModemManager on")
_FIRST_RETRY, _LAST_RETRY = 1.0, 60.0


class ModemSource:
    """Other programs delete an SMS from the modem as soon as they have it, so the ledger keeps its text."""

    kind = "modem"

    async def run(self, sink: Sink) -> None:
        retry = _FIRST_RETRY
        while True:
            try:
                async with connect(system=True) as peer:
                    retry = _FIRST_RETRY
                    await _follow(peer, sink)
            except NoBusError:
                sink.report(_NO_BUS)
            await asyncio.sleep(retry)
            retry = min(2 * retry, _LAST_RETRY)

    def fetch(self, where: str) -> Stored:
        """`where` is the text that the ledger kept."""
        if not where:
            raise GoneError
        sender, text, is_binary = json.loads(where)
        return Stored("modem", (text.encode(),), sender, "binary" if is_binary else None)

    def reconfigure(self, config: ModemConfig) -> None:
        pass


def open_source(config: ModemConfig, memory: Memory) -> Source:
    return ModemSource()


def discover() -> list[ModemConfig]:
    return [] if problem(ModemConfig()) else [ModemConfig()]


def problem(config: ModemConfig) -> str | None:
    async def ask() -> str | None:
        async with connect(system=True) as peer:
            return _problem(await _modems(peer))

    try:
        return asyncio.run(ask())
    except NoBusError:
        return _NO_BUS


async def _follow(peer: Peer, sink: Sink) -> None:
    """Delivers every whole SMS, stored or new."""
    await peer.subscribe_to_owner(_SERVICE)
    await peer.subscribe(sender=_SERVICE, interface=_MANAGER)
    await peer.subscribe(sender=_SERVICE, interface=_MESSAGING, member="Added")
    # `Added` comes with the first part; a long SMS is whole only when its state changes.
    await peer.subscribe(sender=_SERVICE, interface=PROPERTIES, member="PropertiesChanged", arg0=_SMS)
    paths = None
    while True:
        if paths is None:
            modems = await _modems(peer)
            lists = [await peer.call(_SERVICE, modem, _MESSAGING, "List") for modem in modems or ()]
            paths = [path for listed in lists for path in listed or ()]
            sink.report(_problem(modems) or "ok")
        await sink.deliver(Batch([sms for path in paths if (sms := await _whole_sms(peer, path))]))
        signal = await peer.signal()
        paths = {"Added": signal.body[:1], "PropertiesChanged": [signal.path]}.get(signal.member)


async def _modems(peer: Peer) -> list[str] | None:
    objects = await peer.call(_SERVICE, _ROOT, _MANAGER, "GetManagedObjects")
    return None if objects is None else [path for path, kinds in objects.items() if _MESSAGING in kinds]


def _problem(modems: list[str] | None) -> str | None:
    if modems is None:
        return tr("ModemManager is not running; start it with `sudo systemctl start ModemManager`")
    return None if modems else tr("ModemManager has no modem that takes SMS; plug one in, and unlock its SIM")


async def _whole_sms(peer: Peer, path: str) -> Found | None:
    variants = await peer.call(_SERVICE, path, PROPERTIES, "GetAll", _SMS) or {}
    values: dict[str, Any] = {name: variant.value for name, variant in variants.items()}
    if values.get("State") != _RECEIVED or values.get("PduType") not in _INCOMING:
        return None
    number, timestamp, text = (str(values.get(name, "")) for name in ("Number", "Timestamp", "Text"))
    data = bytes(values.get("Data", b""))
    # ModemManager gives stored messages new paths when it restarts.
    key = digest(number, timestamp, text, data)
    return Found(
        key, key, sms=True, sent=_time(timestamp), text=json.dumps([number, text, bool(data and not text)])
    )


def _time(timestamp: str) -> float | None:
    try:
        return datetime.fromisoformat(timestamp).timestamp()
    except (ValueError, OverflowError):
        return None
