"""Xfce, where a shortcut is a property that is named by its keys and holds its command."""

import re
import shlex
from collections.abc import Sequence

from crainicd._desktop.hotkeys.keys import HOTKEYS, Keys, keys_in
from crainicd._desktop.hotkeys.settings import run

_QUERY = ("xfconf-query", "--channel", "xfce4-keyboard-shortcuts")
_CUSTOM = "/commands/custom/"
_NAMES = {hotkey.arguments: hotkey.name for hotkey in HOTKEYS}
_OURS = re.compile(rf"^({_CUSTOM}[^/\s]+) +.*/crainic'? (.+?) *$", re.MULTILINE)


class Xfce:
    """`override` is left to Xfce: set on a fresh profile, it would keep the defaults from being copied."""

    def taken(self) -> list[Keys]:
        return keys_in(run(*_QUERY, "--list"))

    def ours(self) -> dict[str, list[Keys]]:
        return {name: keys_in(" ".join(properties)) for name, properties in self._properties().items()}

    def bind(self, name: str, label: str, command: Sequence[str], keys: Keys | None) -> None:
        for each in [_CUSTOM + keys.for_gtk()] if keys else self._properties()[name]:
            run(*_QUERY, "--property", each, "--create", "--type", "string", "--set", shlex.join(command))

    def unbind(self, name: str) -> None:
        for each in self._properties()[name]:
            run(*_QUERY, "--property", each, "--reset", "--recursive")

    def _properties(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for each, arguments in _OURS.findall(run(*_QUERY, "--list", "--verbose")):
            if arguments in _NAMES:
                found.setdefault(_NAMES[arguments], []).append(each)
        return found
