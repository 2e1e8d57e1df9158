"""A command's dealings with its terminal: one line for any failure, and an exit status."""

import io
import os
import re
import sys
from collections.abc import Callable

from crainicd._common.errors import explain_to_user

# What a shell reports for a program ended by SIGINT and by SIGPIPE.
_INTERRUPTED, _PIPE_CLOSED = 130, 141
# Controls, line separators, what overrides the direction of writing, and bytes that are not UTF-8.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def guarded(command: Callable[[], int]) -> int:
    """Run a command so that any failure is one line and an exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        try:
            return command()
        finally:
            _flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        complain(explain_to_user(error))
        return 1


def complain(message: str) -> None:
    """One line on standard error."""
    print("crainic:", printable(" ".join(message.split())), file=sys.stderr)


def printable(text: str) -> str:
    """With an escape such as \\x1b for each character that would command a terminal or forge a line."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def _flush() -> None:
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        # Otherwise Python flushes again on exit, and prints that failure itself.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise
