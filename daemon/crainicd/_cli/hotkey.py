"""What the hotkey commands share."""

import argparse
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from crainicd._bus.client import Client


def add_hotkey(
    commands: "argparse._SubParsersAction[Any]", name: str, summary: str, *passed: str
) -> argparse.ArgumentParser:
    """A command that calls the method of its name, with the `passed` arguments."""
    parser = commands.add_parser(name, help=summary, description=summary)
    parser.set_defaults(run=_call, method=name.capitalize(), passed=passed)
    return parser


def _call(args: argparse.Namespace) -> int:
    values = [getattr(args, name) for name in args.passed]
    with Client() as client:
        client.call(args.method, *("" if value is None else value for value in values))
    return 0


@contextmanager
def failing_aloud(client: Client, wording: str) -> Iterator[None]:
    """Nobody sees what a hotkey prints."""
    try:
        yield
    except Exception:
        from crainicd._common.wording import say

        client.speak(say(wording), {"priority": "important"})
        raise


def show(text: str) -> None:
    """Print a message's text, except into the desktop's log, which is where a hotkey's output goes."""
    from pathlib import Path

    with suppress(OSError):
        output = os.fstat(1)
        if os.environ.get("JOURNAL_STREAM") == f"{output.st_dev}:{output.st_ino}":
            return
        if Path("/proc/self/fd/1").readlink().name.startswith((".xsession-errors", "wayland-session.log")):
            return
    if text:
        print(text)
