"""`~/.local/bin/crainic`, so that terminals and hotkeys find a command that lives in a virtual environment.

It is a script and not a link, to tell it from the link that pipx or uv puts in the same place.
"""

import os
import shlex
from pathlib import Path

from crainicd._desktop.paths import delete, installed_program

_HEADER = b"#!/bin/sh\n# Added by `crainic setup`; `crainic setup --remove` deletes it.\n"


def path() -> Path:
    return Path.home() / ".local" / "bin" / "crainic"


def install() -> None:
    if os.path.lexists(path()) and not _is_ours():
        return
    path().parent.mkdir(parents=True, exist_ok=True)
    path().write_bytes(_HEADER + os.fsencode(f'exec {shlex.quote(str(installed_program("crainic")))} "$@"\n'))
    path().chmod(0o755)


def remove() -> bool:
    return _is_ours() and delete(path())


def _is_ours() -> bool:
    return path().is_file() and path().read_bytes().startswith(_HEADER)
