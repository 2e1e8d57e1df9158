"""Where our programs are, and tidy removal of what setup wrote."""

from contextlib import suppress
from importlib.metadata import files
from pathlib import Path

from crainic import CrainicError
from crainic._core.translation import tr


def installed_program(name: str) -> Path:
    """The script of this very installation: the desktop's PATH may hold another, or none."""
    for file in files("crainic") or ():
        if file.name == name and (path := Path(str(file.locate())).resolve()).is_file():
            return path
    raise CrainicError(
        tr("the program {name} is missing from this installation; install crainic again", name=name)
    )


def link(path: Path, target: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink(missing_ok=True)
    path.symlink_to(target)


def delete(path: Path) -> bool:
    """Delete a file or a link, and its folder if nothing else is in it. False if it was not there."""
    try:
        path.unlink()
    except FileNotFoundError:
        return False
    with suppress(OSError):
        path.parent.rmdir()
    return True
