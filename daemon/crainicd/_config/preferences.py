"""What the user has set with hotkeys. It outlasts a restart, and leaves their configuration file alone."""

import json
import logging
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from crainic import OptionError, SpeechOptions
from crainic._core.options import Repair
from crainicd._config.file import state_folder
from crainicd._config.schema import Config

VERSION = 1

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True, kw_only=True)
class Preferences:
    """A value that overrides the configuration is kept with the one it overrode: a later edit wins."""

    rate: float | None = None
    configured_rate: float | None = None
    repair: Repair | None = None
    configured_repair: Repair | None = None
    quiet: bool = False
    muted: tuple[str, ...] = ()

    def speech_options(self, config: Config) -> SpeechOptions:
        options = config.speech.options()
        return (
            replace(options, rate=self.rate)
            if self.rate and self.configured_rate == options.rate
            else options
        )

    def screen_reader_repair(self, config: Config) -> Repair:
        configured = config.screen_reader.repair
        return self.repair if self.repair and self.configured_repair == configured else configured


class PreferencesFile:
    def __init__(self, path: Path | None = None) -> None:
        self._path = path or state_folder() / "preferences.json"
        self._writer = ThreadPoolExecutor(1, "preferences")
        self.current = self._load()

    def change(self, **values: Any) -> None:
        """In force at once, and on the disk soon after."""
        self.current = replace(self.current, **values)
        self._writer.submit(self._save, self.current)

    def close(self) -> None:
        self._writer.shutdown()

    def _load(self) -> Preferences:
        try:
            return _checked(json.loads(self._path.read_bytes()))
        except (FileNotFoundError, NotADirectoryError):
            pass
        except OSError as error:
            log.error("cannot read %s (%s); the configuration holds", self._path, error.strerror)
        except (ValueError, TypeError, RecursionError, OptionError):
            aside = self._path.with_suffix(".unreadable")
            log.error("%s is damaged or of a later release; it is kept as %s", self._path, aside.name)
            self._writer.submit(self._path.replace, aside)
        return Preferences()

    def _save(self, preferences: Preferences) -> None:
        draft = self._path.with_suffix(".new")
        try:
            self._path.parent.mkdir(0o700, parents=True, exist_ok=True)
            draft.touch(0o600)
            draft.write_text(json.dumps({"version": VERSION, **asdict(preferences)}, indent=1) + "\n")
            draft.replace(self._path)
        except OSError as error:
            log.error("cannot write %s (%s); the change lasts until a restart", self._path, error.strerror)


def _checked(stored: Any) -> Preferences:
    values = dict(stored)
    if values.pop("version", None) != VERSION:
        raise ValueError
    read = Preferences(**values)
    SpeechOptions(rate=read.rate or SpeechOptions().rate, repair=read.repair or "all")
    if not isinstance(read.quiet, bool) or not all(isinstance(sender, str) for sender in read.muted):
        raise TypeError
    return replace(read, muted=tuple(read.muted))
