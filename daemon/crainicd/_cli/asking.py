"""The hotkeys that ask about messages. The daemon answers aloud, and they print the same facts."""

import argparse
import json
from collections.abc import Callable
from typing import Any

from crainic._core.translation import tr
from crainicd._bus.client import Client
from crainicd._cli.hotkey import add_hotkey, failing_aloud, show


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    def add(
        name: str, summary: str, run: Callable[[Client, argparse.Namespace], object]
    ) -> argparse.ArgumentParser:
        def connected(args: argparse.Namespace) -> int:
            with Client() as client:
                show(str(run(client, args)))
            return 0

        parser = add_hotkey(commands, name, summary)
        parser.set_defaults(run=connected)
        return parser

    add("count", tr("say how many messages are unheard"), _answer)
    listing = add("list", tr("say the senders and subjects of the unheard messages"), _list)
    listing.add_argument("--json", action="store_true", help=tr("print one JSON object, and say nothing"))
    skim = add_hotkey(
        commands, "skim", tr("say the next sender and subject; `repeat` reads that message"), "back"
    )
    skim.add_argument("--back", action="store_true", help=tr("say the previous one"))
    code = add("code", tr("say the last code again, slowly"), _code)
    code.add_argument("--copy", action="store_true", help=tr("put it on the clipboard instead"))
    add("details", tr("say when the current message came, and who else got it"), _answer)
    links = add("links", tr("say where the current message's links lead"), _links)
    links.add_argument("--next", action="store_true", help=tr("say only the next link, and choose it"))
    add("open", tr("open a link of the current message"), _open).add_argument(
        "number",
        nargs="?",
        type=_number,
        metavar="N",
        help=tr("by default the chosen link, or the only one"),
    )
    add("attachment", tr("read an attachment of the current message"), _attachment).add_argument(
        "number", nargs="?", type=_number, metavar="N", help=tr("by default the first, and then the next")
    )
    add("mute", tr("read no more messages from the current sender"), _answer)
    add("unmute", tr("read a sender's messages again"), _unmute).add_argument(
        "sender",
        nargs="?",
        default="",
        metavar=tr("ADDRESS"),
        help=tr("by default the current or last muted sender"),
    )


def _number(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10 and int(text)):
        raise argparse.ArgumentTypeError(
            tr("must be a whole number from 1, not {value}", value=repr(text[:80]))
        )
    return int(text)


def _answer(client: Client, args: argparse.Namespace) -> object:
    return client.call(args.method)[0]


def _attachment(client: Client, args: argparse.Namespace) -> str:
    return client.call("Attachment", args.number or 0)[0]


def _unmute(client: Client, args: argparse.Namespace) -> str:
    return client.call("Unmute", args.sender.encode(errors="replace").decode())[0]


def _list(client: Client, args: argparse.Namespace) -> str:
    listing = json.loads(client.call("List", not args.json)[0])
    if args.json:
        print(json.dumps(listing, ensure_ascii=False))
        return ""
    lines = [tr("unheard messages: {count}", count=listing["unheard"])]
    for message in listing["messages"]:
        state = tr("heard") if message["heard"] else tr("unheard")
        lines.append(f"{state}: " + ", ".join(filter(None, (message["sender"], message["subject"]))))
    return "\n".join(lines)


def _code(client: Client, args: argparse.Namespace) -> str:
    (code,) = client.call("Code", not args.copy)
    if not (code and args.copy):
        return code
    from crainicd._common.wording import say
    from crainicd._desktop.handover import copy

    with failing_aloud(client, "not_copied"):
        # A form refuses the space or hyphen that a message sets between groups of digits.
        digits = code.replace(" ", "").replace("-", "")
        copy(digits if digits.isdecimal() else code)
    client.speak(say("copied"), {"priority": "important"})
    return ""


def _links(client: Client, args: argparse.Namespace) -> str:
    if args.next:
        return client.call("NextLink")[0]
    return "\n".join(f"{number}: {address}" for number, (address, _) in enumerate(client.call("Links")[0], 1))


def _open(client: Client, args: argparse.Namespace) -> str:
    from crainicd._desktop.handover import open_link

    if address := client.call("ChooseLink", args.number or 0)[0]:
        with failing_aloud(client, "not_opened"):
            open_link(address)
    return ""
