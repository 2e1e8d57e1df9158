"""What the daemon's clients and its inbox ask of the speaker."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple, Protocol

from crainic import CrainicError, SpeechOptions


class QueueFullError(CrainicError):
    """Too much is waiting to be said."""


class Priority(StrEnum):
    """Speech Dispatcher's five priorities, and one of our own for mail and SMS, highest first."""

    IMPORTANT = "important"
    MESSAGE = "message"
    TEXT = "text"
    NOTIFICATION = "notification"
    PROGRESS = "progress"
    INBOX = "inbox"
    """Waits for other speech and for a failed device, resumes at its phrase, and is never dropped."""


class Outcome(StrEnum):
    DONE = "done"
    CANCELLED = "cancelled"
    DROPPED = "dropped"
    ERROR = "error"


class Passage(NamedTuple):
    """What is said for a part of a request's text."""

    text: str
    span: tuple[int, int]
    language: str | None = None
    """That of a text which is not the request's own."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    text: str
    priority: Priority = Priority.MESSAGE
    options: SpeechOptions | None = None
    """None takes the daemon's current rate, pitch and volume."""
    changes: Mapping[str, Any] = field(default_factory=dict)
    """To those options."""
    voice: str | None = None
    chime: bool = False
    """Play a short chime before the text, which may be empty."""
    screen_reader: bool = False
    """It came through Speech Dispatcher."""
    asked: bool = False
    """It answers a command, so the user is waiting for it."""
    rewrite: Callable[[str], Iterable[Passage]] | None = None
    """Gives what to say for the text, such as its translation. It may be slow: a thread runs it."""


class Listener:
    """Hears of one request, on the event loop, when the sound is heard; never from within `submit`."""

    def started(self) -> None:
        pass

    def word(self, span: tuple[int, int], starts_sentence: bool) -> None:
        pass

    def mark(self, name: str) -> None:
        pass

    def finished(self, outcome: Outcome) -> None:
        """Called exactly once."""


class Speaker(Protocol):
    def submit(self, request: Request, listener: Listener | None = None) -> int:
        """Queue a request and return its id at once. A `CrainicError` refuses it."""

    def cancel(self, utterance: int) -> bool:
        """End one request; false if it has ended already."""
