"""The systemd user unit and the D-Bus activation files."""

import shlex
import subprocess
from pathlib import Path

from platformdirs import user_config_path, user_data_path

from crainic._core.translation import tr
from crainicd._config import ImapConfig, load_config_leniently
from crainicd._desktop.paths import delete, installed_program, link

UNIT = "crainic.service"
_TEMPLATES = Path(__file__).parent / "units"
_TEMPLATE_PROGRAM = "/usr/bin/env crainic"
_LOCAL_ONLY = "RestrictAddressFamilies=AF_UNIX AF_NETLINK\n"
_WITH_NETWORK = "RestrictAddressFamilies=AF_UNIX AF_NETLINK AF_INET AF_INET6\n"


def unit_path() -> Path:
    return user_config_path() / "systemd" / "user" / UNIT


def render(program: Path, *, network: bool = False) -> dict[Path, str]:
    """Each file's place and text."""
    escaped = str(program).replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%")
    texts = {}
    for path in _paths():
        command = f'"{escaped}"' if path.name == UNIT else shlex.quote(str(program)).replace("\\", "\\\\")
        texts[path] = (_TEMPLATES / path.name).read_text("utf-8").replace(_TEMPLATE_PROGRAM, command)
    if network:
        texts[unit_path()] = texts[unit_path()].replace(_LOCAL_ONLY, _WITH_NETWORK)
    return texts


def install() -> bool:
    """Whether the service gains or loses the network, which takes a restart."""
    network, had_network = _needs_network(), _has_network()
    for path, text in render(installed_program("crainic"), network=network).items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    # What `systemctl --user enable` does, which needs no running systemd.
    link(_enabling_link(), unit_path())
    return network != had_network


def remove() -> bool:
    deleted = [delete(path) for path in (_enabling_link(), *_paths())]
    return any(deleted)


def fault() -> str | None:
    network = _has_network()
    for path, text in render(installed_program("crainic"), network=network).items():
        if not path.is_file():
            return tr("{path} is missing", path=path)
        if path.read_bytes() != text.encode():
            return tr("{path} is not that of this installation", path=path)
    if network and not _needs_network():
        return tr("the service may use the network, though there is no mail account")
    if _needs_network() and not network:
        return tr("the service may not use the network, which a mail account needs")
    return None if _enabling_link().exists() else tr("the service does not start at login")


def systemctl(*arguments: str) -> bool:
    """False if it fails, as it does where no systemd is running."""
    try:
        done = subprocess.run(["systemctl", "--user", *arguments], capture_output=True, timeout=300)
    except (OSError, subprocess.TimeoutExpired):
        return False
    return done.returncode == 0


def _needs_network() -> bool:
    return any(isinstance(source, ImapConfig) for source in load_config_leniently()[0].sources)


def _has_network() -> bool:
    return unit_path().is_file() and _WITH_NETWORK.encode() in unit_path().read_bytes()


def _paths() -> list[Path]:
    services = user_data_path() / "dbus-1" / "services"
    return [unit_path(), *(services / path.name for path in sorted(_TEMPLATES.glob("org.*.service")))]


def _enabling_link() -> Path:
    return unit_path().parent / "default.target.wants" / UNIT
