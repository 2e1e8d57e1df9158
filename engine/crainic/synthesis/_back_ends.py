"""The back ends, by the name that a voice's manifest gives."""

from collections.abc import Callable, Mapping
from pathlib import Path

from crainic._core.phones import PhoneSet
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._units.voice import UnitVoice
from crainic.synthesis._voice import Voice

_BACK_ENDS: dict[str, Callable[[Manifest, Mapping[str, PhoneSet]], Voice]] = {
    "units": UnitVoice.load,
}


def load_voice(folder: Path, phone_sets: Mapping[str, PhoneSet]) -> Voice:
    """`phone_sets` has the phones of each language. A missing or damaged voice raises `ModelError`."""
    manifest = Manifest.read(folder)
    return _BACK_ENDS[manifest.back_end](manifest, phone_sets)
