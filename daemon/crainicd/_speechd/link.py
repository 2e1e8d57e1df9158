"""The module's side of the bus: one message at a time, and the daemon started when it is missing."""

import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from crainicd._bus.client import NOT_RUNNING, Client, OwnerChanged, Reply, Signal
from crainicd._common.errors import BusError
from crainicd._speechd.protocol import Speak

# Seconds that the daemon may take to start and accept a message.
_PATIENCE = 20.0
_POLL = 0.1
# After an upgrade the daemon that runs may be older than this module, and the screen reader must not go mute.
_NEWER_OPTIONS = ("language_hint", "screen_reader")


@dataclass(slots=True)
class _Message:
    speak: Speak
    deadline: float
    serial: int | None = None
    """Of the `Speak` call; None while the daemon starts."""
    daemon: str | None = None
    """The unique name of the daemon that took it: a successor gives the same ids to other clients."""
    utterance: int = 0
    failure: str | None = None


class Link:
    """It never waits for the daemon. Whatever goes wrong, a message that is not cancelled gets `Finished`."""

    def __init__(self) -> None:
        self.client: Client | None = None
        self._message: _Message | None = None
        self._cancelled_calls: set[int] = set()
        self._activation: int | None = None
        self._child: subprocess.Popen[bytes] | None = None

    @property
    def timeout(self) -> float | None:
        """How long the caller may sleep before `events`, if the bus stays quiet."""
        return _POLL if self._message and self._message.daemon is None else None

    def speak(self, speak: Speak) -> None:
        marked = Speak(speak.text, speak.options | {"screen_reader": True})
        message = self._message = _Message(marked, time.monotonic() + _PATIENCE)
        try:
            if self.client is None:
                self.client = Client()
                self.client.subscribe()
            message.serial = self.client.send_speak(marked.text, marked.options)
        except BusError as error:
            self._disconnect(error)

    def cancel(self) -> None:
        message, self._message = self._message, None
        if message and message.daemon and self.client:
            with suppress(BusError):
                self.client.send_cancel(message.utterance, message.daemon)
        elif message and message.serial:
            self._cancelled_calls.add(message.serial)

    def close(self) -> None:
        """Leave nothing speaking: the daemon goes on with the speech of a client that has left."""
        self.cancel()
        with suppress(BusError):
            while self._cancelled_calls and self.client and (event := self.client.receive(timeout=0.5)):
                if isinstance(event, Reply) and not event.error:
                    self._answered(self.client, event)

    def events(self) -> Iterator[Signal]:
        """What has happened to the current message since the last call."""
        try:
            while self.client and (event := self.client.receive(timeout=0)):
                if isinstance(event, Reply):
                    self._answered(self.client, event)
                elif isinstance(event, OwnerChanged):
                    self._owner_changed(self.client, event)
                elif self._message and self._message.daemon and event.utterance == self._message.utterance:
                    if event.name == "Finished":
                        self._message = None
                    yield event
        except BusError as error:
            self._disconnect(error)
        self._check_progress()
        if self._message and self._message.failure:
            print(f"sd_crainic: a message was not spoken: {self._message.failure}", file=sys.stderr)
            self.cancel()
            yield Signal("Finished", 0, "error")

    def _answered(self, client: Client, reply: Reply) -> None:
        message = self._message
        if reply.serial == self._activation:
            self._activation = None
            if reply.error and self._child is None:
                self._child = _start_daemon()
            return
        if reply.serial in self._cancelled_calls:
            self._cancelled_calls.remove(reply.serial)
            if not reply.error:
                client.send_cancel(reply.body[0], reply.sender)
        elif message and reply.serial == message.serial:
            message.serial = None
            if not reply.error:
                message.daemon, message.utterance = reply.sender, reply.body[0]
            elif unknown := [name for name in _NEWER_OPTIONS if _is_refused(name, message, reply.error)]:
                known = {name: value for name, value in message.speak.options.items() if name not in unknown}
                message.speak = Speak(message.speak.text, known)
                message.serial = client.send_speak(message.speak.text, known)
            elif reply.error != NOT_RUNNING:
                message.failure = reply.error
        if reply.error == NOT_RUNNING and self._activation is None:
            self._activation = client.activate()

    def _owner_changed(self, client: Client, change: OwnerChanged) -> None:
        message = self._message
        if change.old:
            # Even if our child is slow to exit, another must be started.
            self._child = None
        if message is None or message.failure:
            return
        if message.daemon == change.old:
            message.failure = "the daemon ended"
        elif change.new and not message.daemon and not message.serial:
            message.serial = client.send_speak(message.speak.text, message.speak.options)

    def _check_progress(self) -> None:
        message = self._message
        if self._child and self._child.poll() is not None:
            self._child = None
        if message is None or message.daemon or message.failure:
            return
        if not (message.serial or self._activation or self._child):
            message.failure = "the daemon does not start; run `crainic doctor`"
        elif time.monotonic() > message.deadline:
            message.failure = "the daemon does not answer; run `crainic doctor`"

    def _disconnect(self, error: BusError) -> None:
        if self.client:
            self.client.close()
        self.client = self._activation = None
        self._cancelled_calls.clear()
        if self._message:
            self._message.serial, self._message.failure = None, str(error)


def _is_refused(option: str, message: _Message, error: str) -> bool:
    return option in message.speak.options and f" {option!r};" in error


def _start_daemon() -> subprocess.Popen[bytes]:
    """For a user who has no activation file. It outlives us, and must not write to the server's pipe."""
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "crainicd._cli", "daemon"],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        start_new_session=True,
    )
