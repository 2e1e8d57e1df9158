# mypy: allow-untyped-calls
"""dbus-next's connection, with a reader and a writer that stand up to a flood.

The stock writer takes a full socket for a dead one, and the stock reader serves calls strictly in order
and without yielding. Here calls are only cut apart as they arrive. Clients are then served in turn, and
`Stop` before them all. This leans on the insides of dbus-next, whose version is pinned.
"""

import asyncio
import io
import logging
import os
import socket
import struct
import time
from collections import deque
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple, Self

from dbus_next._private.unmarshaller import Unmarshaller
from dbus_next.aio.message_bus import MessageBus
from dbus_next.constants import MessageFlag, MessageType, NameFlag, RequestNameReply
from dbus_next.errors import AuthError, DBusError, InvalidAddressError
from dbus_next.message import Message
from jeepney.low_level import Header, HeaderFields

from crainic import CrainicError, TextTooLongError
from crainic._core.options import MAX_TEXT_BYTES
from crainic._core.translation import tr
from crainicd._bus.address import session_address, unreachable
from crainicd._common.errors import explain_in_log

log = logging.getLogger(__name__)

ERROR_PREFIX = "org.crainic.Speech1.Error."
_FIXED_HEADER = 16
_LARGEST_CALL = MAX_TEXT_BYTES + (64 << 10)
_LARGEST_BACKLOG = 64 << 20
_READ_BYTES, _READ_DESCRIPTORS = 1 << 18, 253
_SLICE_SECONDS = 0.0005


class _Frame(NamedTuple):
    """A message that has not been decoded."""

    number: int
    data: bytes
    descriptors: list[int]


