"""Debian's Orca on a private desktop that has a display, set to speak through crainic."""

import json

from support.ear import wait_until

_VOICE = {"established": True, "rate": 70, "family": {"name": "standard", "lang": "ro"}}
_SETTINGS = {
    "speechServerFactory": "orca.speechdispatcherfactory",
    "speechServerInfo": ["crainic", "crainic"],
    "voices": dict.fromkeys(("default", "uppercase", "hyperlink", "system"), _VOICE),
    "enableBraille": False,
    "enableSound": False,
    # Only what is typed is echoed, so Ctrl sends nothing to speak.
    "enableKeyEcho": False,
    "enableEchoByCharacter": True,
    "enableEchoByWord": True,
    "verbalizePunctuationStyle": 2,
}
# Orca refuses to start while another of the account runs, as the developer's own may.
_ALONE = """
import runpy, subprocess, sys
start = subprocess.Popen
subprocess.Popen = lambda command, **how: start("true" if "pgrep" in command else command, **how)
sys.argv = ["orca"]
runpy.run_path("/usr/bin/orca", run_name="__main__")
"""


def start_orca(desktop, speech_dispatcher_socket):
    (folder := desktop.home / ".local/share/orca").mkdir(parents=True)
    profile = {"profile": ["Default", "default"], **_SETTINGS}
    settings = {
        "general": _SETTINGS,
        "profiles": {"default": profile},
        "pronunciations": {},
        "keybindings": {},
    }
    (folder / "user-settings.conf").write_text(json.dumps(settings))
    desktop.env["SPEECHD_ADDRESS"] = f"unix_socket:{speech_dispatcher_socket}"
    start_accessibility(desktop)
    return desktop.start("/usr/bin/python3", "-c", _ALONE)


def start_accessibility(desktop):
    desktop.env["GTK_MODULES"] = "atk-bridge"
    desktop.env.pop("NO_AT_BRIDGE", None)
    desktop.start("/usr/libexec/at-spi-bus-launcher", "--launch-immediately")
    owner = "gdbus call -e -d org.freedesktop.DBus -o / -m org.freedesktop.DBus.NameHasOwner org.a11y.Bus"
    wait_until(lambda: "true" in desktop.run(*owner.split()).stdout, "accessibility bus")
    desktop.start("/usr/libexec/at-spi2-registryd")
