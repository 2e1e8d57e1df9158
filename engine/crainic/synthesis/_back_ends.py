"""The back ends, by the name that a voice's manifest gives."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path

from crainic._core.errors import ModelError
from crainic._core.phones import PhoneSet
from crainic._core.translation import tr
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._voice import Voice

_BACK_ENDS = {"units": "UnitVoice", "parametric": "ParametricVoice", "piper": "PiperVoice"}
"""Each is a class in `_NAME/voice.py`, whose `load` takes the manifest and the phone sets."""


def load_voice(folder: Path, phone_sets: Mapping[str, PhoneSet], *, unpack: bool = True) -> Voice:
    """`phone_sets` has the phones of each language. A missing or damaged voice raises `ModelError`."""
    manifest = Manifest.read(folder)
    if (name := manifest.back_end) not in _BACK_ENDS:
        raise ModelError(
            tr("{path} needs the back end {name}; upgrade crainic", path=manifest.path, name=repr(name[:40]))
        )
    load = getattr(import_module(f"crainic.synthesis._{name}.voice"), _BACK_ENDS[name]).load
    return load(manifest, phone_sets, unpack=unpack) if name == "units" else load(manifest, phone_sets)
