"""The recordings that a network learns from."""

from dataclasses import dataclass
from pathlib import Path

from crainic._core.phones import PhoneSet


@dataclass(frozen=True, slots=True)
class Corpus:
    """One speaker's recordings in one language."""

    folder: Path
    speaker: str
    language: str
    phone_set: PhoneSet
