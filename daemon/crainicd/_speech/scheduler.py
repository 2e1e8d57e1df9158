"""Who speaks next: a state machine with no I/O and no clock. Each event returns the commands to carry out.

1. The five priorities of Speech Dispatcher act across all clients, as `_ARRIVALS` says. What they cut off
   is `cancelled`; what they remove unsaid is `dropped`.
2. Inbox messages speak only in a lull of other speech. Other speech parks them, and never ends them.
   A parked one waits for a long lull, and one that was just asked for only for a brief one.
3. Pause sets aside what is speaking or waiting. New speech is still heard, or a screen reader would go
   mute; but messages wait, and notifications and progress are dropped. The pause is over when nothing is
   left aside.
4. While the device is down everything waits, until `give_up` ends all but the messages.
5. An answer to a hotkey is said at once, and what it interrupts goes on after it.
"""

from collections import deque
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from crainicd._player.track import Rewind
from crainicd._speech.request import Outcome, Priority


@dataclass(frozen=True, slots=True)
class Play:
    utterance: int
    rewind: Rewind | None = None
    """Where to go on from, if it has played before."""


@dataclass(frozen=True, slots=True)
class Silence:
    """Stop the sound of the last `Play`."""


@dataclass(frozen=True, slots=True)
class Finish:
    utterance: int
    outcome: Outcome


@dataclass(frozen=True, slots=True)
class AwaitLull:
    """Start the timer anew that calls `Scheduler.lull` for each length of lull."""


class Lull(IntEnum):
    NONE, BRIEF, SHORT, LONG = range(4)


Command = Play | Silence | Finish | AwaitLull


class _Arrival(NamedTuple):
    cuts_off: tuple[Priority, ...]
    drops: tuple[Priority, ...]


_MINOR = (Priority.TEXT, Priority.NOTIFICATION, Priority.PROGRESS)
# Only newer progress drops waiting progress: the last of a series ("100%") is always said.
_ARRIVALS = {
    Priority.IMPORTANT: _Arrival((Priority.MESSAGE, *_MINOR), (Priority.NOTIFICATION,)),
    Priority.MESSAGE: _Arrival(_MINOR, (Priority.TEXT, Priority.NOTIFICATION)),
    Priority.TEXT: _Arrival(_MINOR, (Priority.TEXT, Priority.NOTIFICATION)),
    Priority.NOTIFICATION: _Arrival((Priority.NOTIFICATION,), (Priority.NOTIFICATION,)),
    Priority.PROGRESS: _Arrival((Priority.NOTIFICATION,), (Priority.NOTIFICATION, Priority.PROGRESS)),
    Priority.INBOX: _Arrival((), ()),
}
_URGENT = (Priority.IMPORTANT, Priority.MESSAGE, Priority.TEXT)


