"""The real daemon on a private desktop, and a client that notes every signal.

daemon = Daemon(ear, "--watch", spool)
assert daemon.outcome(daemon.speak("Bună ziua!", rate=300.0)) == "done"
"""

import json
import subprocess
import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from jeepney import (
    DBusAddress,
    HeaderFields,
    MatchRule,
    Message,
    MessageType,
    message_bus,
    new_method_call,
)
from jeepney.io.blocking import open_dbus_connection

from support.ear import Desktop, end

NAME = "org.crainic.Speech1"
SPEECH = DBusAddress("/org/crainic/Speech1", NAME, NAME)
PROPERTIES = SPEECH.with_interface("org.freedesktop.DBus.Properties")
COMMAND = (sys.executable, "-m", "crainicd._cli")
_SIGNATURES = {bool: "b", float: "d", int: "i", str: "s"}


class RefusedError(Exception):
    def __init__(self, name: str, text: str = "") -> None:
        super().__init__(f"{name}: {text}")
        self.name, self.text = name, text


class Heard(NamedTuple):
    """A signal, with the time at which it was read."""

    name: str
    body: tuple[Any, ...]
    time: float


class Caller:
    """One connection. Signals are read while it waits for something."""

    def __init__(self, desktop: Desktop, *, listen: bool = True) -> None:
        self.signals: list[Heard] = []
        self.replies: dict[int, Message] = {}
        self.connection = open_dbus_connection(desktop.address, enable_fds=True, auth_timeout=30)
        if listen:
            self.ask(message_bus.AddMatch(MatchRule(type="signal", sender=NAME)))

    def send(self, message: Message) -> int:
        serial = next(self.connection.outgoing_serial)
        self.connection.send(message, serial)
        return serial

    def ask(self, message: Message) -> Any:
        serial = self.send(message)
        self.wait(lambda: serial in self.replies, "reply")
        reply = self.replies.pop(serial)
        if reply.header.message_type is MessageType.error:
            raise RefusedError(reply.header.fields[HeaderFields.error_name], *reply.body)
        return reply.body[0] if reply.body else None

    def wait(self, ready: Callable[[], object], what: str, timeout: float = 60) -> None:
        deadline = time.monotonic() + timeout
        while not ready():
            if time.monotonic() > deadline:
                raise TimeoutError(f"no {what} in {timeout} s")
            try:
                message = self.connection.receive(timeout=0.02)
            except TimeoutError:
                continue
            fields = message.header.fields
            if message.header.message_type is MessageType.signal:
                self.signals.append(Heard(fields[HeaderFields.member], message.body, time.monotonic()))
            else:
                self.replies[fields[HeaderFields.reply_serial]] = message

    def call(self, member: str, signature: str | None = None, *arguments: object) -> Any:
        return self.ask(new_method_call(SPEECH, member, signature, arguments))

    def say(self, text: str) -> int:
        return self.call("Say", "s", text)

    def speak(self, text: str, **options: Any) -> int:
        variants = {name: (_SIGNATURES[type(value)], value) for name, value in options.items()}
        return self.call("Speak", "sa{sv}", text, variants)

    def get(self, name: str) -> Any:
        return self.ask(new_method_call(PROPERTIES, "Get", "ss", (NAME, name)))[1]

    def set(self, name: str, value: Any) -> None:
        self.ask(new_method_call(PROPERTIES, "Set", "ssv", (NAME, name, (_SIGNATURES[type(value)], value))))

    def status(self) -> dict[str, Any]:
        return json.loads(self.call("Status"))

    def seen(self, name: str, utterance: int | None = None) -> list[tuple[Any, ...]]:
        """The arguments of the signals so far; for one utterance, without its id."""
        bodies = [signal.body for signal in self.signals if signal.name == name]
        return bodies if utterance is None else [body[1:] for body in bodies if body[0] == utterance]

    def await_signal(self, name: str, utterance: int | None = None, count: int = 1) -> list[tuple[Any, ...]]:
        self.wait(lambda: len(self.seen(name, utterance)) >= count, f"{name} signal")
        return self.seen(name, utterance)

    def outcome(self, utterance: int) -> str:
        return self.await_signal("Finished", utterance)[0][0]

    def close(self) -> None:
        self.connection.close()


class Daemon(Caller):
    """It ends with its desktop at the latest. On a desktop with no sound, pass `--output wav:FILE`."""

    command = COMMAND

    def __init__(self, desktop: Desktop, *arguments: object, env: dict[str, str] | None = None) -> None:
        super().__init__(desktop)
        self.desktop = desktop
        self._log = desktop.home / f"daemon-{time.monotonic_ns()}.log"
        with self._log.open("wb") as log:
            command = [*self.command, "daemon", *map(str, arguments)]
            self.process = subprocess.Popen(command, env=desktop.env | (env or {}), stdout=log, stderr=log)
        desktop.adopt(self.process)
        self.wait(lambda: "crainic: ready" in self.log or self.process.poll() is not None, "daemon", 120)
        assert self.process.poll() is None, self.log

    @property
    def log(self) -> str:
        return self._log.read_text(errors="replace")

    def close(self) -> None:
        end(self.process)
        super().close()


def configure(desktop: Desktop, text: str) -> None:
    path = desktop.home / ".config" / "crainic" / "config.toml"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
