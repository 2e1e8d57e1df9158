"""Keeping a voice at hand: while its cache is made again, a compact voice speaks."""

import logging
import threading
import time
from collections.abc import Mapping
from pathlib import Path

from crainic._core.errors import ModelError
from crainic._core.phones import PhoneSet
from crainic.synthesis._back_ends import load_voice
from crainic.synthesis._units.seal import StaleCacheError
from crainic.synthesis._voice import Voice

_FIRST_WAIT, _LONGEST_WAIT = 5.0, 3600.0  # Seconds.
_log = logging.getLogger(__name__)


class KeptVoice:
    def __init__(self, folder: Path, phone_sets: Mapping[str, PhoneSet], *, wait: bool) -> None:
        self.voice: Voice | None = None
        """None while it is being mended."""
        self.problem: str | None = None
        self._folder, self._phone_sets = folder, phone_sets
        self._lock = threading.Lock()
        self._delay = 0.0
        try:
            self.voice = load_voice(folder, phone_sets, unpack=wait)
        except StaleCacheError as error:
            self._start_mending(error)

    def set_aside(self, voice: Voice, error: StaleCacheError) -> None:
        with self._lock:
            if self.voice is voice:
                _log.warning("%s", error)
                voice.inventory.distrust()  # type: ignore[attr-defined]
                self.voice = None
                self._start_mending(error)

    def _start_mending(self, error: ModelError) -> None:
        self.problem = str(error)
        threading.Thread(target=self._mend, name="voice", daemon=True).start()

    def _mend(self) -> None:
        while self.voice is None:
            # A failing disk spoils each new copy too.
            time.sleep(self._delay)
            self._delay = min(max(4 * self._delay, _FIRST_WAIT), _LONGEST_WAIT)
            try:
                voice = load_voice(self._folder, self._phone_sets)
            except (ModelError, OSError, MemoryError) as error:
                _log.error("%s", error)
                self.problem = str(error)
                continue
            with self._lock:
                self.voice, self.problem = voice, None
            return
