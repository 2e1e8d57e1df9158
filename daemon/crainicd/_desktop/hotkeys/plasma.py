"""Plasma, where a shortcut launches a desktop file. It reads them at login."""

import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from platformdirs import site_data_dir, user_config_path, user_data_path

from crainicd._desktop.hotkeys.keys import PREFIX, Keys, keys_in
from crainicd._desktop.hotkeys.settings import run
from crainicd._desktop.paths import delete

_SHORTCUTS = "kglobalshortcutsrc"
_DEFAULTS = re.compile(r"^X-KDE-Shortcuts=.*", re.MULTILINE)


class Plasma:
    def __init__(self) -> None:
        self._version = 6 if shutil.which("kwriteconfig6") else 5

    def taken(self) -> list[Keys]:
        """A program's default keys are in its desktop file alone."""
        defaults = (line for path in _desktop_files() for line in _DEFAULTS.findall(_read(path)))
        # A tab between two combinations is written as an escape.
        return keys_in("\n".join([_read(user_config_path() / _SHORTCUTS), *defaults]).replace("\\t", " "))

    def ours(self) -> dict[str, list[Keys]]:
        shortcuts, found = _read(user_config_path() / _SHORTCUTS), {}
        for path in _applications().glob(f"{PREFIX}*.desktop"):
            chosen = re.search(rf"\[{re.escape(path.name)}\]\n(?:[^\[\n].*\n)*?_launch=(.*)", shortcuts)
            found[path.stem] = keys_in(chosen[1] if chosen else "".join(_DEFAULTS.findall(_read(path))))[:1]
        return found

    def bind(self, name: str, label: str, command: Sequence[str], keys: Keys | None) -> None:
        path = _applications() / f"{name}.desktop"
        # A comma also parts the fields of these values.
        written = keys and keys.for_qt().replace(",", "\\,")
        default = (
            [f"X-KDE-Shortcuts={written}".replace("\\", "\\\\")] if keys else _DEFAULTS.findall(_read(path))
        )
        lines = [
            "[Desktop Entry]",
            "Type=Application",
            f"Name={label}",
            f"Exec={_exec_line(command)}",
            *default,
        ]
        lines += ["NoDisplay=true", "StartupNotify=false", "X-KDE-GlobalAccel-CommandShortcut=true", ""]
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("\n".join(lines), "utf-8", "surrogateescape")
        if keys:
            self._write(name, keys.for_qt() if self._version == 6 else f"{written},none,{label}")

    def unbind(self, name: str) -> None:
        self._write(name, "--delete")
        delete(_applications() / f"{name}.desktop")

    def _write(self, name: str, value: str) -> None:
        groups = ["--group", "services"] * (self._version == 6) + ["--group", f"{name}.desktop"]
        run(f"kwriteconfig{self._version}", "--file", _SHORTCUTS, *groups, "--key", "_launch", value)


def _applications() -> Path:
    return user_data_path() / "applications"


def _desktop_files() -> Iterator[Path]:
    for root in (user_data_path(), *map(Path, site_data_dir(multipath=True).split(":"))):
        for folder in ("applications", "kglobalaccel"):
            yield from (root / folder).glob("*.desktop")


def _read(path: Path) -> str:
    with suppress(OSError):
        return path.read_text("utf-8", "replace")
    return ""


def _exec_line(command: Sequence[str]) -> str:
    """Quoted as the Desktop Entry Specification asks: once as a command, and once more as a value."""
    program, *arguments = command
    quoted = re.sub(r'(["`$\\])', r"\\\1", program).replace("\\", "\\\\").replace("%", "%%")
    return " ".join([f'"{quoted}"', *arguments])
