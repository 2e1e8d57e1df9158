"""A blocking client of the daemon, for the commands and the Speech Dispatcher module.

It uses jeepney: importing dbus-next would take most of a hotkey's time.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple, Self

from jeepney import (
    DBusAddress,
    HeaderFields,
    MatchRule,
    Message,
    MessageFlag,
    MessageType,
    message_bus,
    new_method_call,
)
from jeepney.io.blocking import open_dbus_connection

from crainic._core.translation import tr
from crainicd._bus.address import session_address, unreachable
from crainicd._common.errors import BusError

NAME = "org.crainic.Speech1"
NOT_RUNNING = tr(
    "the daemon is not running; start it with `crainic daemon`, or for good with `crainic setup`"
)
_PATH = "/org/crainic/Speech1"
_BUS = "org.freedesktop.DBus"
_ABSENT = {f"{_BUS}.Error.ServiceUnknown", f"{_BUS}.Error.NameHasNoOwner"}
_SIGNATURES = {bool: "b", float: "d", int: "u", str: "s"}
_TIMEOUT = 10.0

Options = Mapping[str, bool | float | str]


class Reply(NamedTuple):
    serial: int
    sender: str
    body: tuple[Any, ...]
    error: str | None


class Signal(NamedTuple):
    name: str
    utterance: int
    detail: str = ""
    """A mark's name, or an outcome."""


class OwnerChanged(NamedTuple):
    """The daemon came or went. Each field is a unique bus name, or empty."""

    old: str
    new: str


class Client:
    """One connection to the session bus. No call starts the daemon, except `start_daemon` and `activate`."""

    def __init__(self) -> None:
        address = session_address()
        remedy = tr("run this in your desktop session")
        if not address:
            raise BusError(tr("there is no session bus, so no daemon is running; {remedy}", remedy=remedy))
        try:
            self._connection = open_dbus_connection(address, auth_timeout=_TIMEOUT)
        except (OSError, ValueError, RuntimeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise BusError(unreachable(address, cause, remedy)) from error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()

    def fileno(self) -> int:
        return self._connection.sock.fileno()

    def daemon_runs(self) -> bool:
        return self._ask(message_bus.NameHasOwner(NAME))[0]

    def daemon_process(self) -> int:
        return self._ask(message_bus.GetConnectionUnixProcessID(NAME))[0]

    def reload_activation_files(self) -> None:
        self._ask(message_bus.ReloadConfig())

    def start_daemon(self) -> None:
        """Have the bus start the daemon from its activation file, and wait for that."""
        self._ask(message_bus.StartServiceByName(NAME))

    def subscribe(self) -> None:
        """Have `receive` tell of utterances, and of the daemon's coming and going."""
        owner = MatchRule(type="signal", sender=_BUS, member="NameOwnerChanged")
        owner.add_arg_condition(0, NAME)
        speech = [
            MatchRule(type="signal", sender=NAME, interface=NAME, member=member)
            for member in ("Started", "Mark", "Finished")
        ]
        for rule in (owner, *speech):
            self._ask(message_bus.AddMatch(rule))

    def call(self, member: str, *arguments: bool | int | str) -> tuple[Any, ...]:
        signature = "".join(_SIGNATURES[type(argument)] for argument in arguments)
        return self._ask(_method(NAME, member, signature or None, *arguments))

    def speak(self, text: str, options: Options) -> int:
        return self._ask(_speak(text, options))[0]

    def send_speak(self, text: str, options: Options) -> int:
        """Ask without waiting. The `Reply` with the returned serial holds the id."""
        return self._send(_speak(text, options))

    def send_cancel(self, utterance: int, daemon: str = NAME) -> None:
        message = _method(daemon, "Cancel", "u", utterance)
        message.header.flags |= MessageFlag.no_reply_expected
        self._send(message)

    def activate(self) -> int:
        """`start_daemon` without the wait. Returns the serial of the `Reply`."""
        return self._send(message_bus.StartServiceByName(NAME))

    def receive(self, timeout: float | None = None) -> Reply | Signal | OwnerChanged | None:
        """The next event, or None when the time is up."""
        while True:
            try:
                message = self._connection.receive(timeout=timeout)
            except TimeoutError:
                return None
            except OSError as error:
                raise _lost() from error
            fields = message.header.fields
            if HeaderFields.reply_serial in fields:
                return _reply(message)
            if message.header.message_type is MessageType.signal:
                if fields[HeaderFields.interface] == NAME:
                    if (member := fields[HeaderFields.member]) in ("Started", "Mark", "Finished"):
                        return Signal(member, *message.body)
                elif fields[HeaderFields.member] == "NameOwnerChanged":
                    return OwnerChanged(*message.body[1:])

    def _send(self, message: Message) -> int:
        serial = next(self._connection.outgoing_serial)
        try:
            self._connection.send(message, serial)
        except OSError as error:
            raise _lost() from error
        return serial

    def _ask(self, message: Message) -> tuple[Any, ...]:
        try:
            reply = _reply(self._connection.send_and_get_reply(message, timeout=_TIMEOUT))
        except TimeoutError as error:
            raise BusError(
                tr("the daemon does not answer; try `systemctl --user restart crainic`")
            ) from error
        except OSError as error:
            raise _lost() from error
        if reply.error:
            raise BusError(reply.error)
        return reply.body


def running_daemon() -> Client | None:
    """A client if there is both a bus and a daemon on it."""
    try:
        client = Client()
    except BusError:
        return None
    if client.daemon_runs():
        return client
    client.close()
    return None


def _method(daemon: str, member: str, signature: str | None = None, *body: object) -> Message:
    message = new_method_call(DBusAddress(_PATH, daemon, NAME), member, signature, body)
    message.header.flags |= MessageFlag.no_auto_start
    return message


def _speak(text: str, options: Options) -> Message:
    variants = {name: (_SIGNATURES[type(value)], value) for name, value in options.items()}
    # The bus drops a connection that sends a NUL in a string.
    return _method(NAME, "Speak", "sa{sv}", text.replace("\0", " "), variants)


def _reply(message: Message) -> Reply:
    fields = message.header.fields
    error = fields.get(HeaderFields.error_name)
    if error in _ABSENT:
        error = NOT_RUNNING
    elif error and message.body:
        error = str(message.body[0])
    return Reply(fields[HeaderFields.reply_serial], fields.get(HeaderFields.sender, ""), message.body, error)


def _lost() -> BusError:
    return BusError(tr("the session bus closed the connection; log in again"))
