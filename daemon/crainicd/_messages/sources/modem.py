"""The SMS that ModemManager has received. Nothing is ever deleted from the modem."""

import asyncio
import json
import time
from datetime import datetime
from typing import Any

from crainic._core.translation import tr
from crainicd._bus.peer import PROPERTIES, NoBusError, Peer, connect, keep_connected
from crainicd._config import ModemConfig
from crainicd._messages.message import Stored
from crainicd._messages.records import Batch, Found
from crainicd._messages.sources.fingerprints import fingerprint
from crainicd._messages.sources.source import GoneError, Memory, Sink, Source, digest

WAIT_FOR_PARTS = 180.0
_SERVICE = "org.freedesktop.ModemManager1"
_ROOT = "/org/freedesktop/ModemManager1"
_MANAGER = "org.freedesktop.DBus.ObjectManager"
_MODEM, _SMS = f"{_SERVICE}.Modem", f"{_SERVICE}.Sms"
_MESSAGING = f"{_MODEM}.Messaging"
_RECEIVING, _RECEIVED = 2, 3
_INCOMING = (1, 32)  # GSM and CDMA deliveries, as against submissions and status reports.
_NO_BUS = tr("there is no system bus to reach ModemManager on")
_ASK_AGAIN_SECONDS = 15.0


class ModemSource:
    """Other programs delete an SMS from the modem as soon as they have it, so the ledger keeps its text."""

    kind = "modem"

    async def run(self, sink: Sink) -> None:
        await keep_connected(lambda peer: _follow(peer, sink), lambda: sink.report(_NO_BUS), system=True)

    def fetch(self, where: str) -> Stored:
        """`where` is the text that the ledger kept."""
        if not where:
            raise GoneError
        sender, text, is_binary, *incomplete = json.loads(where)
        return Stored("modem", (text.encode(),), sender, "binary" if is_binary else None, any(incomplete))

    def reconfigure(self, config: ModemConfig) -> None:
        pass


def open_source(config: ModemConfig, memory: Memory) -> Source:
    return ModemSource()


def discover() -> list[ModemConfig]:
    return [] if problem(ModemConfig()) else [ModemConfig()]


def problem(config: ModemConfig) -> str | None:
    async def ask() -> str | None:
        async with connect(system=True) as peer:
            return (await _stored(peer))[1]

    try:
        return asyncio.run(ask())
    except NoBusError:
        return _NO_BUS


async def _follow(peer: Peer, sink: Sink) -> None:
    """Delivers every SMS, stored or new, when it is whole or has lacked a part for long."""
    await peer.subscribe_to_owner(_SERVICE)
    await peer.subscribe(sender=_SERVICE, interface=_MANAGER)
    await peer.subscribe(sender=_SERVICE, interface=_MODEM, member="StateChanged")
    await peer.subscribe(sender=_SERVICE, interface=_MESSAGING, member="Added")
    # `Added` comes with the first part; a long SMS is whole only when its state changes.
    await peer.subscribe(sender=_SERVICE, interface=PROPERTIES, member="PropertiesChanged", arg0=_SMS)
    given_up_at: dict[str, float] = {}
    paths, fault = None, None
    while True:
        if paths is None:
            paths, fault = await _stored(peer)
            given_up_at = {path: when for path, when in given_up_at.items() if path in paths}
            sink.report(fault or "ok")
        batch = Batch()
        for path in paths:
            values = await peer.properties(_SERVICE, path, _SMS)
            due = given_up_at.pop(path, time.monotonic() + WAIT_FOR_PARTS)
            state = values.get("State") if values.get("PduType") in _INCOMING else None
            if state == _RECEIVING and time.monotonic() < due:
                given_up_at[path] = due
            elif state in (_RECEIVING, _RECEIVED):
                batch.found.append(_found(values))
        await sink.deliver(batch)
        waits = [due - time.monotonic() for due in given_up_at.values()]
        signal = await peer.signal_within(min([*waits, *[_ASK_AGAIN_SECONDS] * bool(fault)], default=None))
        paths = (
            {"Added": signal.body[:1], "PropertiesChanged": [signal.path]}.get(signal.member)
            if signal
            else None
        )


async def _stored(peer: Peer) -> tuple[list[str], str | None]:
    """The path of every SMS, and what keeps a modem's from being read."""
    if (objects := await peer.call(_SERVICE, _ROOT, _MANAGER, "GetManagedObjects")) is None:
        return [], tr("ModemManager is not running; start it with `sudo systemctl start ModemManager`")
    modems = [path for path, kinds in objects.items() if _MESSAGING in kinds]
    if not modems:
        return [], tr("ModemManager has no modem that takes SMS; plug one in, and unlock its SIM")
    lists = [await peer.call(_SERVICE, modem, _MESSAGING, "List") for modem in modems]
    refused = tr("the modem does not give its SMS; unlock its SIM, and run `mmcli --modem any --enable`")
    return [path for listed in lists for path in listed or ()], refused if None in lists else None


def _found(values: dict[str, Any]) -> Found:
    number, timestamp, text = (str(values.get(name, "")) for name in ("Number", "Timestamp", "Text"))
    data = bytes(values.get("Data", b""))
    lacks_part = ["incomplete"] if values["State"] == _RECEIVING else []
    # ModemManager gives stored messages new paths when it restarts.
    key = digest(number, timestamp, text, data, *lacks_part)
    return Found(
        key,
        key,
        sms=True,
        sent=_time(timestamp),
        text=json.dumps([number, text, bool(data and not text), *lacks_part]),
        fingerprint=fingerprint(text, number, sms=True),
    )


def _time(timestamp: str) -> float | None:
    try:
        return datetime.fromisoformat(timestamp).timestamp()
    except (ValueError, OverflowError):
        return None
