"""`voice.json`, which says what a voice's folder holds, and the files that it vouches for."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._core.audio import SAMPLE_RATE
from crainic._core.errors import ModelError
from crainic._core.phones import PhoneSet
from crainic._core.storage import damaged
from crainic._core.translation import tr
from crainic.synthesis._catalogue import MANIFEST

FORMAT = 2
_FIRST_FORMAT: dict[str, Any] = {"back_end": "units", "phones": {"ro": None}, "sample_rate": SAMPLE_RATE}
"""What format 1 means, since it names none of these."""


@dataclass(frozen=True, slots=True)
class Manifest:
    path: Path
    fields: dict[str, Any]
    """The whole file, for the back end to read its own keys."""
    back_end: str
    phones: dict[str, list[str] | None]
    """For each language, the phones in the order of their numbers."""
    files: dict[str, list[int]]
    """Each file's size and CRC-32."""

    @classmethod
    def read(cls, folder: Path) -> "Manifest":
        """Every file is there at its right size, or this raises `ModelError`."""
        path = at_fault = folder / MANIFEST
        try:
            fields = json.loads(path.read_bytes())
            if (found := fields["format"]) not in (1, FORMAT):
                raise ModelError(
                    tr(
                        "{path} has format {found}, and this crainic reads {format}; upgrade crainic",
                        path=path,
                        found=found,
                        format=FORMAT,
                    )
                )
            fields = fields | _FIRST_FORMAT if found == 1 else fields
            if fields["sample_rate"] != SAMPLE_RATE:
                raise ValueError(tr("its sample rate is not {rate}", rate=SAMPLE_RATE))
            manifest = cls(
                path, fields, str(fields["back_end"]), dict(fields["phones"]), dict(fields["files"])
            )
            for at_fault, size in [(folder / name, size) for name, (size, _) in manifest.files.items()]:
                if (found := at_fault.stat().st_size) != size:
                    raise damaged(at_fault, tr("it has {found} bytes, not {size}", found=found, size=size))
        except (OSError, ValueError, LookupError, TypeError) as error:
            raise damaged(at_fault, error) from error
        return manifest

    @property
    def folder(self) -> Path:
        return self.path.parent

    def languages(self, phone_sets: Mapping[str, PhoneSet]) -> dict[str, PhoneSet]:
        """Those that the engine has too, with the same phones."""
        known = {
            language: phone_sets[language]
            for language, phones in self.phones.items()
            if language in phone_sets and phones in (None, list(phone_sets[language].phones))
        }
        if not known:
            raise damaged(self.path, tr("it has the phones of no language that crainic speaks"))
        return known

    def open(self, name: str) -> io.BytesIO:
        try:
            data = (self.folder / name).read_bytes()
        except OSError as error:
            raise damaged(self.folder / name, error) from error
        if _signature(data) != self.files.get(name):
            raise damaged(self.folder / name, tr("its checksum is wrong"))
        return io.BytesIO(data)

    def arrays(self, name: str) -> dict[str, NDArray[Any]]:
        try:
            with np.load(self.open(name), allow_pickle=False) as arrays:
                return dict(arrays)
        except (OSError, ValueError, EOFError, TypeError, zipfile.BadZipFile, zlib.error) as error:
            raise damaged(self.folder / name, tr("it is not a model of this kind")) from error


def save_voice(
    folder: Path,
    back_end: str,
    phone_sets: Mapping[str, PhoneSet],
    new_files: Mapping[str, bytes],
    old_files: Iterable[str] = (),
    **fields: object,
) -> None:
    """Nothing gets its name until all is written, so a build that fails leaves the voice as it was."""
    manifest = {
        "format": FORMAT,
        "back_end": back_end,
        "sample_rate": SAMPLE_RATE,
        "phones": {language: own.phones for language, own in phone_sets.items()},
        **fields,
        "files": {name: _signature((folder / name).read_bytes()) for name in old_files}
        | {name: _signature(data) for name, data in new_files.items()},
    }
    lines = (
        f" {json.dumps(key)}: {json.dumps(value, ensure_ascii=False)}" for key, value in manifest.items()
    )
    contents = {**new_files, MANIFEST: ("{\n" + ",\n".join(lines) + "\n}\n").encode()}
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in contents.items():
        (folder / f"{name}.partial").write_bytes(data)
    for name in contents:
        (folder / f"{name}.partial").replace(folder / name)


def packed(arrays: Mapping[str, NDArray[Any]], *, compressed: bool) -> bytes:
    file = io.BytesIO()
    (np.savez_compressed if compressed else np.savez)(file, allow_pickle=False, **arrays)
    return file.getvalue()


def _signature(data: bytes) -> list[int]:
    return [len(data), zlib.crc32(data)]
