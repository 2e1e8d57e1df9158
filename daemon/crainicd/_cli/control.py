"""The commands for hotkeys. They import neither numpy nor the engine."""

import argparse
from collections.abc import Iterator
from typing import Any

from crainicd._bus.client import Client
from crainicd._cli.hotkey import add_hotkey

_METHODS = {
    "stop": "silence everything; unheard messages wait for `next`",
    "pause": "pause at the current word",
    "resume": "go on after a pause",
    "repeat": "read the current message again",
    "next": "read the next message",
    "previous": "read the previous message",
}


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    for name, summary in _METHODS.items():
        add_hotkey(commands, name, summary)
    summary = "print what the daemon is doing"
    status = commands.add_parser("status", help=summary, description=summary)
    status.add_argument("--json", action="store_true", help="print one JSON object")
    status.set_defaults(run=_status)


def _status(args: argparse.Namespace) -> int:
    import json

    with Client() as client:
        (status,) = client.call("Status")
    print(status if args.json else "\n".join(status_lines(json.loads(status))))
    return 0


def status_lines(status: dict[str, Any]) -> Iterator[str]:
    """One fact a line, with no indentation or columns."""
    for key, value in status.items():
        name = key.replace("_", " ")
        if isinstance(value, dict):
            yield from (f"{name} {line}" for line in status_lines(value))
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            yield from (f"{name.removesuffix('s')}: {_spoken(item)}" for item in value)
        else:
            yield f"{name}: {_spoken(value)}"


def _spoken(value: object) -> str:
    match value:
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:g}"
        case None | [] | "":
            return "none"
        case list():
            return ", ".join(map(_spoken, value))
        case dict():
            return ", ".join(f"{key} {_spoken(item)}" for key, item in value.items() if item is not None)
    return str(value)
