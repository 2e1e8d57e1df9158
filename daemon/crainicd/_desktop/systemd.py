"""The systemd user unit and the D-Bus activation files."""

import shlex
import subprocess
from pathlib import Path

from platformdirs import user_config_path, user_data_path

from crainic._core.translation import tr
from crainicd._desktop.paths import delete, installed_program, link

UNIT = "crainic.service"
_TEMPLATES = Path(__file__).parent / "units"
_TEMPLATE_PROGRAM = "/usr/bin/env crainic"


def unit_path() -> Path:
    return user_config_path() / "systemd" / "user" / UNIT


def render(program: Path) -> dict[Path, str]:
    """Each file's place and text."""
    escaped = str(program).replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%")
    texts = {}
    for path in _paths():
        command = f'"{escaped}"' if path.name == UNIT else shlex.quote(str(program)).replace("\\", "\\\\")
        texts[path] = (_TEMPLATES / path.name).read_text("utf-8").replace(_TEMPLATE_PROGRAM, command)
    return texts


def install() -> None:
    for path, text in render(installed_program("crainic")).items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    # What `systemctl --user enable` does, which needs no running systemd.
    link(_enabling_link(), unit_path())


def remove() -> bool:
    deleted = [delete(path) for path in (_enabling_link(), *_paths())]
    return any(deleted)


def fault() -> str | None:
    for path, text in render(installed_program("crainic")).items():
        if not path.is_file():
            return tr("{path} is missing", path=path)
        if path.read_bytes() != text.encode():
            return tr("{path} is not that of this installation", path=path)
    return None if _enabling_link().exists() else tr("the service does not start at login")


def systemctl(*arguments: str) -> bool:
    """False if it fails, as it does where no systemd is running."""
    try:
        done = subprocess.run(["systemctl", "--user", *arguments], capture_output=True, timeout=300)
    except (OSError, subprocess.TimeoutExpired):
        return False
    return done.returncode == 0


def _paths() -> list[Path]:
    services = user_data_path() / "dbus-1" / "services"
    return [unit_path(), *(services / path.name for path in sorted(_TEMPLATES.glob("org.*.service")))]


def _enabling_link() -> Path:
    return unit_path().parent / "default.target.wants" / UNIT
