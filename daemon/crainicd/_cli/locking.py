"""`lock` and `unlock`, for a screen locker to call."""

import argparse
from typing import Any

from crainic._core.translation import tr
from crainicd._bus.client import running_daemon
from crainicd._common.lock_marks import mark_locked


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    for name, summary in (
        ("lock", tr("tell that the screen is locked, so that messages wait")),
        ("unlock", tr("tell that the screen is unlocked")),
    ):
        commands.add_parser(name, help=summary, description=summary).set_defaults(
            run=_tell_lock, method=name.capitalize()
        )


def _tell_lock(args: argparse.Namespace) -> int:
    """It succeeds with no daemon: the locker must go on, and a daemon that starts later finds the mark."""
    mark_locked(args.method == "Lock")
    if client := running_daemon():
        with client:
            client.call(args.method)
    return 0
