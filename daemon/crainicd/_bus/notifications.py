"""Overhearing desktop notifications. They are calls to their server, so only a monitor of the bus sees them.

A monitor that sends anything is dropped, and so is one that reads slowly. So it has a connection and a
thread of its own.
"""

import asyncio
import socket
import threading
from collections import deque
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from typing import Any, NamedTuple

from jeepney import DBusAddress, HeaderFields, Message, MessageType, new_method_call
from jeepney.fds import FileDescriptor
from jeepney.io.blocking import DBusConnection, open_dbus_connection

from crainicd._bus.address import session_address
from crainicd._bus.peer import BUS, NoBusError
from crainicd._common.threads import in_thread, wait_for

MAX_CHARACTERS = 20_000
_FREEDESKTOP, _GTK = "org.freedesktop.Notifications", "org.gtk.Notifications"
_MONITORING = DBusAddress("/org/freedesktop/DBus", BUS, f"{BUS}.Monitoring")
# What comes through the portal ends in one of these too.
_RULES = [
    f"type='method_call',interface='{interface}',member='{member}'"
    for interface, member in (
        (_FREEDESKTOP, "Notify"),
        (_GTK, "AddNotification"),
        (_GTK, "RemoveNotification"),
    )
]
_MAX_NAME = 500
_AT_A_TIME = 50
_TIMEOUT = 5.0


class MonitorRefusedError(Exception):
    """The bus's policy allows no monitor."""


class Shown(NamedTuple):
    application: str
    """A name, or a desktop id."""
    title: str
    body: str
    """Longer than `MAX_CHARACTERS` only if it was cut."""
    hints: Mapping[str, str]
    """Those that are strings or numbers."""
    replaces: bool = False
    id: str | None = None
    """Only in GLib's interface, whose body has no markup."""
    target: Any = None
    """Of its default action."""


class Withdrawn(NamedTuple):
    application: str
    id: str


class Monitor:
    def __init__(self, connection: DBusConnection) -> None:
        self._connection, self._loop = connection, asyncio.get_running_loop()
        self._heard: deque[Shown | Withdrawn] = deque()
        self._news = asyncio.Event()
        self._lost = False
        threading.Thread(target=self._listen, name="notifications", daemon=True).start()

    async def heard(self, seconds: float | None) -> list[Shown | Withdrawn]:
        """Empty if the time is up. A flood comes in slices, between which the loop does its other work."""
        if self._heard or self._lost:
            await asyncio.sleep(0)
        else:
            await wait_for(self._news, seconds)
        if self._lost and not self._heard:
            raise NoBusError
        return [self._heard.popleft() for _ in range(min(len(self._heard), _AT_A_TIME))]

    def _listen(self) -> None:
        try:
            with self._connection as connection, suppress(OSError, RuntimeError, ValueError):
                while True:
                    if event := _event(connection.receive()):
                        self._loop.call_soon_threadsafe(self._note, event)
        finally:
            with suppress(RuntimeError):  # The loop has closed.
                self._loop.call_soon_threadsafe(self._note, None)

    def _note(self, event: Shown | Withdrawn | None) -> None:
        if event:
            self._heard.append(event)
        else:
            self._lost = True
        self._news.set()


@asynccontextmanager
async def overhearing() -> AsyncIterator[Monitor]:
    """Raises `NoBusError` or `MonitorRefusedError`."""
    connection = await in_thread(become_monitor)
    try:
        yield Monitor(connection)
    finally:
        with suppress(OSError):
            connection.sock.shutdown(socket.SHUT_RDWR)


def become_monitor() -> DBusConnection:
    """Blocks."""
    if not (address := session_address()):
        raise NoBusError
    try:
        # dbus-broker drops a monitor that cannot take the descriptors of a call.
        connection = open_dbus_connection(address, enable_fds=True, auth_timeout=_TIMEOUT)
    except (OSError, ValueError, RuntimeError) as error:
        raise NoBusError from error
    try:
        call = new_method_call(_MONITORING, "BecomeMonitor", "asu", (_RULES, 0))
        reply = connection.send_and_get_reply(call, timeout=_TIMEOUT)
    except OSError as error:
        connection.close()
        raise NoBusError from error
    if reply.header.message_type is MessageType.error:
        connection.close()
        raise MonitorRefusedError
    return connection


def _event(call: Message) -> Shown | Withdrawn | None:
    fields, body = call.header.fields, call.body
    if fields.get(HeaderFields.unix_fds):
        _close_descriptors(body)
    match fields.get(HeaderFields.member), fields.get(HeaderFields.signature):
        case "Notify", "susssasa{sv}i":
            name, replaced, _, title, text, _, hints, _ = body
            return _shown(name, title, text, _plain_values(hints))._replace(replaces=bool(replaced))
        case "AddNotification", "ssa{sv}":
            name, id_, values = body
            hints = _plain_values(values)
            title, text = (_string(values, key) for key in ("title", "body"))
            target = values.get("default-action-target", ("", None))[1]
            shown = _shown(name, title, text, hints | {"desktop-entry": name[:_MAX_NAME]})
            return shown._replace(replaces=True, id=id_[:_MAX_NAME], target=target)
        case "RemoveNotification", "ss":
            return Withdrawn(body[0][:_MAX_NAME], body[1][:_MAX_NAME])
    return None


def _shown(name: str, title: str, body: str, hints: Mapping[str, str]) -> Shown:
    return Shown(name[:_MAX_NAME], title[:MAX_CHARACTERS], body[: MAX_CHARACTERS + 1], hints)


def _plain_values(variants: Mapping[str, tuple[str, Any]]) -> dict[str, str]:
    return {
        key: str(value)[:_MAX_NAME] for key, (_, value) in variants.items() if isinstance(value, str | int)
    }


def _string(variants: Mapping[str, tuple[str, Any]], key: str) -> str:
    signature, value = variants.get(key, ("s", ""))
    return value if signature == "s" else ""


def _close_descriptors(value: object) -> None:
    if isinstance(value, FileDescriptor):
        value.close()
    elif isinstance(value, tuple | list | dict):
        for each in value.values() if isinstance(value, dict) else value:
            _close_descriptors(each)
