"""The shell around the navigator: it brings events, and carries out commands with the store and the speaker.

Every method is called on the event loop, and none blocks it.
"""

import asyncio
import logging
import time
from collections.abc import Callable, Container, Coroutine, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, TypeVar

from crainic import CrainicError
from crainic._core.translation import tr
from crainicd._common.errors import explain_in_log
from crainicd._common.health import Health, Part
from crainicd._common.supervision import supervise
from crainicd._common.threads import wait_for
from crainicd._common.wording import say
from crainicd._config import Config, FileSourceConfig, MessagesConfig
from crainicd._messages.lock import ScreenLock
from crainicd._messages.message import Script, Stored
from crainicd._messages.navigation import history
from crainicd._messages.navigation.commands import Command, Fetch, Mark, Moment, Say, Silence, Wake
from crainicd._messages.navigation.holding import LOCKED
from crainicd._messages.navigation.machine import Navigator
from crainicd._messages.navigation.reading import Manner
from crainicd._messages.navigation.steps import Step
from crainicd._messages.navigation.waiting import MAX_ANNOUNCED
from crainicd._messages.records import Absence, Entry
from crainicd._messages.store import TEST_SOURCE, Store
from crainicd._speech.request import Listener, Outcome, Priority, Request, Speaker
from crainicd._translation.passages import passages
from crainicd._translation.worker import Worker

RETRY_SECONDS, _LONGEST_RETRY = 10.0, 300.0
# The parser gives up on a message well before this.
_STUCK_SECONDS = 300.0
_MANNERS: dict[Manner, dict[str, Any]] = {
    "prose": {},
    "word": {"repair": "none", "punctuation": "most"},
    "spelling": {"spell": True, "capitals": "spell"},
}

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
log = logging.getLogger(__name__)


