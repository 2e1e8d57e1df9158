# mypy: allow-untyped-calls
"""Ctrl, as programs report it to the accessibility bus. Its registry passes on only the keys we name."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from dbus_next.constants import MessageFlag, MessageType
from dbus_next.message import Message

from crainicd._bus.peer import NoBusError, Peer, connect

_REGISTRY = "org.a11y.atspi.Registry"
_CONTROLLER = ("/org/a11y/atspi/registry/deviceeventcontroller", "org.a11y.atspi.DeviceEventController")
_LISTENER = "/org/crainic/Ctrl"
_KEYSYMS = {"Control_L": 0xFFE3, "Control_R": 0xFFE4}
# A listener fits one exact state of the modifiers: here with and without Caps Lock and Num Lock.
_STATES = (0, 1 << 1, 1 << 4, 1 << 1 | 1 << 4)
_PRESSES = 1
_TIMEOUT = 5.0


@asynccontextmanager
async def listening(pressed: Callable[[], None]) -> AsyncIterator[Peer]:
    """Raises `NoBusError` if there is no such bus, or its registry takes no listener."""
    async with connect(system=False) as session:
        address = await session.call("org.a11y.Bus", "/org/a11y/bus", "org.a11y.Bus", "GetAddress")
    if not (address and address.startswith("unix:")):
        raise NoBusError

    def notified(message: Message) -> Message | None:
        if (message.path, message.member) != (_LISTENER, "NotifyEvent"):
            return None
        pressed()
        return Message.new_method_return(message, "b", [False])  # The key goes on to its program.

    async with connect(system=False, address=address) as peer:
        peer.bus.add_message_handler(notified)
        for state in _STATES:
            await _register(peer, state)
        yield peer


async def _register(peer: Peer, state: int) -> None:
    keys = [[-1, keysym, name, 0] for name, keysym in _KEYSYMS.items()]
    # No program waits for us, we swallow no key, and we grab none.
    body = [_LISTENER, keys, state, _PRESSES, [False, False, False]]
    call = Message(
        _REGISTRY,
        *_CONTROLLER,
        "RegisterKeystrokeListener",
        flags=MessageFlag.NO_AUTOSTART,
        signature="oa(iisi)uu(bbb)",
        body=body,
    )
    try:
        reply = await asyncio.wait_for(peer.bus.call(call), _TIMEOUT)
    except (OSError, EOFError) as error:
        raise NoBusError from error
    if reply is None or reply.message_type is not MessageType.METHOD_RETURN:
        raise NoBusError
