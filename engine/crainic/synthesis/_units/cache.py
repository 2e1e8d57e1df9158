"""Unpacking a voice once into the user's cache, in a form that opens at once."""

import fcntl
import json
import logging
import os
import shutil
import tempfile
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from platformdirs import user_cache_path

from crainic._core.errors import ModelError
from crainic._core.phones import PhoneSet
from crainic._core.storage import Model, damaged, save_model
from crainic._core.translation import tr
from crainic.synthesis._acoustic.delivery import Speaker
from crainic.synthesis._acoustic.reader import Reader, shipped_reader
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._units.database import Database, lay_out, listen
from crainic.synthesis._units.index import UNITS, UnitIndex
from crainic.synthesis._units.recording import Recording, unpack_recordings
from crainic.synthesis._units.weights import Weights

_LAYOUT = 3
"""Raise it when `Database` changes: caches are then made again."""
_SOUND = "sound.pcm"
_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Inventory:
    """All that the search and the joins draw on."""

    database: Database
    sound: Recording
    weights: Weights
    speaker: Speaker

    @property
    def phone_set(self) -> PhoneSet:
        return self.speaker.phone_set


def load_inventory(manifest: Manifest, language: str, phone_set: PhoneSet) -> Inventory:
    weights, (network, network_checksum) = Weights(), shipped_reader()
    reader = Reader(network, language)

    def laid_out() -> Database:
        index = UnitIndex.read(manifest)
        try:
            return lay_out(index, *listen(index, reader, phone_set), weights, phone_set)
        except (ValueError, IndexError, TypeError) as error:
            raise damaged(manifest.folder / UNITS, tr("it is not a model of this kind")) from error

    if not isinstance(manifest.fields.get("shards"), list):
        raise damaged(manifest.path, tr("it is not a model of this kind"))
    content = zlib.crc32(json.dumps([_LAYOUT, manifest.files, astuple(weights), network_checksum]).encode())
    cache = user_cache_path("crainic") / "voices" / f"{manifest.folder.resolve().name[:100]}.{content:08x}"
    database, sound = _unpacked(manifest, cache, laid_out)
    reader.head = database.head
    return Inventory(
        database, sound, weights, Speaker(reader, phone_set, database.usual_lengths.tobytes(), weights.manner)
    )


def _unpacked(
    manifest: Manifest, cache: Path, laid_out: Callable[[], Database]
) -> tuple[Database, Recording]:
    with suppress(ModelError):
        return _open(cache)
    try:
        return _unpack_once(manifest, cache, laid_out)
    except OSError as error:
        _log.warning("cannot keep the unpacked voice in %s (%s), so each start is slow", cache.parent, error)
    database = laid_out()
    # Memory and not a temporary folder, since the disk may be full.
    with os.fdopen(os.memfd_create("crainic-voice"), "w+b") as file:
        unpack_recordings(manifest, database.kept_spans, file)
        return database, Recording(file)


def _open(cache: Path) -> tuple[Database, Recording]:
    model = Model(cache, _LAYOUT)
    database = Database(**{field.name: model.array(field.name) for field in fields(Database)})
    try:
        with (cache / _SOUND).open("rb") as file:
            sound = Recording(file)
    except (OSError, ValueError) as error:
        raise damaged(cache / _SOUND, error) from error
    if not sound.holds(int(database.marks[-1])):
        raise damaged(cache / _SOUND, tr("its length is wrong"))
    return database, sound


def _unpack_once(
    manifest: Manifest, cache: Path, laid_out: Callable[[], Database]
) -> tuple[Database, Recording]:
    """A second process waits at the lock. The cache gets its name only when it is whole and on the disk."""
    cache.parent.mkdir(parents=True, exist_ok=True)
    with (cache.parent / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with suppress(ModelError):
            return _open(cache)
        _log.info("unpacking the voice into %s, once", cache)
        for old in cache.parent.iterdir():
            if old.stem == cache.stem or old.suffix == ".partial":
                shutil.rmtree(old, ignore_errors=True)
        with tempfile.TemporaryDirectory(".partial", dir=cache.parent) as name:
            partial = Path(name) / "voice"
            database = laid_out()
            arrays = {field.name: getattr(database, field.name) for field in fields(database)}
            save_model(partial, _LAYOUT, arrays=arrays)
            with (partial / _SOUND).open("wb") as file:
                unpack_recordings(manifest, database.kept_spans, file)
            for path in partial.iterdir():
                with path.open("rb") as written:
                    os.fsync(written)
            partial.rename(cache)
        return _open(cache)