class Inbox(Listener):
    def __init__(self, speaker: Speaker, config: Config, watch: Sequence[Path] = ()) -> None:
        self._speaker, self._config = speaker, config
        self._watch = [FileSourceConfig(path.absolute()) for path in watch]
        self._loop = asyncio.get_running_loop()
        self._navigator = Navigator(config.messages, _now())
        self.health = Health(self._warn)
        """It has the sources. The daemon adds its other parts."""
        self._store = Store(
            lambda entries: self._tell(Navigator.deliver, entries),
            lambda entries: self._tell(Navigator.withdraw, entries),
            self.health,
        )
        self.lock = ScreenLock(lambda locked: self._tell(Navigator.set_locked, locked))
        self._part = Part("inbox", say("part_messages"), vital=True)
        self.parts = (self._part, self._store.part, self.lock.part)
        self._reloaded = asyncio.Event()
        self._tasks: set[asyncio.Task[None]] = set()
        self._timer: asyncio.TimerHandle | None = None
        self._utterance: int | None = None
        self._keeper: asyncio.Task[None] | None = None
        self._closed = self._quiet = False
        self._fault: Exception | None = None
        """What has left the navigator in a state that cannot be trusted."""
        self._unspoken: dict[str, Entry] = {}
        """The messages for which no sound could be made, not even that of an apology."""
        self._errors, self._retry_wait = 0, RETRY_SECONDS
        self._retry: asyncio.TimerHandle | None = None
        self._test: str | None = None
        self.worker = Worker()
        self._flipped: str | None = None
        """The key of the message that the user wants translated, or as written if all are translated."""
        self._told_remedy = False
        self.muted: Container[str] = ()
        """Senders, besides those of the configuration."""

    async def start(self) -> None:
        self._keeper = asyncio.create_task(supervise(self._part, self._keep))

    async def close(self) -> None:
        """What is being said stays unheard, for the next run."""
        self._closed = True
        tasks = [*self._tasks, *filter(None, [self._keeper])]
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, self.lock.close(), return_exceptions=True)
        self.worker.close()
        await self._store.close()
        self.health.close()

    def stop(self) -> None:
        """Fall silent. The unheard messages wait for `next` or `resume`."""
        self._unspoken.clear()
        self._tell(Navigator.stop)

    def resume(self) -> bool:
        """Read on in a long or stopped message. False if there is nothing to go on with."""
        return self._tell(Navigator.resume)

    def translate(self) -> None:
        """Read the current message again, in Romanian if it was last read as written, and the other way."""
        key = self.current.key if self.current else None
        self._flipped = None if self._flipped == key else key
        self._tell(Navigator.repeat)

    def repeat(self) -> None:
        self._tell(Navigator.repeat)

    def next(self) -> None:
        """Dismisses the message that is being read."""
        self._tell(Navigator.next)

    def previous(self) -> None:
        self._tell(Navigator.previous)

    def step(self, step: Step) -> None:
        self._tell(Navigator.step, step)

    def spell(self) -> None:
        self._tell(Navigator.step, None)

    def dismiss(self) -> None:
        self._tell(Navigator.dismiss)

    def point_at(self, entry: Entry) -> None:
        self._tell(Navigator.point_at, entry)

    def restate(self) -> None:
        self._tell(Navigator.restate)

    def set_quiet(self, quiet: bool) -> None:
        self._quiet = quiet
        self._tell(Navigator.set_quiet, quiet)

    def read_attachment(self, entry: Entry, script: Script) -> None:
        self._tell(Navigator.read_attachment, entry, script)

    async def send_test(self) -> None:
        """Send a message down the way of all others. The status tells when it was heard."""
        self._test = "waiting"
        await self._store.record_test()

    @property
    def settings(self) -> MessagesConfig:
        return self._config.messages

    @property
    def is_locked(self) -> bool:
        return self._navigator.held == LOCKED

    @property
    def current(self) -> Entry | None:
        return self._navigator.current

    def known(self) -> tuple[list[Entry], list[Entry]]:
        return self._navigator.known()

    async def script(self, entry: Entry, *, as_new: bool = False) -> Script | Absence:
        script = await self._store.script(entry, self._config.messages, as_new=as_new)
        if isinstance(script, Script) and script.facts.address in self.muted:
            return replace(script, muted=True)
        return script

    async def stored(self, entry: Entry) -> Stored | Absence:
        return await self._store.stored(entry)

    def reload(self, config: Config) -> None:
        self._config = config
        self._reloaded.set()

    def status(self) -> dict[str, Any]:
        lock = self.lock.sight if self._config.messages.hold_when_locked else "off"
        test = {"test_message": self._test} if self._test else {}
        return self._tell(Navigator.status) | {"screen_lock": lock} | self._store.status() | test

    def word(self, span: tuple[int, int], starts_sentence: bool) -> None:
        self._tell(Navigator.sentence_reached if starts_sentence else Navigator.word_reached, span[0])

    def finished(self, outcome: Outcome) -> None:
        self._utterance = None
        self._errors = self._errors + 1 if outcome is Outcome.ERROR else 0
        if outcome is Outcome.DONE and not self._fault:
            self._retry_wait = RETRY_SECONDS
            self._part.worked()
        elif self._errors > 1:
            self._wait_for_the_voice()
        self._tell(Navigator.spoken, outcome)

    def _tell(
        self,
        event: Callable[Concatenate[Navigator, Arguments], Result],
        *arguments: Arguments.args,
        **named: Arguments.kwargs,
    ) -> Result:
        self._navigator.now = _now()
        try:
            result = event(self._navigator, *arguments, **named)
            for command in () if self._closed or self._fault else self._navigator.commands():
                self._obey(command)
        except Exception as error:
            self._break_off(error)
            raise
        return result

    def _break_off(self, error: Exception) -> None:
        """Whatever was under way is dropped, and `_keep` starts over from the ledger."""
        self._fault = self._fault or error
        self._reloaded.set()
        for task in self._tasks:
            task.cancel()
        if self._utterance is not None:
            self._speaker.cancel(self._utterance)

    def _wait_for_the_voice(self) -> None:
        self._part.failed(tr("messages make no sound; they stay unheard, and are tried again"))
        if entry := self.current:
            self._unspoken[entry.key] = entry
        if self._retry is None:
            self._retry = self._loop.call_later(self._retry_wait, self._try_unspoken)
            self._retry_wait = min(2 * self._retry_wait, _LONGEST_RETRY)

    def _try_unspoken(self) -> None:
        unspoken, self._unspoken, self._retry = self._unspoken, {}, None
        if self._utterance is not None and self.current:
            unspoken.pop(self.current.key, None)
        unheard = {entry.key for entry in self.known()[0]}
        self._tell(Navigator.deliver, [entry for key, entry in unspoken.items() if key in unheard])

    def _obey(self, command: Command) -> None:
        match command:
            case Fetch():
                self._spawn(self._fetch(command))
            case Say(text, chime, asked, manner):
                request = Request(
                    text=text, priority=Priority.INBOX, changes=_MANNERS[manner], chime=chime, asked=asked
                )
                self._say(self._translated(request) if command.is_text and manner == "prose" else request)
            case Silence() if self._utterance is not None:
                self._speaker.cancel(self._utterance)
            case Mark(entries, state):
                self._spawn(self._await_mark(self._store.mark(entries, state), command))
            case Wake(seconds):
                if self._timer:
                    self._timer.cancel()
                self._timer = self._loop.call_later(seconds, self._tell, lambda _: None)

    def _warn(self, text: str) -> bool:
        """A fault is told once, so it waits until somebody is there and wants to hear."""
        self._navigator.now = _now()
        if self._closed or self._navigator.held:
            return False
        try:
            self._speaker.submit(Request(text=text, priority=Priority.INBOX), _Warning(self._part, text))
        except CrainicError:
            return False
        return True

    def _translated(self, request: Request) -> Request:
        is_flipped = self.current is not None and self.current.key == self._flipped
        if is_flipped == (self._config.messages.translate == "always"):
            return request

        def tell_fault(_: CrainicError) -> bool:
            told, self._told_remedy = self._told_remedy, True
            return is_flipped or not told

        rewrite = partial(
            passages, to="ro", translate=self.worker.translate, asked=is_flipped, tell_fault=tell_fault
        )
        return replace(request, rewrite=rewrite)

    def _spawn(self, work: Coroutine[None, None, None]) -> None:
        self._tasks.add(task := asyncio.create_task(work))
        task.add_done_callback(self._tasks.discard)

    async def _fetch(self, command: Fetch) -> None:
        try:
            with self._part.busy(_STUCK_SECONDS):
                script = await self.script(command.entry, as_new=command.as_new)
        except Exception as error:
            log.error("a message could not be read: %s; it stays unheard", explain_in_log(error))
            self._part.mention(f"{say('text')}\n{say('unreadable')}")
            self._tell(Navigator.failed)
        else:
            self._tell(Navigator.fetched, script)

    def _say(self, request: Request) -> None:
        try:
            self._utterance = self._speaker.submit(request, self)
        except CrainicError as error:
            log.warning("the speaker refused a message: %s", type(error).__name__)
            self._loop.call_soon(self.finished, Outcome.ERROR)

    async def _await_mark(self, written: "asyncio.Future[None]", mark: Mark) -> None:
        try:
            await written
        except Exception as error:
            log.error("a message could not be marked (%s); it may be read again", type(error).__name__)
        else:
            if any(entry.source == TEST_SOURCE for entry in mark.entries):
                self._test = mark.state
        if mark.awaited:
            self._tell(Navigator.recorded)

    async def _keep(self) -> None:
        """Follows the configuration. After a fault it is run again, with a new navigator."""
        if starts_over := self._fault is not None:
            self._navigator = Navigator(self._config.messages, _now())
            self._navigator.set_quiet(self._quiet)
        try:
            while True:
                await self._apply_config(starts_over)
                starts_over = False
                await wait_for(self._reloaded, None)
                if self._fault:
                    raise self._fault
        except Exception as error:
            self._break_off(error)
            raise

    async def _apply_config(self, starts_over: bool) -> None:
        store, config = self._store, self._config
        # A path that is both watched and configured keeps its configured privacy.
        sources = {source.identity: source for source in (*self._watch, *config.sources)}
        added = [each for identity, each in sources.items() if starts_over or identity not in store.sources]
        if sources and config.messages.hold_when_locked:
            await self.lock.follow()
        await store.note_configured(config.sources)
        left = await asyncio.gather(
            store.load(added, "unheard"),
            store.load(added, "announced", MAX_ANNOUNCED),
            store.load(added, "heard", history.LENGTH),
        )
        await store.follow(list(sources.values()), config.messages)
        # No command is asked for in between: what is restored falls under the new settings.
        self._navigator.now = _now()
        self._navigator.set_locked(self.lock.locked)
        self._navigator.restore(*left)
        if starts_over:
            self._fault = None
        self._tell(Navigator.configure, config.messages, {key: each.read for key, each in sources.items()})
        if not self._fault and self._errors < 2:
            self._part.worked()


class _Warning(Listener):
    """One that made no sound is given again later."""

    def __init__(self, part: Part, text: str) -> None:
        self._part, self._text = part, text

    def finished(self, outcome: Outcome) -> None:
        if outcome is Outcome.ERROR:
            asyncio.get_running_loop().call_later(3 * RETRY_SECONDS, self._part.mention, self._text)


def _now() -> Moment:
    return Moment(time.monotonic(), time.time(), datetime.now().time())
