"""Questions on the terminal. Each gives None if the input has ended."""

import getpass
import sys

from crainic._core.translation import tr
from crainicd._common.terminal import printable

YES_OR_NO = dict.fromkeys(("", "y", "yes", "d", "da"), True) | dict.fromkeys(("n", "no", "nu"), False)


def has_terminal() -> bool:
    return bool(sys.stdin and sys.stdin.isatty())


def line(prompt: str) -> str | None:
    try:
        return input(printable(prompt))
    except (EOFError, RuntimeError):
        print()
        return None


def yes_or_no(question: str) -> bool | None:
    prompt = tr("{question} Type yes or no; Enter means yes: ", question=question)
    while (answer := line(prompt)) is not None:
        if (agreed := YES_OR_NO.get(answer.strip().lower())) is not None:
            return agreed
    return None


def secret(prompt: str) -> str | None:
    """From a pipe, it is the next line."""
    if not has_terminal():
        typed = line("")
        return typed and typed.removeprefix("\ufeff").removesuffix("\r")
    try:
        return getpass.getpass(prompt)
    except EOFError:
        print()
        return None
