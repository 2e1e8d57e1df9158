"""What each desktop's settings must offer, and running the desktop's own tools."""

import subprocess
from collections.abc import Sequence
from typing import Protocol

from crainic import CrainicError
from crainic._core.translation import tr
from crainicd._desktop.hotkeys.keys import Keys


class SettingsError(CrainicError):
    """A desktop's tool is missing, or failed."""


class Settings(Protocol):
    def taken(self) -> list[Keys]:
        """Ours too."""

    def ours(self) -> dict[str, list[Keys]]:
        """By name. One that the user has switched off has no keys."""

    def bind(self, name: str, label: str, command: Sequence[str], keys: Keys | None) -> None:
        """With no keys, it keeps those that it has."""

    def unbind(self, name: str) -> None: ...


def run(*command: str) -> str:
    try:
        done = subprocess.run(command, capture_output=True, timeout=30, stdin=subprocess.DEVNULL)
    except FileNotFoundError as error:
        raise SettingsError(tr("the program {program} is missing; install it", program=command[0])) from error
    except (OSError, subprocess.TimeoutExpired) as error:
        raise SettingsError(tr("{program} does not answer", program=command[0])) from error
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise SettingsError(tr("{program} failed ({cause})", program=command[0], cause=cause))
    return done.stdout.decode(errors="replace")