class Connection(MessageBus):
    def __init__(self, address: str, error_names: Mapping[type, str]) -> None:
        """`error_names` has the last part of the D-Bus name of each error that a method may raise."""
        super().__init__(address, negotiate_unix_fd=True)
        self.error_names = error_names
        self._incoming = bytearray()
        self._descriptors: deque[int] = deque()
        self._backlog: dict[str, deque[_Frame]] = {}
        self._backlog_bytes = 0
        self._received = self._serving = self._last_stop = 0
        self._next_slice: asyncio.Handle | None = None
        self._reading = True
        self._outgoing = bytearray()

    @classmethod
    async def to_session_bus(cls, error_names: Mapping[type, str]) -> Self:
        address = session_address()
        remedy = tr("run the daemon in your desktop session, or under `dbus-run-session`")
        if not address:
            raise CrainicError(tr("there is no session bus; {remedy}", remedy=remedy))
        try:
            connection = cls(address, error_names)
            await asyncio.wait_for(connection.connect(), 10)
        except (OSError, EOFError, AuthError, InvalidAddressError, DBusError) as error:
            cause = getattr(error, "strerror", None) or str(error) or tr("no answer")
            raise CrainicError(unreachable(address, cause, remedy)) from error
        return connection

    async def own(self, name: str) -> bool:
        return await self.request_name(name, NameFlag.DO_NOT_QUEUE) is RequestNameReply.PRIMARY_OWNER

    async def lost(self) -> None:
        with suppress(Exception):
            await self.wait_for_disconnect()

    async def drain(self) -> None:
        """Give the last signals a moment to leave."""
        deadline = time.monotonic() + 1
        while True:
            await asyncio.sleep(0.001)
            if not (self._outgoing and self.connected and time.monotonic() < deadline):
                return

    def note_stop(self) -> None:
        self._last_stop = self._serving

    @property
    def overtaken(self) -> bool:
        """The call being served was sent before a `Stop` that has been served already."""
        return self._serving < self._last_stop

    def send(self, msg: Message) -> None:
        msg.serial = msg.serial or self.next_serial()
        if not self._outgoing:
            self._loop.call_soon(self._write)
        self._outgoing += msg._marshall()

    def _emit_interface_added(self, path: str, interface: object) -> None:
        """We export before we take a name, so nobody listens; and reading every property slows the start."""

    def _write(self) -> None:
        try:
            del self._outgoing[: self._sock.send(self._outgoing)]
        except BlockingIOError:
            pass
        except OSError as error:
            self._outgoing.clear()
            self._finalize(error)
            return
        if self._outgoing:
            self._loop.add_writer(self._fd, self._write)
        else:
            self._loop.remove_writer(self._fd)

    def _message_reader(self) -> None:
        try:
            data, descriptors, _, _ = socket.recv_fds(self._sock, _READ_BYTES, _READ_DESCRIPTORS)
            if not data:
                raise EOFError
        except BlockingIOError:
            return
        except (OSError, EOFError) as error:
            self._finalize(error)
            return
        self._incoming += data
        self._descriptors += descriptors
        self._cut_frames()
        if self._next_slice is None:
            self._serve_slice()

    def _cut_frames(self) -> None:
        incoming = self._incoming
        while len(incoming) >= _FIXED_HEADER:
            order = "<" if incoming[0] == ord("l") else ">"
            body_size, _, fields_size = struct.unpack_from(f"{order}III", incoming, 4)
            header_size = _FIXED_HEADER + fields_size
            size = header_size + -header_size % 8 + body_size
            if len(incoming) < size:
                return
            data = bytes(incoming[: size if size <= _LARGEST_CALL else header_size])
            del incoming[:size]
            # Without its size and serial, a header is the same for a whole flood.
            sender, member, count = _summary(data[:4] + bytes(8) + data[12:header_size])
            descriptors = [self._descriptors.popleft() for _ in range(min(count, len(self._descriptors)))]
            self._received += 1
            frame = _Frame(self._received, data, descriptors)
            if size > _LARGEST_CALL:
                self._refuse_unread(frame, sender)
            elif member == "Stop":
                self._serve(frame)
            else:
                self._backlog.setdefault(sender, deque()).append(frame)
                self._backlog_bytes += size

    def _serve_slice(self) -> None:
        deadline = time.monotonic() + _SLICE_SECONDS
        while self._backlog and time.monotonic() < deadline:
            sender = next(iter(self._backlog))
            frames = self._backlog.pop(sender)
            frame = frames.popleft()
            if frames:
                self._backlog[sender] = frames
            self._backlog_bytes -= len(frame.data)
            self._serve(frame)
        self._next_slice = self._loop.call_soon(self._serve_slice) if self._backlog else None
        if self._reading != (has_room := self._backlog_bytes < _LARGEST_BACKLOG):
            self._reading = has_room
            if has_room:
                self._loop.add_reader(self._fd, self._message_reader)
            else:
                self._loop.remove_reader(self._fd)

    def _serve(self, frame: _Frame) -> None:
        """A method that keeps a descriptor must duplicate it."""
        self._serving = frame.number
        try:
            message = Unmarshaller(io.BytesIO(frame.data)).unmarshall()
            message.unix_fds = frame.descriptors
            self._process_message(message)
        except Exception as error:
            log.warning("a message on the bus is passed over: %s", explain_in_log(error))
        finally:
            for descriptor in frame.descriptors:
                os.close(descriptor)

    def _refuse_unread(self, frame: _Frame, sender: str) -> None:
        for descriptor in frame.descriptors:
            os.close(descriptor)
        header, _ = Header.from_buffer(frame.data)
        if header.message_type.value == MessageType.METHOD_CALL.value:
            call = Message(path="/", member="Unread", sender=sender, serial=header.serial)
            error = TextTooLongError(
                tr("the call is over the limit of 1 MB ({limit} bytes); split it", limit=MAX_TEXT_BYTES)
            )
            _Reply(self, call).send_error(error)

    def _send_reply(self, msg: Message) -> "_Reply":
        return _Reply(self, msg)


class _Reply:
    """Answers one call. The stock one puts a traceback in the answer and another in the log."""

    def __init__(self, connection: Connection, call: Message) -> None:
        self._connection, self._call = connection, call

    def __call__(self, reply: Message) -> None:
        if not self._call.flags & MessageFlag.NO_REPLY_EXPECTED:
            self._connection.send(reply)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: Any, error: BaseException | None, trace: Any) -> bool:
        if error is not None:
            self.send_error(error)
        return isinstance(error, Exception | asyncio.CancelledError)

    def send_error(self, error: BaseException) -> None:
        if isinstance(error, DBusError):
            name, text = error.type, error.text
        elif isinstance(error, asyncio.CancelledError):
            name, text = f"{ERROR_PREFIX}Failed", tr("the daemon is stopping")
        else:
            name, text = (
                ERROR_PREFIX + self._connection.error_names.get(type(error), "Failed"),
                explain_in_log(error),
            )
            if not isinstance(error, CrainicError):
                log.error("%s failed: %s", self._call.member, text)
        self(Message.new_error(self._call, name, text))


@lru_cache(maxsize=256)
def _summary(header: bytes) -> tuple[str, str, int]:
    """The sender, the member, and the number of descriptors."""
    try:
        fields = Header.from_buffer(header)[0].fields
    except (ValueError, KeyError):
        return "", "", 0
    sender, member = fields.get(HeaderFields.sender, ""), fields.get(HeaderFields.member, "")
    return sender, member, fields.get(HeaderFields.unix_fds, 0)
