"""`daemon`, `setup` and `doctor`."""

import argparse
from pathlib import Path
from typing import Any

from crainic._core.translation import tr


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    summary = tr("run the daemon in the foreground")
    daemon = commands.add_parser("daemon", help=summary, description=summary)
    daemon.add_argument(
        "--watch",
        type=Path,
        action="append",
        default=[],
        metavar=tr("PATH"),
        help=tr("an SMS spool, Maildir or mbox to read from; may be repeated"),
    )
    daemon.add_argument(
        "--output",
        type=_output,
        default="device",
        metavar=tr("device|wav:FILE"),
        help=tr("where the sound goes"),
    )
    daemon.set_defaults(run=_daemon)

    summary = tr("install the daemon for this user, and find mailboxes")
    setup = commands.add_parser("setup", help=summary, description=summary)
    setup.add_argument("--yes", action="store_true", help=tr("ask nothing"))
    setup.add_argument("--remove", action="store_true", help=tr("undo the setup"))
    setup.add_argument(
        "--account",
        action="append",
        default=[],
        metavar=tr("ADDRESS"),
        help=tr("a mail account to add; may be repeated"),
    )
    setup.set_defaults(run=_setup)

    summary = tr("say what is broken and how to mend it")
    doctor = commands.add_parser("doctor", help=summary, description=summary)
    doctor.add_argument(
        "--test-message", action="store_true", help=tr("also send a message all the way to the speaker")
    )
    doctor.set_defaults(run=_doctor)


def _output(value: str) -> str:
    if value != "device" and not (value.startswith("wav:") and value != "wav:"):
        raise argparse.ArgumentTypeError(tr("must be device or wav:FILE, not {value}", value=repr(value)))
    return value


def _daemon(args: argparse.Namespace) -> int:
    from crainicd._daemon import run

    return run(args.watch, args.output)


def _setup(args: argparse.Namespace) -> int:
    from crainicd._cli.speaking import speak
    from crainicd._desktop.setup import install, remove

    return remove() if args.remove else install(not args.yes, lambda text: speak(text, {}), args.account)


def _doctor(args: argparse.Namespace) -> int:
    from crainicd._desktop.doctor import examine

    return examine(test_message=args.test_message)
