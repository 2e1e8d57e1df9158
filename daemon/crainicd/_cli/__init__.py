"""The `crainic` command. Only the module of the command asked for is imported, so hotkeys answer at once."""

import argparse
import atexit
import gc
import gettext
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from crainic._core.translation import DOMAIN, FOLDER, tr
from crainicd._common.terminal import complain, guarded

_GROUPS = {
    "speaking": ("say", "read"),
    "text": ("restore", "normalize", "analyze"),
    "translating": ("translate", "transcribe", "interpret", "download"),
    "control": ("stop", "pause", "resume", "repeat", "next", "previous", "status"),
    "locking": ("lock", "unlock"),
    "steering": (
        "toggle",
        "forward",
        "back",
        "spell",
        "faster",
        "slower",
        "quiet",
        "repair",
        "selection",
        "translation",
    ),
    "asking": ("count", "list", "skim", "code", "details", "links", "open", "mute", "unmute", "attachment"),
    "account": ("account",),
    "service": ("daemon", "setup", "doctor"),
    "training": ("train", "evaluate", "voice"),
}
_OBJECTS_AT_START = 200_000


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break on the next new option.
        settings["allow_abbrev"] = False
        super().__init__(**settings)

    def error(self, message: str) -> NoReturn:
        complain(tr("{text}; see `{command} --help`", text=message, command=self.prog))
        raise SystemExit(2)


class _PrintVersion(argparse.Action):
    def __call__(self, *_: object, **__: object) -> NoReturn:
        from importlib.metadata import version

        print("crainic", version("crainic"))
        raise SystemExit(0)


def main(argv: Sequence[str] | None = None) -> int:
    return guarded(lambda: _run(sys.argv[1:] if argv is None else argv))


def _run(argv: Sequence[str]) -> int:
    groups = [group for group, names in _GROUPS.items() if argv and argv[0] in names]
    if groups != ["training"]:
        # Speaking multiplies small matrices: more threads only cost start-up time and wake-ups.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        # Searching the modules for garbage, as they load and again at exit, is a fifth of a short run.
        gc.set_threshold(_OBJECTS_AT_START)
        atexit.register(gc.freeze)
    # argparse looks for its own words in the default domain.
    gettext.bindtextdomain(DOMAIN, FOLDER)
    gettext.textdomain(DOMAIN)
    parser = _Parser(prog="crainic", description=tr("Reads Romanian SMS, mail and desktop text aloud."))
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help=tr("print the version"))
    commands = parser.add_subparsers(title=tr("commands"), metavar=tr("COMMAND"), required=True)
    for group in groups or _GROUPS:
        import_module(f"{__name__}.{group}").add_commands(commands)
    args, unknown = parser.parse_known_args(argv)
    if unknown:
        commands.choices.get(argv[0], parser).error(
            tr("unrecognized arguments: {arguments}", arguments=" ".join(unknown))
        )
    return args.run(args)
