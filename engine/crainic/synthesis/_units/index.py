"""A built voice as it is stored: `voice.json`, `units.npz` and the shards of `recordings/`."""

import io
import json
import zlib
from dataclasses import dataclass, fields
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from crainic._core.storage import damaged
from crainic._core.translation import tr
from crainic.synthesis._catalogue import MANIFEST
from crainic.synthesis._manifest import FORMAT, Manifest

SPECTRUM_WIDTH = 14
SPECTRUM_STEP = 0.1
PITCH_STEP = 0.25
DOUBT_STEP = 0.05
DROPPED = 255
_UNITS = "units.npz"


@dataclass(frozen=True, slots=True)
class UnitIndex:
    """Rows are the half-phones and the silences in the order of the recordings, and each ends where the next
    starts. Spectra are MFCCs with the energy first, in steps of a tenth of their spread within a phone."""

    contexts: NDArray[np.uint8]
    halves: NDArray[np.uint8]
    mark_counts: NDArray[np.uint32]
    spectra: NDArray[np.int8]
    edge_spectra: NDArray[np.int8]
    """At the row's start, as are the next two."""
    edge_pitches: NDArray[np.int8]
    """Quarter semitones from the voice's median, interpolated where there is no voicing."""
    edge_voicing: NDArray[np.bool_]
    doubts: NDArray[np.uint8]
    """How unlike its phone the aligner found it; `DROPPED` if it is never to be used."""
    surprises: NDArray[np.uint8]
    """How badly the recognizer made out its word."""
    periods: NDArray[np.int16]
    """Samples from each pitch mark to the next; negative where there is no voicing."""
    effects: NDArray[np.float16]
    """For each half of each phone, what each value of a context adds to its spectrum and log length."""


@dataclass(frozen=True, slots=True)
class StoredVoice:
    """A voice's folder whose files are all there, at their right sizes."""

    folder: Path
    files: dict[str, list[int]]
    """Each file's size and CRC-32."""
    shards: list[str]

    @classmethod
    def open(cls, manifest: Manifest) -> "StoredVoice":
        path, folder = manifest.path, manifest.path.parent
        try:
            voice = cls(folder, manifest.fields["files"], manifest.fields["shards"])
            sizes = {folder / name: voice.files[name][0] for name in (_UNITS, *voice.shards)}
            for path, size in sizes.items():
                if (found := path.stat().st_size) != size:
                    raise damaged(path, tr("it has {found} bytes, not {size}", found=found, size=size))
        except (OSError, ValueError, LookupError, TypeError) as error:
            raise damaged(path, error) from error
        return voice

    def read(self, name: str) -> io.BytesIO:
        try:
            data = (self.folder / name).read_bytes()
        except OSError as error:
            raise damaged(self.folder / name, error) from error
        if _signature(data) != self.files[name]:
            raise damaged(self.folder / name, tr("its checksum is wrong"))
        return io.BytesIO(data)

    def index(self) -> UnitIndex:
        with np.load(self.read(_UNITS), allow_pickle=False) as arrays:
            return UnitIndex(**{field.name: arrays[field.name] for field in fields(UnitIndex)})


def save_voice(folder: Path, index: UnitIndex, shards: list[Path]) -> None:
    partial = folder / "partial.npz"
    np.savez_compressed(partial, **{field.name: getattr(index, field.name) for field in fields(index)})
    names = [str(shard.relative_to(folder)) for shard in shards]
    files = {name: _signature((folder / name).read_bytes()) for name in names}
    files[_UNITS] = _signature(partial.read_bytes())
    manifest = partial.with_suffix(".json")
    manifest.write_text(json.dumps({"format": FORMAT, "shards": names, "files": files}, indent=1) + "\n")
    partial.replace(folder / _UNITS)
    manifest.replace(folder / MANIFEST)


def _signature(data: bytes) -> list[int]:
    return [len(data), zlib.crc32(data)]
