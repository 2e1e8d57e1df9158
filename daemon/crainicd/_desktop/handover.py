"""The clipboard, the selection and the browser. A command uses them, since it runs in the user's session."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from crainic import CrainicError
from crainic._core.translation import tr

_SECONDS = 5.0
_BROWSER_SECONDS = 2.0
_Command = Sequence[str]


def copy(text: str) -> None:
    command = _first_installed(
        ["wl-copy"], ["xclip", "-selection", "clipboard"], ["xsel", "--clipboard", "--input"]
    )
    # It stays behind to serve the clipboard, and would keep a pipe of ours open.
    if _run(command, input=text.encode(), stdout=subprocess.DEVNULL).returncode:
        raise CrainicError(tr("{program} failed; run this in your desktop session", program=command[0]))


def selected_text() -> str:
    """Empty if nothing is selected, which the programs tell by failing."""
    paste = ["wl-paste", "--primary", "--no-newline", "--type", "text"]
    command = _first_installed(
        paste, ["xclip", "-out", "-selection", "primary"], ["xsel", "--primary", "--output"]
    )
    return _run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE).stdout.decode(errors="replace")


def open_link(address: str) -> None:
    if not shutil.which("xdg-open"):
        raise CrainicError(
            tr("{program} is missing; install the package {package}", program="xdg-open", package="xdg-utils")
        )
    nowhere = subprocess.DEVNULL
    opener = subprocess.Popen(
        ["xdg-open", address], stdin=nowhere, stdout=nowhere, stderr=nowhere, start_new_session=True
    )
    # It may become the browser itself, and run for hours.
    with suppress(subprocess.TimeoutExpired):
        if opener.wait(_BROWSER_SECONDS):
            raise CrainicError(
                tr("no program opened the link; choose a default browser in your desktop's settings")
            )


def _first_installed(on_wayland: _Command, *on_x11: _Command) -> _Command:
    is_wayland = bool(os.environ.get("WAYLAND_DISPLAY"))
    commands = [*[on_wayland] * is_wayland, *(on_x11 if os.environ.get("DISPLAY") else ())]
    if not commands:
        raise CrainicError(tr("there is no display; run this in your desktop session"))
    if installed := [command for command in commands if shutil.which(command[0])]:
        return installed[0]
    package = "wl-clipboard" if is_wayland else "xclip"
    raise CrainicError(
        tr("{program} is missing; install the package {package}", program=commands[0][0], package=package)
    )


def _run(command: _Command, **streams: Any) -> "subprocess.CompletedProcess[bytes]":
    try:
        return subprocess.run(command, stderr=subprocess.DEVNULL, timeout=_SECONDS, **streams)
    except subprocess.TimeoutExpired as error:
        raise CrainicError(tr("{program} does not answer", program=command[0])) from error
