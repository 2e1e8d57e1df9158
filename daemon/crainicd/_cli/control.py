"""The commands for hotkeys. They import little, and no numpy."""

import argparse
from collections.abc import Iterator
from typing import Any

from crainic._core.translation import tr
from crainicd._bus.client import Client
from crainicd._cli.hotkey import add_hotkey
from crainicd._common.terminal import printable

_METHODS = {
    "stop": tr("silence everything; unheard messages wait for `next`"),
    "pause": tr("pause at the current word"),
    "resume": tr("go on after a pause"),
    "repeat": tr("read the current message again"),
    "next": tr("read the next message"),
    "previous": tr("read the previous message"),
}
_WORDED = ("state", "held", "ledger", "ctrl", "screen_lock", "test_message")
"""Keys of the status whose values are words of ours. Other values are those of the configuration."""


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    for name, summary in _METHODS.items():
        add_hotkey(commands, name, summary)
    summary = tr("print what the daemon is doing")
    status = commands.add_parser("status", help=summary, description=summary)
    status.add_argument("--json", action="store_true", help=tr("print one JSON object"))
    status.set_defaults(run=_status)


def _status(args: argparse.Namespace) -> int:
    import json

    with Client() as client:
        (status,) = client.call("Status")
    if args.json:
        print("".join(each if each == printable(each) else json.dumps(each)[1:-1] for each in status))
    else:
        print(*map(printable, status_lines(json.loads(status))), sep="\n")
    return 0


def status_lines(status: dict[str, Any]) -> Iterator[str]:
    """One fact a line, with no indentation or columns."""
    for key, value in status.items():
        name = key.replace("_", " ")
        if key == "parts":
            continue  # Those that fail are among the faults.
        if key == "faults" and value:
            yield from (f"{tr('fault')}: {fault}" for fault in value)
        elif isinstance(value, dict):
            yield from (f"{tr(name)} {line}" for line in status_lines(value))
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            yield from (f"{tr(name.removesuffix('s'))}: {_spoken(item)}" for item in value)
        else:
            yield f"{tr(name)}: {_spoken(value, is_word=key in _WORDED)}"


def _spoken(value: object, *, is_word: bool = False) -> str:
    match value:
        case bool():
            return tr("yes") if value else tr("no")
        case float():
            return f"{value:g}"
        case None | [] | "":
            return tr("none")
        case list():
            return ", ".join(map(_spoken, value))
        case dict():
            return ", ".join(
                f"{tr(key)} {_spoken(item, is_word=key in _WORDED)}"
                for key, item in value.items()
                if item is not None
            )
    return tr(str(value)) if is_word else str(value)
