"""The readers of a Maildir, an mbox and a spool. They block, and one thread at a time calls `step`."""

from collections.abc import Mapping
from enum import Enum, auto
from pathlib import Path
from typing import Protocol

from crainicd._messages.message import Stored
from crainicd._messages.records import Batch


class Change(Enum):
    TOUCHED = auto()
    """Created, linked, removed, or given other attributes."""
    WRITING = auto()
    FINISHED = auto()
    """Closed by its writer, or renamed into place."""


class FileReader(Protocol):
    kind: str
    path: Path
    recursive: bool

    def step(self, changes: Mapping[str, Change], everything: bool) -> Batch:
        """Look at the changed paths, or at everything, for a short while. Raises OSError if it cannot."""

    def fetch(self, where: str) -> Stored:
        """Raises GoneError, or OSError while the source is out of reach."""
