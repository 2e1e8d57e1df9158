"""The daemon's hold on the synthesizer: loading it, sharing it between threads, and keeping letters ready."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import crainic
from crainic import AudioChunk, CrainicError, OptionError, SpeechOptions
from crainic._core.translation import tr
from crainicd._common.errors import explain_in_log
from crainicd._speech.key_echo import EchoCache, Keystroke

log = logging.getLogger(__name__)

# Seconds.
_LONGEST_TURN = 0.05
_BEFORE_KEYBOARD, _BETWEEN_KEYS = 0.1, 0.004


class Engine:
    """`load` and the steps of `stream` are slow, and not for the event loop."""

    def __init__(self, voice: str | None, on_problem: Callable[[], object] = bool) -> None:
        """`on_problem` is called, from any thread, when a voice gives way to another."""
        installed = crainic.list_voices()
        self.default_voice = voice or installed[0]
        self.problems: dict[str, str] = {}
        """Why each voice that failed to load did so."""
        self._on_problem = on_problem
        self.voices = list(dict.fromkeys([*installed, self.default_voice]))
        self.loaded = threading.Event()
        self._synthesizers: dict[str, crainic.Synthesizer] = {}
        self._loading = threading.Lock()
        self._turn = threading.Lock()
        self._echo = EchoCache()
        self._keyboard: list[Keystroke] = []

    def load(self) -> None:
        try:
            synthesizer = self._synthesizer(self.default_voice)
            if self.default_voice in self.problems:
                self.voices.remove(self.default_voice)
                self.default_voice = next(name for name in self.voices if name not in self.problems)
            for problem in synthesizer.dictionary_problems:
                log.warning("%s", problem)
            synthesizer.warm_up()
        finally:
            self.loaded.set()

    def voice_errors(self) -> list[str]:
        passing = {each.voice_problem for each in list(self._synthesizers.values())}
        return [*self.problems.values(), *filter(None, passing)]

    def check_voice(self, voice: str) -> None:
        if voice not in self.voices:
            raise OptionError(
                tr(
                    "voice must be one of {choices}, not {voice}",
                    choices=", ".join(self.voices),
                    voice=repr(voice[:80]),
                )
            )

    def cached(self, text: str, options: SpeechOptions, voice: str | None) -> list[AudioChunk] | None:
        keystroke = Keystroke(text, options, voice or self.default_voice)
        return self._echo.get(keystroke) if keystroke.is_echo() else None

    def stream(
        self, text: str, options: SpeechOptions, voice: str | None, unwanted: Callable[[], bool] = bool
    ) -> Iterator[AudioChunk]:
        """It ends early once it is `unwanted`."""
        self.loaded.wait()
        voice = voice or self.default_voice
        chunks = None
        while True:
            with self._taking_turns():
                if unwanted():
                    return
                chunks = chunks or iter(self._synthesizer(voice).stream(text, options))
                chunk = next(chunks, None)
            if chunk is None:
                break
            yield chunk
        if (keystroke := Keystroke(text, options, voice)).is_echo():
            self.prepare_keyboard(keystroke)

    def prepare_keyboard(self, keystroke: Keystroke) -> None:
        """Synthesize a key, and the others like it, in the background. A later call takes over."""
        keyboard = self._keyboard = [keystroke, *keystroke.neighbours()]
        threading.Thread(target=self._prepare, args=(keyboard,), name="keyboard", daemon=True).start()

    def _prepare(self, keyboard: list[Keystroke]) -> None:
        time.sleep(_BEFORE_KEYBOARD)
        for keystroke in keyboard:
            if self._keyboard is not keyboard:
                return
            if self._echo.get(keystroke) is None:
                text, options, voice = keystroke
                try:
                    with self._taking_turns():
                        synthesizer = self._synthesizer(voice)
                        chunks = list(synthesizer.stream(text, options))
                    if synthesizer.voice_problem:  # A stand-in's sound must not stay.
                        return
                    self._echo.put(keystroke, chunks)
                except Exception as error:
                    log.error("cannot prepare key echo: %s", explain_in_log(error))
                    return
                time.sleep(_BETWEEN_KEYS)

    def _synthesizer(self, voice: str) -> "crainic.Synthesizer":
        if voice not in self._synthesizers:
            with self._loading:
                if voice not in self._synthesizers:
                    self._synthesizers[voice] = self._load_or_replace(voice)
        return self._synthesizers[voice]

    def _load_or_replace(self, voice: str) -> "crainic.Synthesizer":
        """A voice that is broken gives way to the first that works: the user must not be left mute."""
        errors = []
        for name in dict.fromkeys([voice, self.default_voice, *self.voices]):
            try:
                synthesizer = self._synthesizers.get(name) or crainic.Synthesizer(name, wait=False)
            except CrainicError as error:
                errors.append((name, error))
                continue
            self._synthesizers[name] = synthesizer
            for broken, cause in errors:
                log.error("%s; speaking with the voice %s", cause, name)
                self.problems = self.problems | {broken: str(cause)}
            if errors:
                self._on_problem()
            return synthesizer
        raise errors[0][1]

    @contextmanager
    def _taking_turns(self) -> Iterator[None]:
        """One step at a time is quickest, but one slow text must not hold up the next."""
        taken = self._turn.acquire(timeout=_LONGEST_TURN)
        try:
            yield
        finally:
            if taken:
                self._turn.release()
