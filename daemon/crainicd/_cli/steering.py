"""The hotkeys that move in a message and change how it is said. They import no numpy."""

import argparse
from typing import Any

from crainic._core.options import CHOICES, check_length
from crainic._core.translation import tr
from crainicd._bus.client import Client
from crainicd._cli.hotkey import add_hotkey, failing_aloud


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    add_hotkey(commands, "toggle", tr("pause, or go on"))
    for name, summary in (
        ("forward", tr("move forward in the current message")),
        ("back", tr("move back in the current message")),
    ):
        add_hotkey(commands, name, summary, "by").add_argument(
            "--by",
            choices=("word", "sentence", "paragraph"),
            default="sentence",
            help=tr("how far; a sentence by default"),
        )
    add_hotkey(commands, "spell", tr("spell the current word"))
    add_hotkey(commands, "faster", tr("speak faster, from now on"))
    add_hotkey(commands, "slower", tr("speak slower, from now on"))
    quiet = add_hotkey(commands, "quiet", tr("let messages wait, or read them again"), "switch")
    quiet.add_argument("switch", nargs="?", choices=("on", "off"), help=tr("by default, the opposite of now"))
    repair = add_hotkey(commands, "repair", tr("change what is mended in a screen reader's text"), "level")
    repair.add_argument("level", nargs="?", choices=CHOICES["repair"], help=tr("by default, the next level"))
    repair.set_defaults(method="SetRepair")
    add_hotkey(commands, "translation", tr("read the current message in Romanian, or as written again"))
    add_hotkey(commands, "selection", tr("read the selected text")).set_defaults(run=_selection)


def _selection(_: argparse.Namespace) -> int:
    from crainicd._desktop.handover import selected_text

    with Client() as client:
        with failing_aloud(client, "selection_unreadable"):
            check_length(text := selected_text())
        client.call("ReadSelection", text.replace("\0", " "))
    return 0
