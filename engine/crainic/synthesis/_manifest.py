"""`voice.json`, which says what a voice's folder holds."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crainic._core.errors import ModelError
from crainic._core.storage import damaged
from crainic._core.translation import tr
from crainic.synthesis._catalogue import MANIFEST

FORMAT = 1


@dataclass(frozen=True, slots=True)
class Manifest:
    """The defaults are what format 1 means, since it names neither."""

    path: Path
    fields: dict[str, Any]
    """The whole file, for the back end to read its own keys."""
    back_end: str = "units"
    language: str = "ro"

    @classmethod
    def read(cls, folder: Path) -> "Manifest":
        path = folder / MANIFEST
        try:
            fields = json.loads(path.read_bytes())
            found = fields["format"]
        except (OSError, ValueError, LookupError, TypeError) as error:
            raise damaged(path, error) from error
        if found != FORMAT:
            raise ModelError(
                tr(
                    "{path} has format {found}, and this crainic reads {format}; upgrade crainic",
                    path=path,
                    found=found,
                    format=FORMAT,
                )
            )
        return cls(path, fields)
