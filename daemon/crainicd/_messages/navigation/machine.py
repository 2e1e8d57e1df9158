"""Decides what is said next, and what counts as heard: a state machine with no I/O and no clock.

An event changes the state at once, and `commands` then gives what the shell is to do. A message that is
interrupted keeps its bookmark and stays unheard.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from crainicd._common.wording import say, say_count
from crainicd._config import Disclosure, MessagesConfig
from crainicd._messages.message import Script, text_of
from crainicd._messages.navigation import census, history
from crainicd._messages.navigation.commands import Command, Fetch, Mark, Moment, Say, Silence, Wake
from crainicd._messages.navigation.history import History
from crainicd._messages.navigation.holding import LOCKED, Holding, seconds_to_sleep
from crainicd._messages.navigation.locating import END, Located, locate
from crainicd._messages.navigation.reading import Asked, Bookmark, Reading
from crainicd._messages.navigation.steps import Step
from crainicd._messages.navigation.waiting import Waiting
from crainicd._messages.records import Absence, Entry
from crainicd._speech.request import Outcome


class Navigator:
    def __init__(self, settings: MessagesConfig, now: Moment) -> None:
        self.now = now
        """The shell sets it before each event."""
        self._settings = settings
        self._disclosures: Mapping[str, Disclosure] = {}
        self._waiting = Waiting(settings.burst)
        self._history = History()
        self._reading: Reading | None = None
        self._under_way: Reading | None = None
        """Whose slow command is not answered yet. It has been interrupted unless it is `_reading`."""
        self._bookmark: Bookmark | None = None
        self._place: Bookmark | None = None
        """Where the last reading ended. Unlike the bookmark, it may be a message's end."""
        self._last_count = ""
        self._holding = Holding()
        self._commands: list[Command] = []

    def commands(self) -> list[Command]:
        """To be asked after each event, and when the timer ends."""
        if (reading := self._reading) and reading.at and reading.at.attachment and not self._under_way:
            self._under_way = reading
            self.fetched(reading.at.attachment)
        if self._under_way is None:
            if self._reading is None and not self.held:
                self._take_from_backlog()
            if self._reading:
                self._start(self._reading)
            elif (seconds := seconds_to_sleep(self._waiting.backlog.due(), self.held, self.now)) is not None:
                self._commands.append(Wake(seconds))
        commands, self._commands = self._commands, []
        return commands

    @property
    def held(self) -> str | None:
        return self._holding.reason(self._settings, self.now)

    @property
    def current(self) -> Entry | None:
        return self._history.current

    def known(self) -> tuple[list[Entry], list[Entry]]:
        """The messages whose text is unheard, and the recent others. Each list has the newest first."""
        return census.unheard_and_heard(self._reading, self._waiting, self._history)

    def status(self) -> dict[str, object]:
        return census.counts(self._reading, self._waiting) | {"held": self.held}

    # The world's news.

    def restore(self, unheard: list[Entry], announced: list[Entry], heard: list[Entry]) -> None:
        """What an earlier run left, in the ledger's orders."""
        self._waiting.add_announced(announced[::-1])
        if self._history.current is None:
            self._history = History(heard[: history.LENGTH][::-1])
        self._waiting.enqueue(unheard, self.now)

    def configure(self, settings: MessagesConfig, disclosures: Mapping[str, Disclosure]) -> None:
        """`disclosures` has every source, by its identity."""
        self._settings, self._disclosures = settings, disclosures
        self._waiting.backlog.burst = settings.burst
        self._waiting.keep_sources(disclosures)

    def set_locked(self, locked: bool) -> None:
        self._holding.locked = locked
        if self.held == LOCKED and self._reading and (self._reading.at or self._reading.counted):
            self._interrupt()

    def deliver(self, entries: list[Entry]) -> None:
        # A message may have a copy in another source, so any sound source is a reason to try again.
        self._waiting.enqueue([*self._waiting.out_of_reach.values(), *entries], self.now)
        reading = self._reading
        at = reading.at if reading and reading.unheard and not reading.asked else None
        if reading and at and self._waiting.joins_burst(at.entry, reading.began, self.now):
            self._interrupt()
            self._history.remove(at.entry.key)
            self._bookmark = None
        if (urgent := next((entry for entry in entries[::-1] if entry.urgent), None)) and not self.held:
            self._interrupt()
            self._history.append(urgent)
            self._begin(Bookmark(urgent), None)

    def withdraw(self, entries: list[Entry]) -> None:
        """They were read in another program, so no count includes them."""
        for entry in entries:
            self._waiting.withdraw(entry)

    # The user's commands.

    def set_quiet(self, quiet: bool) -> None:
        self._holding.quiet = quiet
        if quiet:
            self._interrupt()

    def stop(self) -> None:
        self._count_as_told(self._reading)
        self._interrupt(requeue=False)
        if not self.held:
            self._waiting.stop_backlog()

    def resume(self) -> bool:
        """False if there is nothing to go on with."""
        if self._reading or not (self._bookmark or self._waiting.stopped):
            return False
        if self._may_ask():
            if self._bookmark:
                self._begin(self._bookmark, "resume")
            elif self.held:
                self.next()
            self._waiting.enqueue(list(self._waiting.stopped.values()), self.now)
        return True

    def repeat(self) -> None:
        if self._may_ask():
            if self._last_count or not self._history.current:
                self._tell(self._last_count or say("no_message"))
            else:
                self._begin(self._place_in(self._history.current).moved(0), "repeat")

    def previous(self) -> None:
        if self._may_ask():
            current = self._history.current
            if entry := current if current and self._place_in(current).attachment else self._history.step(-1):
                self._begin(Bookmark(entry), "previous")
            else:
                self._tell(say("no_previous"))

    def dismiss(self) -> None:
        if (reading := self._reading) and (at := reading.at):
            self._commands.append(
                Mark([at.entry], "heard" if at.page or not reading.unheard else "dismissed")
            )
            self._waiting.announced.pop(at.entry.key, None)
            reading.unheard = False
        self._count_as_told(reading)
        self._interrupt()

    def next(self) -> None:
        self.dismiss()
        if not self._may_ask():
            return
        if (entry := self._history.step(+1)) is None:
            if (entry := self._waiting.next_on_request()) is None:
                self._tell(say("no_next"))
                return
            self._history.append(entry)
        self._begin(Bookmark(entry), "next")

    def step(self, step: Step | None) -> None:
        """Without a step, the current word is spelled."""
        untaken = self._reading.steps if self._reading else ()
        if not self._may_ask():
            return
        if (entry := self._history.current) is None:
            self._tell(say("no_message"))
            return
        reading = self._begin(self._place_in(entry), "resume")
        reading.steps = (*untaken, step) if step else untaken
        reading.manner = "spelling" if step is None else "word" if step.unit == "word" else "prose"
        if reading.manner != "prose" and not self.held:
            self._waiting.stop_backlog()  # The next message would take the place of this one.

    def point_at(self, entry: Entry) -> None:
        """Fall silent, with this as the message that `resume` and `repeat` read."""
        self.stop()
        self._history.visit(entry)
        self._last_count = ""
        if not (self._bookmark and self._bookmark.entry.key == entry.key):
            self._bookmark = self._place = Bookmark(entry)

    def read_attachment(self, entry: Entry, script: Script) -> None:
        """`repeat` and the steps then stay in it, and `previous` goes back to the message."""
        if self._may_ask():
            self._history.visit(entry)
            self._begin(Bookmark(entry, attachment=script), "resume")

    def restate(self) -> None:
        """Say the rest anew from the current word, since the voice's settings have changed."""
        reading = self._reading
        if reading and reading is self._under_way and reading.at and reading.says_text:
            self._commands.append(Silence())
            self._reading = replace(reading, at=replace(reading.at, offset=reading.at.word), goes_on=True)

    # The answers to slow commands.

    def fetched(self, script: Script | Absence) -> None:
        reading = self._answered()
        if reading is None or (at := reading.at) is None:
            return
        if isinstance(script, Absence) or (script.muted and reading.as_new):
            self._pass_over(reading, at.entry, script)
            return
        self._last_count, reading.pages = "", len(script.pages)
        self._move_bookmark(at.entry, None)
        disclosure = "all" if reading.asked else self._disclosure(at.entry)
        asked = bool(reading.asked or reading.goes_on)
        chime = disclosure == "chime" or (self._settings.chime and not asked)
        if disclosure == "all":
            located = locate(reading, at, list(map(text_of, script.pages)))
            reading.at, reading.steps, reading.said_from = located.at, (), located.at.offset
            if located.edge:
                self._stop_at_edge(reading, located)
                return
            text = located.text
        else:
            reading.telling = "arrival"
            text = text_of(script.announcement) if disclosure == "sender" else ""
        self._ask(reading, Say(text, chime, asked, reading.manner, disclosure == "all"))

    def sentence_reached(self, offset: int) -> None:
        """In the text of the last `Say`."""
        self.word_reached(offset)
        if (reading := self._under_way) and reading.at and reading.manner == "prose":
            reading.at = replace(reading.at, offset=reading.at.word)

    def word_reached(self, offset: int) -> None:
        if (reading := self._under_way) and reading.at and reading.manner == "prose":
            reading.at = replace(reading.at, word=reading.said_from + offset)

    def spoken(self, outcome: Outcome) -> None:
        if (reading := self._answered()) is None:
            return
        if outcome is Outcome.DONE and reading.manner == "prose":
            self._finish(reading)
        elif outcome is Outcome.ERROR and reading.at and reading.telling != "failure":
            reading.telling, reading.said_from = "failure", 0
            self._ask(reading, Say(f"{say('text')}\n{say('unreadable')}"))
        else:
            self._set_aside(reading)

    def failed(self) -> None:
        if reading := self._answered():
            self._set_aside(reading)

    def recorded(self) -> None:
        self._under_way = None

    # Choosing a reading.

    def _take_from_backlog(self) -> None:
        match self._waiting.backlog.take(self.now.monotonic):
            case Entry() as entry:
                marked = self._bookmark
                resumes = marked and marked.entry.key == entry.key and not (marked.page or marked.attachment)
                self._history.append(entry)
                at = marked if marked and resumes else Bookmark(entry)
                self._reading = Reading(at=at, unheard=True, began=self.now.monotonic)
            case list() as burst:
                self._last_count = say_count("burst", len(burst))
                self._reading = Reading(notice=self._last_count, counted=burst)

    def _may_ask(self) -> bool:
        """Whoever is at a locked screen hears no message."""
        self._interrupt()
        if is_locked := self.held == LOCKED:
            self._tell(say("locked"))
        return not is_locked

    def _place_in(self, entry: Entry) -> Bookmark:
        return self._place if self._place and self._place.entry.key == entry.key else Bookmark(entry)

    def _tell(self, notice: str) -> None:
        self._reading = Reading(notice=notice)

    def _begin(self, at: Bookmark, asked: Asked | None) -> Reading:
        unheard = self._waiting.withdraw(at.entry, keep_announced=True)
        self._reading = Reading(at=at, asked=asked, unheard=unheard, began=self.now.monotonic)
        return self._reading

    def _start(self, reading: Reading) -> None:
        if reading.at:
            is_new = reading.unheard or reading.at.entry.key in self._waiting.announced
            reading.as_new = reading.asked in (None, "next") and is_new
            self._ask(reading, Fetch(reading.at.entry, reading.as_new))
        elif reading.counted and all(self._disclosure(entry) == "chime" for entry in reading.counted):
            self._ask(reading, Say("", chime=True))
        else:
            chime = bool(reading.counted and self._settings.chime)
            self._ask(reading, Say(reading.notice, chime, asked=not reading.counted))

    def _disclosure(self, entry: Entry) -> Disclosure:
        return entry.read or self._disclosures.get(entry.source, "chime")

    def _ask(self, reading: Reading, command: Fetch | Say | Mark) -> None:
        self._under_way = reading
        self._commands.append(command)

    def _answered(self) -> Reading | None:
        """None if the reading was interrupted meanwhile."""
        reading, self._under_way = self._under_way, None
        return reading if reading is self._reading else None

    # Ending a reading.

    def _finish(self, reading: Reading) -> None:
        self._reading = None
        if (at := reading.at) is None:
            if reading.counted:
                self._ask(reading, self._announce(reading.counted, awaited=True))
        elif reading.telling != "text":
            self._place = Bookmark(at.entry)
            self._move_bookmark(at.entry, self._place)
            self._ask(reading, self._announce([at.entry], awaited=True))
        else:
            self._move_bookmark(at.entry, at.moved(at.page + 1) if at.page + 1 < reading.pages else None)
            self._place = at.moved(at.page, END)
            self._waiting.announced.pop(at.entry.key, None)
            self._ask(reading, Mark([at.entry], "heard", awaited=True))

    def _move_bookmark(self, entry: Entry, to: Bookmark | None) -> None:
        """A message that a call cut short goes on from its place."""
        if not (entry.urgent and self._bookmark and self._bookmark.entry.key != entry.key):
            self._bookmark = to

    def _stop_at_edge(self, reading: Reading, located: Located) -> None:
        if located.edge == "end" and reading.manner == "prose":
            self._finish(reading)
        else:
            self._set_aside(reading)
        self._tell(say(f"{'attachment' if located.at.attachment else 'message'}_{located.edge}"))

    def _announce(self, entries: Sequence[Entry], *, awaited: bool) -> Mark:
        self._waiting.add_announced(sorted(entries, key=lambda entry: entry.sent or self.now.epoch))
        return Mark(entries, "announced", awaited)

    def _count_as_told(self, reading: Reading | None) -> None:
        if reading and reading.counted:
            self._commands.append(self._announce(reading.counted, awaited=False))
            reading.counted = ()

    def _set_aside(self, reading: Reading) -> None:
        """It was cancelled from outside, or failed, and waits for a request."""
        self._waiting.stopped |= {entry.key: entry for entry in reading.counted}
        reading.counted = ()
        self._interrupt(requeue=False)

    def _interrupt(self, *, requeue: bool = True) -> None:
        reading, self._reading = self._reading, None
        if reading is None:
            return
        if reading is self._under_way:
            self._commands.append(Silence())
        self._waiting.enqueue(reading.counted, self.now)
        if reading.at:
            self._bookmark, self._place, entry = reading.at, reading.at, reading.at.entry
            if reading.unheard:
                self._waiting.put_back(entry, self.now, stopped=not requeue or bool(reading.asked))

    def _pass_over(self, reading: Reading, entry: Entry, why: Script | Absence) -> None:
        self._reading = None
        if why is Absence.OUT_OF_REACH:
            if reading.unheard:
                self._waiting.out_of_reach[entry.key] = entry
            if reading.asked:
                self._tell(say("unavailable"))
            else:
                self._history.remove(entry.key)
            return
        if why is not Absence.GONE:
            self._commands.append(Mark([entry], "dismissed"))
        self._waiting.announced.pop(entry.key, None)
        self._history.remove(entry.key, going_back=reading.asked == "previous")
        if self._bookmark and self._bookmark.entry.key == entry.key:
            self._bookmark = None
        if why is Absence.GONE and entry.sms and reading.unheard:
            self._tell(say("vanished"))
        elif reading.asked == "next":
            self.next()
        elif reading.asked == "previous":
            self.previous()
        elif reading.asked:
            self._tell(say("gone"))