class Scheduler:
    def __init__(self) -> None:
        self.current: int | None = None
        self._priorities: dict[int, Priority] = {}
        self._queues: dict[Priority, deque[int]] = {priority: deque() for priority in Priority}
        self._aside: list[int] = []
        self._rewinds: dict[int, Rewind] = {}
        self._overtaken_progress: int | None = None
        self._quiet = Lull.LONG
        self._awaited: dict[int, Lull] = {}
        self._just_asked: set[int] = set()
        self._device_down = False
        self._commands: list[Command] = []

    @property
    def paused(self) -> bool:
        return bool(self._aside)

    @property
    def waiting(self) -> int:
        """How many utterances have not ended and are not speaking."""
        return len(self._priorities) - (self.current is not None)

    def submit(self, utterance: int, priority: Priority, *, asked: bool = False) -> list[Command]:
        if self._is_unwelcome(priority):
            return [Finish(utterance, Outcome.DROPPED)]
        if priority is Priority.INBOX:
            self._awaited[utterance] = Lull.SHORT
            if asked:
                self._hurry(utterance)
        arrival = _ARRIVALS[priority]
        if self.current is not None:
            if self._priorities[self.current] in arrival.cuts_off:
                self._finish(self.current, Outcome.CANCELLED)
            elif self._priorities[self.current] is Priority.INBOX and priority in _URGENT:
                self._park()
        for dropped in arrival.drops:
            for older in list(self._queues[dropped]):
                self._finish(older, Outcome.DROPPED)
        if priority in _URGENT and (progress := self._queues[Priority.PROGRESS]):
            self._overtaken_progress = progress[-1]
        self._priorities[utterance] = priority
        self._queues[priority].append(utterance)
        return self._proceed()

    def interject(self, utterance: int) -> list[Command]:
        self._park()
        self._priorities[utterance] = Priority.IMPORTANT
        self._queues[Priority.IMPORTANT].appendleft(utterance)
        return self._proceed()

    def settle(self) -> None:
        """What is speaking has gone on for long enough that no echo of its hotkey can still come."""
        self._just_asked -= {self.current}

    def end(self, utterance: int, outcome: Outcome) -> list[Command]:
        """It was heard, cancelled, or could not be synthesized. Nothing happens if it has ended before."""
        if utterance in self._priorities:
            self._finish(utterance, outcome)
        return self._proceed()

    def stop(self) -> list[Command]:
        self._suspend()
        self._finish_all(list(self._priorities), Outcome.CANCELLED)
        return self._proceed()

    def pause(self) -> list[Command]:
        self._suspend(Rewind.WORD)
        for queue in self._queues.values():
            self._aside += queue
            queue.clear()
        return self._proceed()

    def resume(self) -> list[Command]:
        for utterance in reversed(self._aside):
            self._queues[self._priorities[utterance]].appendleft(utterance)
        self._aside.clear()
        for utterance in self._queues[Priority.INBOX]:
            self._hurry(utterance)
        return self.lull(Lull.BRIEF)

    def abandon_pause(self) -> list[Command]:
        """The user has asked for a message, and so left what was paused."""
        others = [each for each in self._aside if self._priorities[each] is not Priority.INBOX]
        self._finish_all(others, Outcome.CANCELLED)
        return self.resume()

    def lull(self, length: Lull = Lull.LONG) -> list[Command]:
        """Other speech has been over for so long."""
        self._quiet = max(self._quiet, length)
        return self._proceed()

    def others_speak(self) -> list[Command]:
        """A client is playing speech by itself, so messages give way as they do to our own."""
        if self.current is not None and self._priorities[self.current] is Priority.INBOX:
            self._park()
        self._quiet = Lull.NONE
        self._commands.append(AwaitLull())
        return self._proceed()

    def device_failed(self) -> list[Command]:
        self._suspend()
        self._device_down = True
        return self._proceed()

    def retry(self) -> list[Command]:
        self._device_down = False
        return self._proceed()

    def give_up(self) -> list[Command]:
        """The device has been down for too long for anyone to wait, except messages and paused speech."""
        queues = (queue for priority, queue in self._queues.items() if priority is not Priority.INBOX)
        self._finish_all([utterance for queue in queues for utterance in queue], Outcome.ERROR)
        return self._proceed()

    def _is_unwelcome(self, priority: Priority) -> bool:
        if priority is Priority.NOTIFICATION:
            speaks = self.current is not None and self._priorities[self.current] is not priority
            return self.paused or speaks or any(self._queues[other] for other in _URGENT)
        return self.paused and priority is Priority.PROGRESS

    def _hurry(self, utterance: int) -> None:
        self._awaited[utterance] = Lull.BRIEF
        self._just_asked.add(utterance)

    def _park(self) -> None:
        utterance = self.current
        if utterance is None or self._priorities[utterance] is not Priority.INBOX:
            self._suspend()
            return
        self._awaited[utterance] = Lull.BRIEF if utterance in self._just_asked else Lull.LONG
        self._just_asked.discard(utterance)
        self._suspend(Rewind.PHRASE)

    def _suspend(self, rewind: Rewind | None = None) -> None:
        if (utterance := self.current) is None:
            return
        priority = self._priorities[utterance]
        self._rewinds[utterance] = rewind or (Rewind.SENTENCE if priority is Priority.INBOX else Rewind.WORD)
        self._queues[priority].appendleft(utterance)
        self._silence(priority)

    def _silence(self, priority: Priority) -> None:
        self.current = None
        self._commands.append(Silence())
        if priority is not Priority.INBOX:
            self._quiet = Lull.NONE
            self._commands.append(AwaitLull())

    def _finish(self, utterance: int, outcome: Outcome) -> None:
        priority = self._priorities.pop(utterance)
        self._rewinds.pop(utterance, None)
        self._awaited.pop(utterance, None)
        self._just_asked.discard(utterance)
        if utterance == self.current:
            self._silence(priority)
        elif utterance in self._aside:
            self._aside.remove(utterance)
        else:
            self._queues[priority].remove(utterance)
        self._commands.append(Finish(utterance, outcome))

    def _finish_all(self, utterances: list[int], outcome: Outcome) -> None:
        for utterance in utterances:
            self._finish(utterance, outcome)

    def _may_read(self) -> bool:
        return not self.paused and self._quiet >= self._awaited[self._queues[Priority.INBOX][0]]

    def _proceed(self) -> list[Command]:
        if self.current is None and not self._device_down:
            priority = next((priority for priority, queue in self._queues.items() if queue), None)
            if priority and (priority is not Priority.INBOX or self._may_read()):
                self.current = utterance = self._queues[priority].popleft()
                if utterance == self._overtaken_progress:
                    # Having given way once, it is not cut off again.
                    self._priorities[utterance] = Priority.MESSAGE
                self._commands.append(Play(utterance, self._rewinds.pop(utterance, None)))
        commands, self._commands = self._commands, []
        return commands
