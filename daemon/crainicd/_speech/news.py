"""Telling an utterance's listeners, in order, and at a pace that leaves room for a Stop."""

import asyncio
from collections import deque
from collections.abc import Sequence

from crainic import WordEvent
from crainicd._player.track import Event
from crainicd._speech.request import Listener, Outcome

# Each event becomes a signal, and the reply to a Stop waits behind those that the bus has not passed on.
_AT_ONCE, _INTERVAL = 40, 0.01


class News:
    """Never calls a listener from within its own methods."""

    def __init__(self, listeners: Sequence[Listener], unfinished: set["News"]) -> None:
        self._listeners, self._unfinished = listeners, unfinished
        self._loop = asyncio.get_running_loop()
        self._events: deque[Event] = deque()
        self._outcome: Outcome | None = None
        self._next: asyncio.Handle | None = None
        self._has_started = False

    def heard(self, sounding: bool, events: Sequence[Event]) -> None:
        if sounding and not self._has_started:
            self._has_started = True
            for listener in self._listeners:
                self._loop.call_soon(listener.started)
        self._events += events
        self._next = self._next or self._loop.call_soon(self._tell)

    def finish(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._unfinished.add(self)
        if outcome is not Outcome.DONE or len(self._events) <= _AT_ONCE:
            self.cut_short()

    def cut_short(self) -> None:
        """Of a flood of events, the rest is dropped."""
        if self._next:
            self._next.cancel()
        if len(self._events) > _AT_ONCE:
            self._events.clear()
        self._tell()

    def _tell(self) -> None:
        soon = self._loop.call_soon
        for event in [self._events.popleft() for _ in range(min(len(self._events), _AT_ONCE))]:
            for listener in self._listeners:
                if isinstance(event, WordEvent):
                    soon(listener.word, event.span, event.starts_sentence)
                else:
                    soon(listener.mark, event.name)
        self._next = self._loop.call_later(_INTERVAL, self._tell) if self._events else None
        if self._outcome and not self._events:
            self._unfinished.discard(self)
            for listener in self._listeners:
                soon(listener.finished, self._outcome)
