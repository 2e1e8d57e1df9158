"""The hotkeys, and key combinations in the notations of GTK and Qt."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from crainic._core.translation import later, tr

PREFIX = "crainic-"
_MODIFIERS = {
    "mod4": "super",
    "meta": "super",
    "mod1": "alt",
    "primary": "control",
    "ctrl": "control",
    "ctl": "control",
}
_SIGNS = {"period": ".", "comma": ","}
_IN_GTK = re.compile(r"((?:<\w+>)+)(\w+)")
_IN_QT = re.compile(r"((?:(?:Meta|Alt|Ctrl|Shift)\+)+)(\w+|\\*[.,])")


class Keys(NamedTuple):
    modifiers: frozenset[str]
    key: str

    def for_gtk(self, order: tuple[str, ...] = ("control", "shift", "alt", "super")) -> str:
        """Xfce finds a shortcut only in GTK's own order."""
        return "".join(f"<{name.title()}>" for name in order if name in self.modifiers) + self.key

    def for_qt(self) -> str:
        return self._joined(_SIGNS.get(self.key)).replace("Super", "Meta")

    def __str__(self) -> str:
        """A sign is named, since a screen reader may pass it over."""
        return self._joined({"comma": tr("comma"), "period": tr("full stop")}.get(self.key))

    def _joined(self, key: str | None) -> str:
        held = [name.title() for name in ("super", "control", "alt", "shift") if name in self.modifiers]
        return "+".join([*held, key or self.key.capitalize()]).replace("Control", "Ctrl")


class Hotkey(NamedTuple):
    arguments: str
    key: str
    label: str

    @property
    def name(self) -> str:
        return PREFIX + "-".join(re.findall(r"\w+", self.arguments))

    def choices(self) -> Iterator[Keys]:
        """Orca's commands need its own modifier or no Super, and Ctrl would silence the message."""
        yield Keys(frozenset({"super", "alt"}), self.key)
        yield Keys(frozenset({"super", "alt", "shift"}), self.key)


# Super+Alt+S starts and ends the screen reader on GNOME, Plasma and MATE.
HOTKEYS = (
    Hotkey("stop", "x", later("silence")),
    Hotkey("toggle", "c", later("pause or go on")),
    Hotkey("repeat", "v", later("repeat the message")),
    Hotkey("previous", "b", later("previous message")),
    Hotkey("next", "n", later("next message")),
    Hotkey("quiet", "z", later("quiet on or off")),
    Hotkey("back", "j", later("previous sentence")),
    Hotkey("forward", "l", later("next sentence")),
    Hotkey("back --by word", "u", later("previous word")),
    Hotkey("forward --by word", "o", later("next word")),
    Hotkey("back --by paragraph", "y", later("previous paragraph")),
    Hotkey("forward --by paragraph", "p", later("next paragraph")),
    Hotkey("spell", "k", later("spell the word")),
    Hotkey("code", "d", later("say the code")),
    Hotkey("code --copy", "f", later("copy the code")),
    Hotkey("links --next", "g", later("next link")),
    Hotkey("open", "h", later("open the link")),
    Hotkey("details", "i", later("time and recipients")),
    Hotkey("list", "a", later("unheard messages")),
    Hotkey("skim --back", "q", later("previous sender and subject")),
    Hotkey("skim", "w", later("next sender and subject")),
    Hotkey("mute", "m", later("mute the sender")),
    Hotkey("unmute", "e", later("unmute the sender")),
    Hotkey("repair", "r", later("level of repair")),
    Hotkey("selection", "t", later("read the selection")),
    Hotkey("attachment", "1", later("next attachment")),
    Hotkey("translation", "2", later("translation or original")),
    Hotkey("slower", "comma", later("slower")),
    Hotkey("faster", "period", later("faster")),
)


def keys_in(text: str) -> list[Keys]:
    """Every combination that a desktop's settings name."""
    names = {sign: name for name, sign in _SIGNS.items()}
    return [
        Keys(
            frozenset(_MODIFIERS.get(name, name) for name in re.findall(r"\w+", held.lower())),
            names.get(key.lstrip("\\"), key.lower()),
        )
        for notation in (_IN_GTK, _IN_QT)
        for held, key in notation.findall(text)
    ]
