# mypy: allow-untyped-calls
"""A connection on which the daemon follows other services."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine
from contextlib import asynccontextmanager, suppress
from typing import Any

from dbus_next.aio.message_bus import MessageBus
from dbus_next.constants import BusType, MessageFlag, MessageType
from dbus_next.errors import AuthError, InvalidAddressError
from dbus_next.message import Message

BUS = "org.freedesktop.DBus"
PROPERTIES = "org.freedesktop.DBus.Properties"
_TIMEOUT = 5.0
_FIRST_RETRY, _LAST_RETRY = 1.0, 60.0


class NoBusError(Exception):
    """The bus is out of reach, or has closed the connection."""


class _Bus(MessageBus):
    def send(self, msg: Message) -> "asyncio.Future[None]":  # type: ignore[override]
        """A failed write also fails its call, so asyncio need not log it a second time."""
        written: asyncio.Future[None] = super().send(msg)
        written.add_done_callback(lambda done: done.cancelled() or done.exception())
        return written


class Peer:
    def __init__(self, bus: MessageBus) -> None:
        self.bus = bus
        self._signals: asyncio.Queue[Message | None] = asyncio.Queue()
        bus.add_message_handler(self._on_message)
        self.closed = asyncio.ensure_future(bus.wait_for_disconnect())
        self.closed.add_done_callback(self._on_closed)

    async def call(
        self, service: str, path: str, interface: str, member: str, *values: object, signature: str = ""
    ) -> Any:
        """The reply's first value, or None from a service that is absent, refuses or is silent.

        Without a signature, the values are strings. No call starts a service.
        """
        message = Message(
            service,
            path,
            interface,
            member,
            flags=MessageFlag.NO_AUTOSTART,
            signature=signature or "s" * len(values),
            body=[*values],
        )
        try:
            async with asyncio.timeout(_TIMEOUT):
                reply = await self.bus.call(message)
        except TimeoutError:
            return None
        except (OSError, EOFError) as error:
            raise NoBusError from error
        return (
            reply.body[0]
            if reply and reply.message_type is MessageType.METHOD_RETURN and reply.body
            else None
        )

    async def ask_bus(self, member: str, *texts: str) -> Any:
        return await self.call(BUS, "/org/freedesktop/DBus", BUS, member, *texts)

    async def has_owner(self, service: str) -> bool:
        return await self.ask_bus("NameHasOwner", service) is True

    async def properties(self, service: str, path: str, interface: str) -> dict[str, Any]:
        """Empty if the object is gone."""
        variants = await self.call(service, path, PROPERTIES, "GetAll", interface) or {}
        return {name: variant.value for name, variant in variants.items()}

    async def subscribe(self, **rule: str) -> None:
        match = ",".join(f"{key}='{value}'" for key, value in {"type": "signal", **rule}.items())
        await self.ask_bus("AddMatch", match)

    async def subscribe_to_owner(self, service: str) -> None:
        await self.subscribe(sender=BUS, member="NameOwnerChanged", arg0=service)

    async def signal(self) -> Message:
        if (message := await self._signals.get()) is None:
            raise NoBusError
        return message

    async def signal_within(self, seconds: float | None) -> Message | None:
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                return await self.signal()
        return None

    def nudge(self) -> None:
        """End a wait for a signal, with one that means nothing."""
        self._signals.put_nowait(Message.new_signal("/", "org.crainic.Peer", "Nudged"))

    def _on_message(self, message: Message) -> None:
        # Only broadcasts: the bus holds those to our rules, while anyone may address a signal to us.
        if message.message_type is MessageType.SIGNAL and not message.destination:
            self._signals.put_nowait(message)

    def _on_closed(self, closed: "asyncio.Future[Any]") -> None:
        if not closed.cancelled():
            closed.exception()
        self._signals.put_nowait(None)


@asynccontextmanager
async def connect(*, system: bool, address: str = "") -> AsyncIterator[Peer]:
    try:
        async with asyncio.timeout(_TIMEOUT):
            bus = await _Bus(address, BusType.SYSTEM if system else BusType.SESSION).connect()
    except (OSError, EOFError, KeyError, AuthError, InvalidAddressError) as error:
        raise NoBusError from error
    peer = Peer(bus)
    try:
        yield peer
    finally:
        if bus.connected:
            bus.disconnect()
        # Not `wait_for`, which swallows a cancel that comes just as the bus closes.
        await asyncio.wait([peer.closed], timeout=1)
        peer.closed.cancel()


async def keep_connected(
    follow: Callable[[Peer], Awaitable[None]], lost: Callable[[], None], *, system: bool
) -> None:
    """Until it is cancelled. `lost` is called whenever the bus is out of reach."""
    retry = _FIRST_RETRY
    while True:
        try:
            async with connect(system=system) as peer:
                retry = _FIRST_RETRY
                await follow(peer)
        except NoBusError:
            lost()
        if (task := asyncio.current_task()) and task.cancelling():
            raise asyncio.CancelledError  # The bus's own error may have taken its place.
        await asyncio.sleep(retry)
        retry = min(2 * retry, _LAST_RETRY)


async def together(*work: Coroutine[None, None, None]) -> None:
    """Until one ends. Unlike a task group, it raises that one's error as it is."""
    tasks = [asyncio.create_task(each) for each in work]
    try:
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        done.pop().result()
    finally:
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
