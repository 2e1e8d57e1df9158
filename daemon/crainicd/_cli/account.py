"""`crainic account`."""

import argparse
import shlex
from pathlib import Path
from typing import Any

from crainic._core.translation import tr

_KEYS = (
    "host",
    "port",
    "user",
    "security",
    "folders",
    "ca_file",
    "password_command",
    "token_command",
    "read",
)


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    summary = tr("add, list or remove the mail accounts that are read")
    account = commands.add_parser("account", help=summary, description=summary)
    actions = account.add_subparsers(title=tr("commands"), metavar=tr("COMMAND"), required=True)

    summary = tr("try an account's log-in and add it, or give it a new password")
    add = actions.add_parser("add", help=summary, description=summary)
    add.add_argument("address", metavar=tr("ADDRESS"), help=tr("its mail address"))
    add.add_argument(
        "--host", type=_host, metavar=tr("NAME"), help=tr("its IMAP server, if not a common one")
    )
    add.add_argument("--port", type=_port, metavar="N", help=tr("the server's port, if not the usual one"))
    add.add_argument("--user", type=_text, metavar=tr("NAME"), help=tr("the user name, if not the address"))
    add.add_argument("--security", choices=("tls", "starttls"), help=tr("how the encryption begins"))
    add.add_argument(
        "--folder",
        dest="folders",
        type=_text,
        action="append",
        metavar=tr("NAME"),
        help=tr("a folder to read in place of INBOX; may be repeated"),
    )
    add.add_argument(
        "--ca-file", type=_path, metavar=tr("FILE"), help=tr("the certificate of a private server")
    )
    secret = add.add_mutually_exclusive_group()
    for flag, text in (
        ("--password-command", tr("it prints the password, in place of the keyring")),
        ("--token-command", tr("it prints an OAuth access token, as Outlook.com needs")),
    ):
        secret.add_argument(flag, type=_words, metavar=tr("COMMAND"), help=text)
    add.add_argument("--read", choices=("all", "sender", "chime"), help=tr("how much of a new mail is said"))
    add.set_defaults(run=_add)

    summary = tr("print the accounts")
    listing = actions.add_parser("list", help=summary, description=summary)
    listing.add_argument("--json", action="store_true", help=tr("print JSON"))
    listing.set_defaults(run=_list)

    summary = tr("stop reading an account, and forget its password")
    remove = actions.add_parser("remove", help=summary, description=summary)
    remove.add_argument("address", metavar=tr("ADDRESS"), help=tr("its mail address"))
    remove.set_defaults(run=_remove)


def _host(value: str) -> str:
    from crainicd._config.checking import host_name

    try:
        return host_name(value)
    except ValueError as error:
        raise argparse.ArgumentTypeError(tr("must be {wanted}", wanted=error)) from None


def _port(value: str) -> int:
    if not (value.isdecimal() and len(value) < 6 and 0 < int(value) < 1 << 16):
        wanted = tr("a whole number from {lowest:.7g} to {highest:.7g}", lowest=1, highest=65_535)
        raise argparse.ArgumentTypeError(tr("must be {wanted}", wanted=wanted))
    return int(value)


def _text(value: str) -> str:
    if not (value.strip() and value.isprintable()):
        raise argparse.ArgumentTypeError(tr("must be {wanted}", wanted=tr("a line of text")))
    return value.strip()


def _path(value: str) -> Path:
    return Path(value).expanduser().absolute()


def _words(value: str) -> tuple[str, ...]:
    """Split as by a shell, though none runs it."""
    from shutil import which

    try:
        program, *arguments = shlex.split(value)
    except ValueError:
        raise argparse.ArgumentTypeError(
            tr("must be {wanted}", wanted=tr("a program and its arguments"))
        ) from None
    # The service has neither this terminal's PATH nor its working folder.
    found = which(program)
    return (str(Path(found).absolute()) if found else program, *arguments)


def _add(args: argparse.Namespace) -> int:
    from crainicd._desktop.accounts import add

    given = {key: value for key in _KEYS if (value := getattr(args, key))}
    return add(args.address, given | ({"folders": tuple(args.folders)} if args.folders else {}))


def _list(args: argparse.Namespace) -> int:
    from crainicd._desktop.accounts import show

    return show(args.json)


def _remove(args: argparse.Namespace) -> int:
    from crainicd._desktop.accounts import remove

    return remove(args.address)
