"""The daemon's hold on the synthesizer: loading it, sharing it between threads, and keeping letters ready."""

import logging
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

import crainic
from crainic import AudioChunk, CrainicError, OptionError, SpeechOptions
from crainic._core.audio import SAMPLE_RATE
from crainic.synthesis._catalogue import DEFAULT_VOICE, list_voices
from crainicd._echo import EchoCache, Keystroke

log = logging.getLogger(__name__)

# Seconds.
_LONGEST_TURN = 0.05
_BEFORE_KEYBOARD, _BETWEEN_KEYS = 0.1, 0.004
_CHIME_NOTES = ((880.0, 0.12), (1318.5, 0.3))


class Engine:
    """`load` and the steps of `stream` are slow, and not for the event loop."""

    def __init__(self, voice: str | None) -> None:
        self.default_voice = voice or DEFAULT_VOICE
        self.voices = list(dict.fromkeys([*list_voices(), self.default_voice]))
        self.loaded = threading.Event()
        self._synthesizers: dict[str, crainic.Synthesizer] = {}
        self._loading = threading.Lock()
        self._turn = threading.Lock()
        self._echo = EchoCache()
        self._keyboard: list[Keystroke] = []

    def load(self) -> None:
        """A configured voice that is broken gives way to the stock one: the user must not be left mute."""
        try:
            try:
                synthesizer = self._synthesizer(self.default_voice)
            except CrainicError as error:
                if self.default_voice == DEFAULT_VOICE:
                    raise
                log.error("%s; speaking with the voice %s", error, DEFAULT_VOICE)
                self.voices.remove(self.default_voice)
                self.default_voice = DEFAULT_VOICE
                synthesizer = self._synthesizer(DEFAULT_VOICE)
            for problem in synthesizer.dictionary_problems:
                log.warning("%s", problem)
            synthesizer.warm_up()
        finally:
            self.loaded.set()

    def check_voice(self, voice: str) -> None:
        if voice not in self.voices:
            raise OptionError(f"voice must be one of {', '.join(self.voices)}, not {voice[:80]!r}")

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
                        self._echo.put(keystroke, list(self._synthesizer(voice).stream(text, options)))
                except Exception as error:
                    log.error("cannot prepare key echo: %s", explain(error))
                    return
                time.sleep(_BETWEEN_KEYS)

    def _synthesizer(self, voice: str) -> "crainic.Synthesizer":
        if voice not in self._synthesizers:
            with self._loading:
                if voice not in self._synthesizers:
                    self._synthesizers[voice] = crainic.Synthesizer(voice)
        return self._synthesizers[voice]

    @contextmanager
    def _taking_turns(self) -> Iterator[None]:
        """One step at a time is quickest, but one slow text must not hold up the next."""
        taken = self._turn.acquire(timeout=_LONGEST_TURN)
        try:
            yield
        finally:
            if taken:
                self._turn.release()


def explain(error: BaseException) -> str:
    """One line for the log. An unforeseen error's own message might quote private text."""
    if isinstance(error, CrainicError):
        return str(error)
    frames = traceback.extract_tb(error.__traceback__)
    place = f" at {Path(frames[-1].filename).name}:{frames[-1].lineno}" if frames else ""
    return f"internal error ({type(error).__name__}{place}); please report it"


def chime(volume: float) -> AudioChunk:
    notes = []
    for hertz, seconds in _CHIME_NOTES:
        moments = np.arange(round(seconds * SAMPLE_RATE)) / SAMPLE_RATE
        envelope = np.minimum(1, moments / 0.005) * (1 - moments / seconds) ** 2
        notes.append(7000 * volume * envelope * np.sin(2 * np.pi * hertz * moments))
    return AudioChunk(np.concatenate(notes).astype("<i2").tobytes(), SAMPLE_RATE)
