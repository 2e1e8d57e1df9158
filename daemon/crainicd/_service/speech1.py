# dbus-next reads D-Bus signatures from the annotations, which are therefore not types.
# ruff: noqa: F722, F821, ANN202
# mypy: ignore-errors
"""`org.crainic.Speech1`. docs/dbus.md is its reference."""

import asyncio
import json
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import crainic
from crainic import OptionError, SpeechOptions, TextTooLongError
from crainic._core.options import check_choice, check_length
from crainic._core.translation import tr
from crainicd._bus.connection import Connection
from crainicd._bus.exporting import PropertyAccess, dbus_property, method, signal
from crainicd._common.threads import in_thread
from crainicd._messages.inbox import Inbox
from crainicd._messages.questions import ScreenLockedError
from crainicd._service.arguments import request_of
from crainicd._service.controls import Controls
from crainicd._service.steering import Steering, sendable
from crainicd._speech.request import Listener, Outcome, QueueFullError, Request
from crainicd._speech.speaker import Speaker
from crainicd._translation.models import NotReadyError
from crainicd._translation.passages import translated_line
from crainicd._translation.sound import SoundError

NAME = "org.crainic.Speech1"
PATH = "/org/crainic/Speech1"
ERROR_NAMES: dict[type, str] = {
    OptionError: "InvalidOption",
    TextTooLongError: "TextTooLong",
    QueueFullError: "QueueFull",
    ScreenLockedError: "ScreenLocked",
    NotReadyError: "NoModel",
    SoundError: "BadSound",
}
MAX_TEXT_CALLS = 256
_CHANGING = ("State", "QueueLength", "Rate", "Pitch", "Volume", "Voice", "Voices", "ScreenReaderRepair")
# Announcing a change can wait until the first sound is on its way.
_ANNOUNCE_AFTER = 0.01


