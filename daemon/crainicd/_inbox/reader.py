"""Decides what is said next, says it, and marks what was heard.

An unheard message is in exactly one place: the backlog, the turn, `_stopped` or `_out_of_reach`.
The user's commands change this state at once; `run` then does the slow part.
"""

import asyncio
import logging
import time
from datetime import datetime

from crainicd._config import MessagesConfig
from crainicd._inbox import history
from crainicd._inbox.backlog import Backlog, Kind
from crainicd._inbox.history import History
from crainicd._inbox.ledger import Entry
from crainicd._inbox.message import Script
from crainicd._inbox.post import Absence, Post
from crainicd._inbox.sources.feed import wait_for
from crainicd._inbox.turn import Asked, Bookmark, Turn
from crainicd._inbox.wording import say, say_count
from crainicd._speech import Outcome, Speaker

MAX_ANNOUNCED = 1000
# A message that began so shortly before a burst is a part of it.
_JOINS_BURST_SECONDS = 2.0

log = logging.getLogger(__name__)


class Reader:
    def __init__(self, speaker: Speaker, settings: MessagesConfig) -> None:
        self.post = Post(self._deliver)
        self._speaker, self._settings = speaker, settings
        self._backlog = Backlog(settings.burst)
        self._stopped: dict[str, Entry] = {}
        self._out_of_reach: dict[str, Entry] = {}
        self._announced: dict[str, Entry] = {}
        """Told of by sender, chime or count, oldest first. Their text waits for a request."""
        self._history = History()
        self._turn: Turn | None = None
        self._bookmark: Bookmark | None = None
        self._last_count = ""
        self._locked = False
        self._wake = asyncio.Event()

    def restore(self, unheard: list[Entry], announced: list[Entry], heard: list[Entry]) -> None:
        """What an earlier run left, in the ledger's orders."""
        self._add_announced(announced[::-1])
        if self._history.current is None:
            self._history = History(heard[: history.LENGTH][::-1])
        self._enqueue(unheard)

    def configure(self, settings: MessagesConfig) -> None:
        self._settings, self._backlog.burst = settings, settings.burst
        for entry in [*self._backlog, *self._stopped.values(), *self._announced.values()]:
            if entry.source not in self.post.feeds:
                self._withdraw(entry)
        self._wake.set()

    def set_locked(self, locked: bool) -> None:
        self._locked = locked
        if self._held() == "screen locked" and self._turn and (self._turn.at or self._turn.counted):
            self._interrupt()
        self._wake.set()

    def status(self) -> dict[str, object]:
        turn = self._turn
        waiting = (
            len(self._backlog) + len(self._out_of_reach) + (turn.unheard + len(turn.counted) if turn else 0)
        )
        return {
            "unheard": waiting + len(self._stopped),
            "waiting": waiting,
            "announced": len(self._announced),
            "held": self._held(),
        }

    # The user's commands.

    def stop(self) -> None:
        if self._turn and self._turn.counted:
            self._mark_announced(list(self._turn.counted))
            self._turn.counted = ()
        self._interrupt(requeue=False)
        if not self._held():
            for entry in list(self._backlog):
                self._withdraw(entry)
                self._stopped[entry.key] = entry

    def resume(self) -> bool:
        if self._turn or not (self._bookmark or self._stopped):
            return False
        if self._may_ask():
            if self._bookmark:
                self._begin(self._bookmark, "resume")
            self._enqueue(list(self._stopped.values()))
        return True

    def repeat(self) -> None:
        if self._may_ask():
            if self._last_count or not self._history.current:
                self._tell(self._last_count or say("no_message"))
            else:
                self._begin(Bookmark(self._history.current), "repeat")

    def previous(self) -> None:
        if self._may_ask():
            if entry := self._history.step(-1):
                self._begin(Bookmark(entry), "previous")
            else:
                self._tell(say("no_previous"))

    def next(self) -> None:
        if (turn := self._turn) and turn.at and not turn.interrupted:
            self.post.mark([turn.at.entry], "heard" if turn.at.page or not turn.unheard else "dismissed")
            self._announced.pop(turn.at.entry.key, None)
            turn.unheard = False
        elif turn and turn.counted:
            self._mark_announced(list(turn.counted))
            turn.counted = ()
        if not self._may_ask():
            return
        entry = self._history.step(+1)
        if entry is None:
            entry = next(iter(self._stopped.values()), None) or self._backlog.oldest()
            entry = entry or next(reversed(self._announced.values()), None)
            if entry is None:
                self._tell(say("no_next"))
                return
            self._history.append(entry)
        self._begin(Bookmark(entry), "next")

    def _may_ask(self) -> bool:
        """Whoever is at a locked screen hears no message."""
        self._interrupt()
        if is_locked := self._held() == "screen locked":
            self._tell(say("locked"))
        return not is_locked

    def _tell(self, notice: str) -> None:
        self._turn = Turn(notice=notice)
        self._wake.set()

    def _begin(self, at: Bookmark, asked: Asked | None) -> None:
        self._turn = Turn(at=at, asked=asked, unheard=self._withdraw(at.entry, keep_announced=True))
        self._turn.began = time.monotonic()
        self._wake.set()

    def _interrupt(self, *, requeue: bool = True) -> None:
        turn, self._turn = self._turn, None
        if turn is None:
            return
        turn.interrupt()
        self._enqueue(list(turn.counted))
        if turn.at:
            self._bookmark = turn.at
            entry = turn.at.entry
            if turn.unheard and requeue and not turn.asked:
                self._backlog.add(entry, Kind.of(entry, time.time()), time.monotonic(), first=True)
            elif turn.unheard:
                self._stopped = {entry.key: entry} | self._stopped

    # The places where messages wait.

    def _deliver(self, source: str, entries: list[Entry]) -> None:
        # A message may have a copy in another source, so any sound source is a reason to try again.
        back, self._out_of_reach = list(self._out_of_reach.values()), {}
        self._enqueue(back + entries)
        if (turn := self._turn) and turn.at and turn.unheard and not turn.asked:
            kind = Kind.of(turn.at.entry, time.time())
            if self._backlog.is_burst(kind) and (
                kind.old or time.monotonic() - turn.began < _JOINS_BURST_SECONDS
            ):
                self._interrupt()
                self._history.remove(turn.at.entry.key)
                self._bookmark = None

    def _enqueue(self, entries: list[Entry]) -> None:
        now, today = time.monotonic(), time.time()
        for entry in entries:
            self._withdraw(entry)
            self._backlog.add(entry, Kind.of(entry, today), now)
            self._wake.set()

    def _withdraw(self, entry: Entry, *, keep_announced: bool = False) -> bool:
        """Whether it was unheard."""
        if not keep_announced:
            self._announced.pop(entry.key, None)
        waited = [self._stopped.pop(entry.key, None), self._out_of_reach.pop(entry.key, None)]
        return self._backlog.discard(entry.key) or any(waited)

    def _add_announced(self, entries: list[Entry]) -> None:
        self._announced |= {entry.key: entry for entry in entries[-MAX_ANNOUNCED:]}
        for key in list(self._announced)[:-MAX_ANNOUNCED]:
            del self._announced[key]

    def _mark_announced(self, entries: list[Entry]) -> "asyncio.Future[None]":
        today = time.time()
        self._add_announced(sorted(entries, key=lambda entry: entry.sent or today))
        return self.post.mark(entries, "announced")

    def _held(self) -> str | None:
        if self._locked and self._settings.hold_when_locked:
            return "screen locked"
        hours = self._settings.quiet_hours
        return "quiet hours" if hours and hours.include(datetime.now().time()) else None

    # Speaking.

    async def run(self) -> None:
        while True:
            if self._turn is None and not self._held():
                self._take_from_backlog()
            if (turn := self._turn) is None:
                await wait_for(self._wake, self._seconds_to_sleep())
                continue
            try:
                await (self._read(turn, turn.at) if turn.at else self._notify(turn))
            except Exception as error:
                log.error("a message could not be read (%s); it stays unheard", type(error).__name__)
            if self._turn is turn:  # Cancelled from outside, or failed: it waits for a request.
                self._stopped |= {entry.key: entry for entry in turn.counted}
                turn.counted = ()
                self._interrupt(requeue=False)

    def _take_from_backlog(self) -> None:
        match self._backlog.take(time.monotonic()):
            case Entry() as entry:
                marked = self._bookmark
                resumes = marked and marked.entry.key == entry.key and not marked.page
                self._history.append(entry)
                at = marked if marked and resumes else Bookmark(entry)
                self._turn = Turn(at=at, unheard=True, began=time.monotonic())
            case list() as burst:
                self._last_count = say_count("burst", len(burst))
                self._turn = Turn(notice=self._last_count, counted=burst)

    def _seconds_to_sleep(self) -> float | None:
        due, held = self._backlog.due(), self._held()
        if due is None or held == "screen locked":
            return None
        # Quiet hours end on a whole minute of a clock that may be set, or run on through a suspend.
        return 60 - time.time() % 60 if held else due - time.monotonic()

    async def _notify(self, turn: Turn) -> None:
        counted = list(turn.counted)
        only_chime = bool(counted) and all(self.post.disclosure(entry) == "chime" for entry in counted)
        chime = only_chime or bool(counted and self._settings.chime)
        outcome = await turn.speak(self._speaker, "" if only_chime else turn.notice, chime=chime)
        if outcome is Outcome.DONE and not turn.interrupted:
            self._turn = None
            if counted:
                await self._mark_announced(counted)

    async def _read(self, turn: Turn, at: Bookmark) -> None:
        entry = at.entry
        as_new = turn.asked in (None, "next") and (turn.unheard or entry.key in self._announced)
        script = await self.post.script(entry, self._settings, as_new=as_new)
        if turn.interrupted:
            return
        if isinstance(script, Absence) or (script.muted and as_new):
            self._pass_over(turn, entry, script)
            return
        self._last_count, self._bookmark = "", None
        disclosure = "all" if turn.asked else self.post.disclosure(entry)
        chime = disclosure == "chime" or (self._settings.chime and not turn.asked)
        if disclosure == "all":
            page = script.pages[min(at.page, len(script.pages) - 1)]
            outcome = await turn.speak(self._speaker, page, start=at.offset, chime=chime)
        else:
            outcome = await turn.speak(
                self._speaker, script.announcement * (disclosure == "sender"), chime=chime
            )
        if failed := outcome is Outcome.ERROR:
            outcome = await turn.speak(self._speaker, f"{say('text')}\n{say('unreadable')}")
        if outcome is not Outcome.DONE or turn.interrupted:
            return
        self._turn = None
        if failed or disclosure != "all":
            self._bookmark = Bookmark(entry)
            await self._mark_announced([entry])
            return
        self._bookmark = Bookmark(entry, at.page + 1) if at.page + 1 < len(script.pages) else None
        self._announced.pop(entry.key, None)
        await self.post.mark([entry], "heard")

    def _pass_over(self, turn: Turn, entry: Entry, why: Script | Absence) -> None:
        self._turn = None
        if why is Absence.OUT_OF_REACH:
            if turn.unheard:
                self._out_of_reach[entry.key] = entry
            if turn.asked:
                self._tell(say("unavailable"))
            else:
                self._history.remove(entry.key)
            return
        if why is not Absence.GONE:
            self.post.mark([entry], "dismissed")
        self._announced.pop(entry.key, None)
        self._history.remove(entry.key, going_back=turn.asked == "previous")
        if self._bookmark and self._bookmark.entry.key == entry.key:
            self._bookmark = None
        if why is Absence.GONE and entry.sms and turn.unheard:
            self._tell(say("vanished"))
        elif turn.asked == "next":
            self.next()
        elif turn.asked == "previous":
            self.previous()
        elif turn.asked:
            self._tell(say("gone"))
