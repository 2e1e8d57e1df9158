"""Binding the hotkeys in the desktop's own settings, where they work whether or not the daemon runs."""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress

from crainic._core.translation import tr
from crainicd._desktop.hotkeys.dconf import Gnome, Mate
from crainicd._desktop.hotkeys.keys import HOTKEYS
from crainicd._desktop.hotkeys.plasma import Plasma
from crainicd._desktop.hotkeys.settings import Settings, SettingsError
from crainicd._desktop.hotkeys.xfce import Xfce
from crainicd._desktop.paths import installed_program

_DESKTOPS: dict[str, Callable[[], Settings]] = {"GNOME": Gnome, "KDE": Plasma, "MATE": Mate, "XFCE": Xfce}


def desktop() -> str | None:
    """The one that is running, if we can bind its keys."""
    names = os.environ.get("XDG_CURRENT_DESKTOP", "").upper().split(":")
    return next((name for name in names if name in _DESKTOPS), None)


def bound(name: str) -> int:
    return sum(map(bool, _DESKTOPS[name]().ours().values()))


def install(name: str) -> Iterator[str]:
    """Tells of each key. One that is there already keeps the keys that the user gave it."""
    settings, program = _DESKTOPS[name](), str(installed_program("crainic"))
    taken, before = set(settings.taken()), settings.ours()
    expected = set()
    for hotkey in HOTKEYS:
        free = (
            None
            if hotkey.name in before
            else next((each for each in hotkey.choices() if each not in taken), None)
        )
        if free or hotkey.name in before:
            settings.bind(
                hotkey.name, f"crainic: {tr(hotkey.label)}", [program, *hotkey.arguments.split()], free
            )
            expected.add(hotkey.name)
    # Away from the desktop's session, gsettings fails and yet reports success.
    if not expected <= (after := settings.ours()).keys():
        raise SettingsError(
            tr("the desktop did not keep the hotkeys; run `crainic setup` in your desktop session")
        )
    for hotkey in HOTKEYS:
        if keys := after.get(hotkey.name):
            yield f"{keys[0]}: {tr(hotkey.label)}."
        else:
            yield tr(
                "No key is free for `crainic {command}`; bind one in the desktop's settings.",
                command=hotkey.arguments,
            )
    if name == "KDE":
        yield tr("The hotkeys work from your next login.")


def remove() -> bool:
    """On every desktop: the user may have changed to another since."""
    removed = False
    for make in _DESKTOPS.values():
        with suppress(SettingsError):
            settings = make()
            for name in settings.ours():
                settings.unbind(name)
                removed = True
    return removed
