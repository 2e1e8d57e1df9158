"""Blocking calls to other services of the session, for a thread or a command."""

from collections import deque
from typing import Any, Self

from jeepney import (
    DBusAddress,
    HeaderFields,
    MatchRule,
    MessageFlag,
    MessageType,
    message_bus,
    new_method_call,
)
from jeepney.io.blocking import open_dbus_connection

from crainicd._bus.address import session_address

_TIMEOUT = 30.0


class ServiceError(Exception):
    """The bus or the service is absent, refuses or is silent. The text is never more than an error's name."""


class Service:
    def __init__(self, name: str, *, start: bool = True) -> None:
        """With `start`, the bus starts the service if it can."""
        self._name, self._start = name, start
        try:
            self._connection = open_dbus_connection(session_address() or "", auth_timeout=_TIMEOUT)
        except (OSError, ValueError, RuntimeError) as error:
            raise ServiceError(type(error).__name__) from error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._connection.close()

    def call(
        self, path: str, interface: str, member: str, signature: str | None = None, *body: object
    ) -> Any:
        """The values of the reply."""
        message = new_method_call(DBusAddress(path, self._name, interface), member, signature, body)
        if not self._start:
            message.header.flags |= MessageFlag.no_auto_start
        return self._ask(message)

    def call_and_wait(
        self, path: str, interface: str, member: str, argument: str, *, signal: str, seconds: float
    ) -> Any:
        """The values of the signal by which the same object answers later."""
        rule = MatchRule(type="signal", path=path, interface=interface, member=signal)
        self._ask(message_bus.AddMatch(rule))
        with self._connection.filter(rule, queue=deque()) as signals:
            self.call(path, interface, member, "s", argument)
            try:
                return self._connection.recv_until_filtered(signals, timeout=seconds).body
            except OSError as error:
                raise ServiceError(type(error).__name__) from error

    def _ask(self, message: Any) -> Any:
        try:
            reply = self._connection.send_and_get_reply(message, timeout=_TIMEOUT)
        except OSError as error:
            raise ServiceError(type(error).__name__) from error
        if reply.header.message_type is MessageType.error:
            raise ServiceError(reply.header.fields[HeaderFields.error_name])
        return reply.body
