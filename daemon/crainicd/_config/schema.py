"""Every key of the configuration, with its type, default and range."""

from dataclasses import dataclass, field
from datetime import time
from pathlib import Path
from typing import Annotated, Literal, NamedTuple, NewType

from crainic import CrainicError, SpeechOptions
from crainic._core.options import AUTO, DEFAULT_RATE, RANGES, Capitals, Diacritics, Punctuation, Repair
from crainicd._config.sources import SourceConfig

VERSION = 1

Country = NewType("Country", str)
LanguageTag = NewType("LanguageTag", str)
_AUTO = LanguageTag(AUTO)
_ROMANIA = Country("RO")


class ConfigError(CrainicError):
    """The configuration cannot be read, or has a wrong key or value."""


class Hours(NamedTuple):
    """A part of each day, which may run over midnight."""

    start: time
    end: time

    def include(self, moment: time) -> bool:
        if self.start <= self.end:
            return self.start <= moment < self.end
        return moment >= self.start or moment < self.end


@dataclass(frozen=True, slots=True, kw_only=True)
class SpeechConfig:
    rate: Annotated[float, RANGES["rate"]] = DEFAULT_RATE
    pitch: Annotated[float, RANGES["pitch"]] = 1.0
    volume: Annotated[float, RANGES["volume"]] = 1.0
    voice: str | None = None
    punctuation: Punctuation = "none"
    diacritics: Diacritics = "auto"
    capitals: Capitals = "none"
    repair: Repair = "all"
    language: LanguageTag = _AUTO

    def options(self) -> SpeechOptions:
        return SpeechOptions(
            rate=self.rate,
            pitch=self.pitch,
            volume=self.volume,
            punctuation=self.punctuation,
            diacritics=self.diacritics,
            capitals=self.capitals,
            repair=self.repair,
            language=self.language,
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class ScreenReaderConfig:
    """For the clients of Speech Dispatcher and Spiel."""

    repair: Repair = "diacritics"
    language: LanguageTag = _AUTO


@dataclass(frozen=True, slots=True, kw_only=True)
class AudioConfig:
    device: str | None = None
    buffer_ms: Annotated[float, (10, 800)] = 100.0
    lead_in_ms: Annotated[float, (0, 2000)] = 250.0
    lead_in_for: Literal["auto", "all", "messages"] = "auto"
    """Whether keys and a screen reader get the lead-in too. With `auto`, only on Bluetooth and HDMI."""
    idle_seconds: Annotated[float, (0, 86_400)] = 30.0


@dataclass(frozen=True, slots=True, kw_only=True)
class MessagesConfig:
    length: Annotated[int, (100, 100_000)] = 1500
    """Characters of a message's text that are read in one go."""
    burst: Annotated[int, (0, 1_000_000)] = 20
    """More waiting messages than this are only counted. Zero reads them all."""
    chime: bool = False
    quiet_hours: Hours | None = None
    hold_when_locked: bool = True
    stop_on_ctrl: bool = True
    pause_music: bool = False
    mute: tuple[str, ...] = ()
    contacts: tuple[Path, ...] | None = None
    """None takes the usual folders."""
    country: Country = _ROMANIA
    translate: Literal["request", "always"] = "request"


@dataclass(frozen=True, slots=True, kw_only=True)
class Config:
    speech: SpeechConfig = field(default_factory=SpeechConfig)
    screen_reader: ScreenReaderConfig = field(default_factory=ScreenReaderConfig)
    audio: AudioConfig = field(default_factory=AudioConfig)
    messages: MessagesConfig = field(default_factory=MessagesConfig)
    sources: tuple[SourceConfig, ...] = ()
