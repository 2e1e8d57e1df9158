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
from crainicd._common.health import Health
from crainicd._common.threads import wait_for
from crainicd._config import Config, FileSourceConfig
from crainicd._messages.message import Script
from crainicd._messages.navigation import history
from crainicd._messages.navigation.commands import Command, Fetch, Mark, Moment, Say, Silence, Wake
from crainicd._messages.navigation.holding import LOCKED
from crainicd._messages.navigation.machine import Navigator
from crainicd._messages.navigation.reading import Manner
from crainicd._messages.navigation.steps import Step
from crainicd._messages.navigation.waiting import MAX_ANNOUNCED
from crainicd._messages.records import Absence, Entry
from crainicd._messages.store import Store
from crainicd._speech.request import Listener, Outcome, Priority, Request, Speaker
from crainicd._translation.passages import passages
from crainicd._translation.worker import Worker

_LOCK_ANSWER_SECONDS = 2.0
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
        self._store = Store(lambda entries: self._tell(Navigator.deliver, entries), self.health)
        self.parts = (self._store.part,)
        self._reloaded = asyncio.Event()
        self._tasks: set[asyncio.Task[None]] = set()
        self._timer: asyncio.TimerHandle | None = None
        self._utterance: int | None = None
        self._follows_lock = self._closed = False
        self.worker = Worker()
        self._flipped: str | None = None
        """The key of the message that the user wants translated, or as written if all are translated."""
        self._told_remedy = False
        self.muted: Container[str] = ()
        """Senders, besides those of the configuration."""

    async def start(self) -> None:
        self._spawn(self._follow_config())

    async def close(self) -> None:
        """What is being said stays unheard, for the next run."""
        self._closed = True
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)
        self.worker.close()
        await self._store.close()
        self.health.close()

    def stop(self) -> None:
        """Fall silent. The unheard messages wait for `next` or `resume`."""
        self._tell(Navigator.stop)

    def resume(self) -> bool:
        """Read on in a long or stopped message. False if there is nothing to go on with."""
        return self._tell(Navigator.resume)

    def translate(self) -> None:
        """Read the current message again, in Romanian if it was last read as written, and the other way."""
        key = self.current and self.current.key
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
        self._tell(Navigator.set_quiet, quiet)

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

    def reload(self, config: Config) -> None:
        self._config = config
        self._reloaded.set()

    def status(self) -> dict[str, Any]:
        return self._tell(Navigator.status) | self._store.status()

    def word(self, span: tuple[int, int], starts_sentence: bool) -> None:
        self._tell(Navigator.sentence_reached if starts_sentence else Navigator.word_reached, span[0])

    def finished(self, outcome: Outcome) -> None:
        self._utterance = None
        self._tell(Navigator.spoken, outcome)

    def _tell(
        self,
        event: Callable[Concatenate[Navigator, Arguments], Result],
        *arguments: Arguments.args,
        **named: Arguments.kwargs,
    ) -> Result:
        self._navigator.now = _now()
        result = event(self._navigator, *arguments, **named)
        for command in () if self._closed else self._navigator.commands():
            self._obey(command)
        return result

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
            case Mark(entries, state, awaited):
                self._spawn(self._await_mark(self._store.mark(entries, state), awaited))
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
            self._speaker.submit(Request(text=text, priority=Priority.INBOX), Listener())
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
            script = await self.script(command.entry, as_new=command.as_new)
        except Exception as error:
            log.error("a message could not be read (%s); it stays unheard", type(error).__name__)
            self._tell(Navigator.failed)
        else:
            self._tell(Navigator.fetched, script)

    def _say(self, request: Request) -> None:
        try:
            self._utterance = self._speaker.submit(request, self)
        except CrainicError as error:
            log.warning("the speaker refused a message: %s", type(error).__name__)
            self._loop.call_soon(self.finished, Outcome.ERROR)

    async def _await_mark(self, written: "asyncio.Future[None]", awaited: bool) -> None:
        try:
            await written
        except Exception as error:
            log.error("a message could not be marked (%s); it may be read again", type(error).__name__)
        if awaited:
            self._tell(Navigator.recorded)

    async def _follow_config(self) -> None:
        store = self._store
        while True:
            settings = self._config.messages
            # A path that is both watched and configured keeps its configured privacy.
            sources = {source.identity: source for source in (*self._watch, *self._config.sources)}
            added = [source for identity, source in sources.items() if identity not in store.sources]
            if sources and settings.hold_when_locked and not self._follows_lock:
                await self._follow_lock()
            left = await asyncio.gather(
                store.load(added, "unheard"),
                store.load(added, "announced", MAX_ANNOUNCED),
                store.load(added, "heard", history.LENGTH),
            )
            await store.follow(list(sources.values()), settings)
            # No command is asked for in between: what is restored falls under the new settings.
            self._navigator.now = _now()
            self._navigator.restore(*left)
            self._tell(Navigator.configure, settings, {key: each.read for key, each in sources.items()})
            await wait_for(self._reloaded, None)

    async def _follow_lock(self) -> None:
        """Returns when the screen's state is known: nothing may be read before that."""
        from crainicd._bus.screen_lock import follow_screen_lock

        known = asyncio.Event()

        def on_lock(locked: bool) -> None:
            self._tell(Navigator.set_locked, locked)
            known.set()

        self._follows_lock = True
        self._spawn(follow_screen_lock(on_lock))
        await wait_for(known, _LOCK_ANSWER_SECONDS)


def _now() -> Moment:
    return Moment(time.monotonic(), time.time(), datetime.now().time())
