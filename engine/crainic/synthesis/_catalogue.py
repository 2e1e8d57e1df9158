"""Finding voices. It imports no numpy, so that listing them is quick."""

import os
from pathlib import Path

from platformdirs import user_data_path

import crainic_models
from crainic._core.errors import ModelError
from crainic._core.translation import tr

DEFAULT_VOICE, SPARE_VOICE, _ = SHIPPED_VOICES = "standard", "compact", "compact-female"
MANIFEST = "voice.json"
_SHIPPED = Path(crainic_models.__file__).parent / "voices"


def user_voices() -> Path:
    return user_data_path("crainic") / "voices"


def shipped_voice(name: str) -> Path:
    return _SHIPPED / name


def _installed() -> dict[str, Path]:
    """Only the default is never hidden by a user's voice, which may be older than the others' names."""
    own = {path.parent.name: path.parent for path in sorted(user_voices().glob(f"*/{MANIFEST}"))}
    return (
        {name: shipped_voice(name) for name in SHIPPED_VOICES}
        | own
        | {DEFAULT_VOICE: shipped_voice(DEFAULT_VOICE)}
    )


def list_voices() -> list[str]:
    """The names of the installed voices, the default first."""
    return list(_installed())


def find_voice(voice: str | os.PathLike[str] | None) -> Path:
    """The folder of an installed voice's name, or the folder given."""
    name = os.fspath(voice or DEFAULT_VOICE)
    if isinstance(voice, str | None) and (folder := _installed().get(name)):
        return folder
    if os.path.isdir(name):  # noqa: PTH112 - Path.is_dir raises on an overlong name.
        return Path(name)
    raise ModelError(
        tr(
            "there is no voice {name}; give a voice's folder, or one of: {choices}",
            name=repr(name),
            choices=", ".join(list_voices()),
        )
    )
