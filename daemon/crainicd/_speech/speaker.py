"""Carries out the scheduler's commands with the engine and the player, and tells listeners what is heard.

Everything here runs on the event loop, except `_Relay` and `_stream`. An utterance gets a track and a
thread that fills it when it first plays, and keeps both while it is paused or interrupted.
"""

import asyncio
import logging
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from crainic import AudioChunk, SpeechOptions
from crainic._core.options import check_length
from crainic._core.translation import tr
from crainicd._common.errors import explain_in_log
from crainicd._common.health import Part
from crainicd._common.memory import give_back_memory
from crainicd._config import Config
from crainicd._player.player import STALLED, Player
from crainicd._player.track import Event, Track
from crainicd._speech.news import News
from crainicd._speech.request import Listener, Outcome, Priority, QueueFullError, Request
from crainicd._speech.scheduler import AwaitLull, Command, Finish, Lull, Play, Scheduler, Silence
from crainicd._speech.sound import sound_of
from crainicd._speech.synthesis import Engine

log = logging.getLogger(__name__)

# For each priority, so that a flood of one leaves room for the others.
MAX_UTTERANCES = 1000
MAX_CHARACTERS = 16 << 20
_LARGEST_ID = 2**32 - 1
# Seconds.
_LULLS = {Lull.BRIEF: 0.15, Lull.SHORT: 0.8, Lull.LONG: 5.0}
_SETTLED, _REST = 0.7, 0.9
_PATIENCE = 5.0
_QUICK_RETRY, _SLOW_RETRY = 0.25, 2.0
_STALL_CHECK = 0.25
_LONGEST_STEP = 120.0


@dataclass(slots=True)
class _Utterance:
    id: int
    request: Request
    news: News
    track: Track | None = None


