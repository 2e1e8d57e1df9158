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

from crainic._errors import ModelError
from crainic._storage import Model, damaged, save_model
from crainic.synthesis._database import Database, lay_out
from crainic.synthesis._index import StoredVoice
from crainic.synthesis._recording import Recording, decode_recordings
from crainic.synthesis._weights import Weights

_LAYOUT = 2
"""Raise it when `Database` changes: caches are then made again."""
_SOUND = "sound.pcm"
_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Voice:
    database: Database
    sound: Recording
    weights: Weights


def load_voice(folder: Path) -> Voice:
    stored, weights = StoredVoice.open(folder), Weights()
    content = zlib.crc32(json.dumps([_LAYOUT, stored.files, astuple(weights)]).encode())
    cache = user_cache_path("crainic") / "voices" / f"{folder.resolve().name[:100]}.{content:08x}"
    with suppress(ModelError):
        return _open(cache, weights)
    try:
        return _unpack_once(stored, cache, weights)
    except OSError as error:
        _log.warning("cannot keep the unpacked voice in %s (%s), so each start is slow", cache.parent, error)
    database = lay_out(stored.index(), weights)
    # Memory and not a temporary folder, since the disk may be full.
    with os.fdopen(os.memfd_create("crainic-voice"), "w+b") as file:
        decode_recordings(stored, file)
        return Voice(database, Recording(file), weights)


def _open(cache: Path, weights: Weights) -> Voice:
    model = Model(cache, _LAYOUT)
    database = Database(**{field.name: model.array(field.name) for field in fields(Database)})
    try:
        with (cache / _SOUND).open("rb") as file:
            sound = Recording(file)
    except (OSError, ValueError) as error:
        raise damaged(cache / _SOUND, error) from error
    if sound.length != database.marks[-1]:
        raise damaged(cache / _SOUND, "its length is wrong")
    return Voice(database, sound, weights)


def _unpack_once(stored: StoredVoice, cache: Path, weights: Weights) -> Voice:
    """A second process waits at the lock. The cache gets its name only when it is whole and on the disk."""
    cache.parent.mkdir(parents=True, exist_ok=True)
    with (cache.parent / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        with suppress(ModelError):
            return _open(cache, weights)
        _log.info("unpacking the voice into %s, once", cache)
        for old in cache.parent.iterdir():
            if old.stem == cache.stem or old.suffix == ".partial":
                shutil.rmtree(old, ignore_errors=True)
        with tempfile.TemporaryDirectory(".partial", dir=cache.parent) as name:
            partial = Path(name) / "voice"
            database = lay_out(stored.index(), weights)
            arrays = {field.name: getattr(database, field.name) for field in fields(database)}
            save_model(partial, _LAYOUT, arrays=arrays)
            with (partial / _SOUND).open("wb") as file:
                decode_recordings(stored, file)
            for path in partial.iterdir():
                with path.open("rb") as written:
                    os.fsync(written)
            partial.rename(cache)
        return _open(cache, weights)
