"""Unpacking a voice once into the user's cache, in a form that opens at once."""

import fcntl
import json
import logging
import os
import shutil
import tempfile
import zlib
from contextlib import suppress
from dataclasses import astuple, dataclass, fields
from pathlib import Path

from platformdirs import user_cache_path

from crainic._core.errors import ModelError
from crainic._core.phones import PhoneSet
from crainic._core.storage import Model, damaged, save_model
from crainic._core.translation import tr
from crainic.synthesis._units.database import Database, lay_out
from crainic.synthesis._units.index import StoredVoice
from crainic.synthesis._units.recording import Recording, decode_recordings
from crainic.synthesis._units.weights import Weights

_LAYOUT = 2
"""Raise it when `Database` changes: caches are then made again."""
_SOUND = "sound.pcm"
_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Inventory:
    """All that the search and the joins draw on."""

    database: Database
    sound: Recording
    weights: Weights
    phone_set: PhoneSet


def load_inventory(stored: StoredVoice, phone_set: PhoneSet) -> Inventory:
    weights = Weights()
    content = zlib.crc32(json.dumps([_LAYOUT, stored.files, astuple(weights)]).encode())
    cache = user_cache_path("crainic") / "voices" / f"{stored.folder.resolve().name[:100]}.{content:08x}"
    with suppress(ModelError):
        return Inventory(*_open(cache), weights, phone_set)
    try:
        return Inventory(*_unpack_once(stored, cache, weights, phone_set), weights, phone_set)
    except OSError as error:
        _log.warning("cannot keep the unpacked voice in %s (%s), so each start is slow", cache.parent, error)
    database = lay_out(stored.index(), weights, phone_set)
    # Memory and not a temporary folder, since the disk may be full.
    with os.fdopen(os.memfd_create("crainic-voice"), "w+b") as file:
        decode_recordings(stored, file)
        return Inventory(database, Recording(file), weights, phone_set)


def _open(cache: Path) -> tuple[Database, Recording]:
    model = Model(cache, _LAYOUT)
    database = Database(**{field.name: model.array(field.name) for field in fields(Database)})
    try:
        with (cache / _SOUND).open("rb") as file:
            sound = Recording(file)
    except (OSError, ValueError) as error:
        raise damaged(cache / _SOUND, error) from error
    if sound.length != database.marks[-1]:
        raise damaged(cache / _SOUND, tr("its length is wrong"))
    return database, sound


def _unpack_once(
    stored: StoredVoice, cache: Path, weights: Weights, phone_set: PhoneSet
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
            database = lay_out(stored.index(), weights, phone_set)
            arrays = {field.name: getattr(database, field.name) for field in fields(database)}
            save_model(partial, _LAYOUT, arrays=arrays)
            with (partial / _SOUND).open("wb") as file:
                decode_recordings(stored, file)
            for path in partial.iterdir():
                with path.open("rb") as written:
                    os.fsync(written)
            partial.rename(cache)
        return _open(cache)