class SpeechService(Steering):
    def __init__(self, connection: Connection, speaker: Speaker, inbox: Inbox, controls: Controls) -> None:
        super().__init__(NAME, connection, speaker, inbox, controls)
        self.more_status: Callable[[], dict[str, object]] = dict
        self._announced = self._properties()
        self._announcement: asyncio.TimerHandle | None = None
        self._text_calls = 0
        self._text_workers = asyncio.Semaphore(2)
        speaker.listener_for = lambda utterance: _Signals(self, utterance)
        speaker.watchers.append(self._changed)
        connection.export(PATH, self)

    @method()
    def Say(self, text: "s") -> "u":
        return self._submit(Request(text=text))

    @method()
    def Speak(self, text: "s", options: "a{sv}") -> "u":
        request = request_of(text, options, self._speaker)
        if request.screen_reader and not self._connection.overtaken:
            self._controls.screen_reader_says(request)
        return self._submit(request)

    @method()
    def Cancel(self, id: "u") -> "b":
        return self._speaker.cancel(id)

    @method()
    async def RestoreDiacritics(self, text: "s") -> "s":
        return await self._rewrite("restore_diacritics", text)

    @method()
    async def Normalize(self, text: "s") -> "s":
        return await self._rewrite("normalize", text)

    @method()
    async def NormalizeWith(self, text: "s", options: "a{sv}") -> "s":
        return await self._rewrite("normalize", text, request_of(text, options, self._speaker).options)

    @method()
    async def Translate(self, text: "s", to: "s") -> "s":
        check_length(text)
        check_choice("to", to[:80], ("ro", "en"))
        translate = partial(translated_line, to=to, translate=self._inbox.worker.translate)
        return await self._in_turn(lambda: "\n".join(map(translate, text.split("\n"))))

    @method()
    async def Transcribe(self, sound: "ay", to: "s") -> "s":
        check_choice("to", to[:80], ("", "ro", "en"))
        return await self._in_turn(lambda: self._inbox.worker.write_down(sound, to or None)[0])

    @method()
    def Status(self) -> "s":
        speaker = self._speaker
        status = {
            "state": self.State,
            "ready": speaker.engine.loaded.is_set(),
            "queue_length": self.QueueLength,
            "voice": self.Voice,
            "voice_errors": speaker.engine.voice_errors(),
            "rate": self.Rate,
            "pitch": self.Pitch,
            "volume": self.Volume,
            "device": {
                "ok": speaker.device_problem is None,
                "error": speaker.device_problem,
                "buffer_ms": round(1000 * speaker.player.buffer_seconds),
                "underruns": speaker.player.underruns,
            },
            "repair": speaker.options.repair,
            "screen_reader_repair": self.ScreenReaderRepair,
            **self._inbox.status(),
            "muted": self._controls.preferences.current.muted,
            **self.more_status(),
            "version": self.Version,
        }
        # A path may hold bytes that are not UTF-8, which the bus cannot carry.
        return json.dumps(status, ensure_ascii=False).encode(errors="replace").decode()

    @signal()
    def Started(self, id: int) -> "u":
        return id

    @signal()
    def Word(self, id: int, start: int, end: int) -> "uuu":
        return [id, start, end]

    @signal()
    def Mark(self, id: int, name: str) -> "us":
        return [id, name]

    @signal()
    def Finished(self, id: int, outcome: str) -> "us":
        return [id, outcome]

    @dbus_property(PropertyAccess.READ)
    def State(self) -> "s":
        return self._speaker.state

    @dbus_property(PropertyAccess.READ)
    def QueueLength(self) -> "u":
        return self._speaker.queue_length

    @dbus_property()
    def Rate(self) -> "d":
        return float(self._speaker.options.rate)

    @Rate.setter
    def Rate(self, rate: "d"):
        self._set(rate=rate)

    @dbus_property()
    def Pitch(self) -> "d":
        return float(self._speaker.options.pitch)

    @Pitch.setter
    def Pitch(self, pitch: "d"):
        self._set(pitch=pitch)

    @dbus_property()
    def Volume(self) -> "d":
        return float(self._speaker.options.volume)

    @Volume.setter
    def Volume(self, volume: "d"):
        self._set(volume=volume)

    @dbus_property()
    def Voice(self) -> "s":
        return self._speaker.voice or self._speaker.engine.default_voice

    @Voice.setter
    def Voice(self, voice: "s"):
        self._speaker.engine.check_voice(voice)
        self._speaker.voice = voice
        self._changed()

    @dbus_property(PropertyAccess.READ)
    def Voices(self) -> "as":
        return list(self._speaker.engine.voices)

    @dbus_property(PropertyAccess.READ)
    def ScreenReaderRepair(self) -> "s":
        return self._speaker.screen_reader_repair

    @dbus_property(PropertyAccess.READ)
    def Version(self) -> "s":
        return _version()

    def _submit(self, request: Request) -> int:
        if self._connection.overtaken:
            return self._speaker.submit_stopped(request)
        return self._speaker.submit(request)

    async def _rewrite(self, function: str, text: str, *options: SpeechOptions) -> str:
        check_length(text)

        def work() -> str:
            self._speaker.engine.loaded.wait()
            return getattr(crainic, function)(text, *options)

        return await self._in_turn(work)

    async def _in_turn(self, work: Callable[[], str]) -> str:
        if self._text_calls >= MAX_TEXT_CALLS:
            raise QueueFullError(
                tr("{limit} texts are waiting already; wait for their answers", limit=MAX_TEXT_CALLS)
            )
        self._text_calls += 1
        try:
            async with self._text_workers:
                return await in_thread(work)
        finally:
            self._text_calls -= 1

    def _set(self, **values: float) -> None:
        self._speaker.options = replace(self._speaker.options, **values)
        self._changed()

    def _properties(self) -> dict[str, object]:
        return {name: getattr(self, name) for name in _CHANGING}

    def _changed(self) -> None:
        if self._announcement is None:
            self._announcement = asyncio.get_running_loop().call_later(_ANNOUNCE_AFTER, self._announce)

    def _announce(self) -> None:
        before, self._announced, self._announcement = self._announced, self._properties(), None
        if changed := {name: value for name, value in self._announced.items() if value != before[name]}:
            self.emit_properties_changed(changed)


class _Signals(Listener):
    def __init__(self, service: SpeechService, utterance: int) -> None:
        self._service, self._utterance = service, utterance

    def started(self) -> None:
        self._service.Started(self._utterance)

    def word(self, span: tuple[int, int], starts_sentence: bool) -> None:
        self._service.Word(self._utterance, *span)

    def mark(self, name: str) -> None:
        self._service.Mark(self._utterance, sendable(name))

    def finished(self, outcome: Outcome) -> None:
        self._service.Finished(self._utterance, outcome.value)


@cache
def _version() -> str:
    from importlib.metadata import version

    return version("crainic")
