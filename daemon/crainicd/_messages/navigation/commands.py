"""What the navigator is told of the time, and what it asks its shell to do.

`Fetch`, `Say` and an awaited `Mark` are slow. One at a time is under way, and an event answers each.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import time
from typing import NamedTuple

from crainicd._messages.navigation.reading import Manner
from crainicd._messages.records import Entry, State


class Moment(NamedTuple):
    monotonic: float
    epoch: float
    local: time


@dataclass(frozen=True, slots=True)
class Fetch:
    """Answered by `fetched`, or by `failed`."""

    entry: Entry
    as_new: bool


@dataclass(frozen=True, slots=True)
class Say:
    """Answered by `spoken`."""

    text: str
    chime: bool = False
    asked: bool = field(default=False, compare=False)
    manner: Manner = "prose"
    is_text: bool = field(default=False, compare=False)
    """It is a message's own text."""


@dataclass(frozen=True, slots=True)
class Silence:
    """Cut the last `Say` short, if it has not ended."""


@dataclass(frozen=True, slots=True)
class Mark:
    entries: Sequence[Entry]
    state: State
    awaited: bool = False
    """Answered by `recorded`. Nothing is said meanwhile, so a crash repeats one message at most."""


@dataclass(frozen=True, slots=True)
class Wake:
    """Set the one timer, at whose end the navigator is asked for commands again."""

    seconds: float


Command = Fetch | Say | Silence | Mark | Wake
