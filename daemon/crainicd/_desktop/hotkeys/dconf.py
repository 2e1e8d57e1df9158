"""GNOME and MATE, which keep their shortcuts in dconf."""

import json
import re
import shlex
from collections.abc import Sequence

from crainicd._desktop.hotkeys.keys import PREFIX, Keys, keys_in
from crainicd._desktop.hotkeys.settings import run

_MEDIA_KEYS = "org.gnome.settings-daemon.plugins.media-keys"
_GNOME_FOLDER = "/org/gnome/settings-daemon/plugins/media-keys/custom-keybindings/"
_MATE_FOLDER = "/org/mate/desktop/keybindings/"


class Gnome:
    """A shortcut counts only while its folder is in a list."""

    def taken(self) -> list[Keys]:
        custom = (keys for folder in self._folders() for keys in self._keys(folder))
        return [*keys_in(run("gsettings", "list-recursively")), *custom]

    def ours(self) -> dict[str, list[Keys]]:
        folders = (folder for folder in self._folders() if folder.startswith(_GNOME_FOLDER + PREFIX))
        return {folder.split("/")[-2]: self._keys(folder) for folder in folders}

    def bind(self, name: str, label: str, command: Sequence[str], keys: Keys | None) -> None:
        folder = f"{_GNOME_FOLDER}{name}/"
        for key, value in _values("command", label, command, keys).items():
            run("gsettings", "set", _entry(folder), key, value)
        if folder not in (folders := self._folders()):
            self._list([*folders, folder])

    def unbind(self, name: str) -> None:
        folder = f"{_GNOME_FOLDER}{name}/"
        self._list([each for each in self._folders() if each != folder])
        run("gsettings", "reset-recursively", _entry(folder))

    def _folders(self) -> list[str]:
        return re.findall(r"'([^']*)'", run("gsettings", "get", _MEDIA_KEYS, "custom-keybindings"))

    def _list(self, folders: list[str]) -> None:
        change = ("set", _MEDIA_KEYS, "custom-keybindings", json.dumps(folders, ensure_ascii=False))
        run("gsettings", *(change if folders else ("reset", *change[1:3])))

    def _keys(self, folder: str) -> list[Keys]:
        is_path = re.fullmatch(r"(?:/[^/]+)+/", folder)
        return keys_in(run("gsettings", "get", _entry(folder), "binding")) if is_path else []


class Mate:
    def taken(self) -> list[Keys]:
        return keys_in(run("gsettings", "list-recursively") + run("dconf", "dump", _MATE_FOLDER))

    def ours(self) -> dict[str, list[Keys]]:
        entries = re.findall(rf"^\[({PREFIX}[\w-]+)\]\n((?:.+\n)*)", run("dconf", "dump", _MATE_FOLDER), re.M)
        return {name: keys_in(values) for name, values in entries}

    def bind(self, name: str, label: str, command: Sequence[str], keys: Keys | None) -> None:
        for key, value in _values("action", label, command, keys).items():
            # Mod4 is the name that MATE's own settings give to Super.
            run("dconf", "write", f"{_MATE_FOLDER}{name}/{key}", value.replace("<Super>", "<Mod4>"))

    def unbind(self, name: str) -> None:
        run("dconf", "reset", "-f", f"{_MATE_FOLDER}{name}/")


def _entry(folder: str) -> str:
    return f"{_MEDIA_KEYS}.custom-keybinding:{folder}"


def _values(command_key: str, label: str, command: Sequence[str], keys: Keys | None) -> dict[str, str]:
    """A JSON string is also one of GVariant."""
    values = {"name": label, command_key: shlex.join(command)} | ({"binding": keys.for_gtk()} if keys else {})
    return {key: json.dumps(value, ensure_ascii=False) for key, value in values.items()}
