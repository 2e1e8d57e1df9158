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
from crainic.synthesis._units.seal import Seal, StaleCacheError, checksum
from crainic.synthesis._units.weights import Weights

_LAYOUT = 5
"""Raise it when `Database` changes: caches are then made again."""
_SOUND, _CHECKSUMS = "sound.pcm", "checksums.json"
_LARGEST_COPIED = 1 << 20
"""Each array that stays mapped must be checked before each piece of sound."""
_distrusted: set[tuple[int, int]] = set()
_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Inventory:
    """All that the search and the joins draw on."""

    database: Database
    sound: Recording
    weights: Weights
    speaker: Speaker
    seal: Seal

    def distrust(self) -> None:
        """The next load makes the cache again."""
        _distrusted.add(self.sound.identity)

    @property
    def phone_set(self) -> PhoneSet:
        return self.speaker.phone_set


_Unpacked = tuple[Database, Recording, Seal]


def load_inventory(
    manifest: Manifest, language: str, phone_set: PhoneSet, *, unpack: bool = True
) -> Inventory:
    """Without `unpack`, a voice that needs it raises `StaleCacheError`."""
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
    try:
        database, sound, seal = _open(cache)
    except ModelError as error:
        if not unpack:
            raise StaleCacheError from error
        database, sound, seal = _unpacked(manifest, cache, laid_out)
    reader.head = database.head
    speaker = Speaker(reader, phone_set, database.usual_lengths.tobytes(), weights.manner)
    return Inventory(database, sound, weights, speaker, seal)


def _unpacked(manifest: Manifest, cache: Path, laid_out: Callable[[], Database]) -> _Unpacked:
    try:
        return _unpack_once(manifest, cache, laid_out)
    except (OSError, StaleCacheError) as error:
        _log.warning("cannot keep the unpacked voice in %s (%s), so each start is slow", cache.parent, error)
    database = laid_out()
    # Memory and not a temporary folder, since the disk may be full.
    with os.fdopen(os.memfd_create("crainic-voice"), "w+b") as file:
        unpack_recordings(manifest, database.kept_spans, file)
        return database, Recording(file), Seal()


def _arrays_in(cache: Path) -> list[Path]:
    return [cache / f"{field.name}.npy" for field in fields(Database)]


def _open(cache: Path) -> _Unpacked:
    try:
        mapped = {path.stem: path for path in _arrays_in(cache) if path.stat().st_size > _LARGEST_COPIED}
        seal = Seal(mapped.values())
        if json.loads((cache / _CHECKSUMS).read_bytes()) != list(map(checksum, _arrays_in(cache))):
            raise StaleCacheError
        model = Model(cache, _LAYOUT)
        arrays = {path.stem: model.array(path.stem) for path in _arrays_in(cache)}
        database = Database(**{name: own if name in mapped else own.copy() for name, own in arrays.items()})
        with (cache / _SOUND).open("rb") as file:
            sound = Recording(file)
    except (OSError, ValueError, ModelError) as error:
        raise StaleCacheError from error
    if not sound.holds(int(database.marks[-1])) or sound.identity in _distrusted:
        raise StaleCacheError
    return database, sound, seal


def _unpack_once(manifest: Manifest, cache: Path, laid_out: Callable[[], Database]) -> _Unpacked:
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
            (partial / _CHECKSUMS).write_text(json.dumps(list(map(checksum, _arrays_in(partial)))))
            for path in partial.iterdir():
                with path.open("rb") as written:
                    os.fsync(written)
            partial.rename(cache)
        return _open(cache)