class Speaker:
    def __init__(self, engine: Engine, config: Config) -> None:
        self.engine = engine
        self.options = config.speech.options()
        self.screen_reader_repair = config.screen_reader.repair
        self.screen_reader_language: str = config.screen_reader.language
        self.voice: str | None = None
        """In place of the engine's default."""
        self.device_problem: str | None = None
        self.listener_for: Callable[[int], Listener] = lambda _: Listener()
        """Gives a listener for every utterance, whoever submits it."""
        self.watchers: list[Callable[[], None]] = []
        """Called whenever something may have changed."""
        self._loop = asyncio.get_running_loop()
        self.player = Player(_Relay(self, self._loop), config.audio)
        self._voice_part = Part("voice", vital=True)
        self.parts = (self._voice_part, self.player.part)
        """They have no titles: while either is down, nothing can be said of it."""
        self._scheduler = Scheduler()
        self._utterances: dict[int, _Utterance] = {}
        self._by_track: dict[Track, _Utterance] = {}
        self._still_telling: set[News] = set()
        self._counts: Counter[Priority] = Counter()
        self._characters: Counter[Priority] = Counter()
        self._last_id = 0
        self._timers: dict[Callable[[], None], asyncio.TimerHandle] = {}
        self._failing_since: float | None = None
        self._others_until = 0.0
        self._next_lull = Lull.BRIEF

    @property
    def state(self) -> str:
        if self._scheduler.current is None and self._scheduler.paused:
            return "paused"
        if not self._utterances:
            return "idle"
        return "speaking" if self._failing_since is None else "waiting"

    @property
    def queue_length(self) -> int:
        return self._scheduler.waiting

    @property
    def paused(self) -> bool:
        return self._scheduler.paused

    @property
    def current(self) -> Request | None:
        return self._utterances[playing].request if (playing := self._scheduler.current) else None

    @property
    def has_message(self) -> bool:
        """A mail or SMS is being read, or waits for a lull."""
        return bool(self._counts[Priority.INBOX])

    def requests(self) -> dict[int, Request]:
        """Those that have not ended, by id."""
        return {number: utterance.request for number, utterance in self._utterances.items()}

    def on_change(self) -> None:
        for watcher in self.watchers:
            watcher()

    def submit(self, request: Request, listener: Listener | None = None, *, interjects: bool = False) -> int:
        self._check(request)
        utterance = self._admit(request, listener)
        if interjects:
            self._obey(self._scheduler.interject(utterance))
        else:
            self._obey(self._scheduler.submit(utterance, request.priority, asked=request.asked))
        if self._failing_since is not None and request.priority is not Priority.INBOX:
            self._after(0, self._retry)
        return utterance

    def submit_stopped(self, request: Request) -> int:
        """Give an id, and its end, to a request that a later Stop has overtaken."""
        utterance = self._admit(request, None)
        self._finish(utterance, Outcome.CANCELLED)
        return utterance

    def cancel(self, utterance: int) -> bool:
        known = utterance in self._utterances
        self._obey(self._scheduler.end(utterance, Outcome.CANCELLED))
        return known

    def stop(self) -> None:
        self.player.silence()
        for news in list(self._still_telling):
            news.cut_short()
        self._obey(self._scheduler.stop())

    def pause(self) -> None:
        self._obey(self._scheduler.pause())

    def resume(self) -> bool:
        """False if nothing was paused."""
        paused = self._scheduler.paused
        self._obey(self._scheduler.resume())
        return paused

    def abandon_pause(self) -> None:
        self._obey(self._scheduler.abandon_pause())

    def others_speak(self, seconds: float) -> None:
        """Keep mail and SMS back while a client plays our sound by itself."""
        self._others_until = max(self._others_until, self._loop.time() + seconds)
        self._obey(self._scheduler.others_speak())

    def _check(self, request: Request) -> None:
        check_length(request.text)
        if request.voice:
            self.engine.check_voice(request.voice)
        priority = request.priority
        if self._counts[priority] >= MAX_UTTERANCES:
            raise QueueFullError(
                tr(
                    "the queue is at its limit of {limit} utterances; wait, or stop them",
                    limit=MAX_UTTERANCES,
                )
            )
        if self._characters[priority] + len(request.text) > MAX_CHARACTERS:
            raise QueueFullError(
                tr(
                    "the queue is at its limit of {limit} characters; wait, or stop them",
                    limit=MAX_CHARACTERS,
                )
            )

    def _admit(self, request: Request, listener: Listener | None) -> int:
        self._last_id = utterance = self._last_id % _LARGEST_ID + 1
        listeners = [*([listener] if listener else []), self.listener_for(utterance)]
        self._utterances[utterance] = _Utterance(utterance, request, News(listeners, self._still_telling))
        self._counts[request.priority] += 1
        self._characters[request.priority] += len(request.text)
        return utterance

    def _obey(self, commands: list[Command]) -> None:
        for command in commands:
            match command:
                case Play(utterance, rewind):
                    self.player.play(self._track(self._utterances[utterance]), rewind)
                    self._after(_STALL_CHECK, self._check_stall)
                    self._after(_SETTLED, self._scheduler.settle)
                case Silence():
                    self.player.silence()
                case Finish(utterance, outcome):
                    self._finish(utterance, outcome)
                case AwaitLull():
                    self._next_lull = Lull.BRIEF
                    self._after(
                        _LULLS[Lull.BRIEF] + max(0, self._others_until - self._loop.time()), self._lull
                    )
        self.on_change()

    def _track(self, utterance: _Utterance) -> Track:
        if utterance.track is None:
            request = utterance.request
            options, voice = request.options or self.options, request.voice or self.voice
            options = replace(options, **request.changes) if request.changes else options
            is_key = options.key or len(request.text) == 1
            track = utterance.track = Track(prompt=request.screen_reader or is_key)
            self._by_track[track] = utterance
            is_plain = not (request.chime or request.rewrite or request.priority is Priority.INBOX)
            if is_plain and (chunks := self.engine.cached(request.text, options, voice)) is not None:
                track.fill_at_once(chunks)
            else:
                sound = sound_of(request, options, partial(self._stream, voice, track), lambda: track.closed)
                threading.Thread(target=track.fill, args=(sound,), name="synthesis", daemon=True).start()
        return utterance.track

    def _stream(
        self, voice: str | None, track: Track, text: str, options: SpeechOptions
    ) -> Iterator[AudioChunk]:
        """On the utterance's own thread."""
        chunks = self.engine.stream(text, options, voice, unwanted=lambda: track.closed)
        while True:
            with self._voice_part.busy(_LONGEST_STEP):
                chunk = next(chunks, None)
            if chunk is None:
                return
            yield chunk

    def _finish(self, number: int, outcome: Outcome) -> None:
        utterance = self._utterances.pop(number)
        self._counts[utterance.request.priority] -= 1
        self._characters[utterance.request.priority] -= len(utterance.request.text)
        if utterance.track:
            del self._by_track[utterance.track]
            utterance.track.close()
        utterance.news.finish(outcome)
        self._after(_REST, self._tidy)

    def _tidy(self) -> None:
        if not self._utterances:
            give_back_memory()

    def _after(self, seconds: float, action: Callable[[], None]) -> None:
        """Each action has one timer."""
        if action in self._timers:
            self._timers[action].cancel()
        self._timers[action] = self._loop.call_later(seconds, action)

    def _lull(self) -> None:
        length = self._next_lull
        if length is not Lull.LONG:
            self._next_lull = Lull(length + 1)
            self._after(_LULLS[self._next_lull] - _LULLS[length], self._lull)
        self._obey(self._scheduler.lull(length))

    def _retry(self) -> None:
        self._obey(self._scheduler.retry())

    def _check_stall(self) -> None:
        if self._scheduler.current is None:
            return
        if self.player.is_stalled():
            self.player.release()
            self._failed(self._utterances[self._scheduler.current].track, STALLED)
        else:
            self._after(_STALL_CHECK, self._check_stall)

    def _heard(self, track: Track, sounding: bool, events: list[Event]) -> None:
        if utterance := self._by_track.get(track):
            utterance.news.heard(sounding, events)

    def _ended(self, track: Track) -> None:
        if (utterance := self._by_track.get(track)) is None:
            return
        if track.error:
            log.error("utterance %d failed: %s", utterance.id, problem := explain_in_log(track.error))
            self._voice_part.failed(problem)
        elif track.length:
            self._voice_part.worked()
        else:
            log.info("utterance %d is passed over: it has nothing to say", utterance.id)
        self._obey(self._scheduler.end(utterance.id, Outcome.ERROR if track.error else Outcome.DONE))

    def _failed(self, track: Track | None, reason: str) -> None:
        self.player.part.failed(reason)
        self.device_problem = reason
        utterance = self._by_track.get(track) if track else None
        if utterance is None or utterance.id != self._scheduler.current:
            return
        if self._failing_since is None:
            self._failing_since = self._loop.time()
        patient = self._loop.time() - self._failing_since < _PATIENCE
        self._obey(self._scheduler.device_failed())
        if not patient:
            self._obey(self._scheduler.give_up())
        self._after(_QUICK_RETRY if patient else _SLOW_RETRY, self._retry)

    def _works(self) -> None:
        self.player.part.worked()
        if self.device_problem:
            log.info("the sound is back")
            self.device_problem = self._failing_since = None
            self.on_change()


@dataclass(frozen=True, slots=True)
class _Relay:
    """Brings the player's news to the event loop."""

    speaker: Speaker
    loop: asyncio.AbstractEventLoop

    def heard(self, track: Track, sounding: bool, events: list[Event]) -> None:
        self._post(self.speaker._heard, track, sounding, events)

    def ended(self, track: Track) -> None:
        self._post(self.speaker._ended, track)

    def failed(self, track: Track | None, reason: str) -> None:
        self._post(self.speaker._failed, track, reason)

    def works(self) -> None:
        self._post(self.speaker._works)

    def _post(self, action: Callable[..., None], *arguments: Any) -> None:
        if not self.loop.is_closed():
            self.loop.call_soon_threadsafe(action, *arguments)
