"""Text from an argument, a file or standard input, in whatever encoding it was saved."""

import argparse
import codecs
import os
import stat
import sys
from collections.abc import Iterator
from io import BufferedReader
from typing import cast

from crainic import CrainicError, TextTooLongError
from crainic._options import MAX_TEXT_BYTES, check_length

# A text at the limit takes up to four times its size in another encoding.
_MAX_BYTES = 4 * MAX_TEXT_BYTES + 4


def add_text_argument(parser: argparse._ActionsContainer) -> None:
    parser.add_argument("text", nargs="?", metavar="TEXT", help="standard input is read for - or no text")


def whole_text(argument: str | None) -> str:
    if argument in (None, "-"):
        text = _decode(_within_limit(standard_input().read(_MAX_BYTES + 1)))
    else:
        text = _decode(os.fsencode(argument))
    check_length(text)
    return text


def text_lines(argument: str | None) -> Iterator[str]:
    if argument in (None, "-"):
        return file_lines(standard_input())
    return iter(_split(whole_text(argument) or "\n"))


def file_lines(file: BufferedReader) -> Iterator[str]:
    """Each line as soon as it is whole, so that a pipe or a person gets an answer at once."""
    pending = b""
    while block := file.read1(MAX_TEXT_BYTES):
        pending += block
        if b"\0" in block or pending.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            # Wide encodings cannot be cut at a byte.
            on_disk = stat.S_ISREG(os.fstat(file.fileno()).st_mode)
            pending += file.read() if on_disk else _within_limit(file.read(_MAX_BYTES + 1))
            break
        # A final CR may be half of a CR LF.
        end = max(pending.rfind(b"\n"), pending.rfind(b"\r", 0, -1)) + 1
        yield from _split(_decode(pending[:end]))
        pending = _within_limit(pending[end:])
    yield from _split(_decode(pending))


def standard_input() -> BufferedReader:
    if sys.stdin is None:
        raise CrainicError("standard input is closed; give the text as an argument")
    if sys.stdin.isatty():
        print("Type the text, and end it with Ctrl-D.", file=sys.stderr)
    return cast(BufferedReader, sys.stdin.buffer)


def _decode(data: bytes) -> str:
    from crainic._decoding import decode_text

    return decode_text(data) if data else ""


def _split(text: str) -> list[str]:
    """Not `str.splitlines`, which also breaks at form feeds and Unicode separators."""
    return text.removesuffix("\n").split("\n") if text else []


def _within_limit(data: bytes) -> bytes:
    if len(data) > _MAX_BYTES:
        raise TextTooLongError(f"the text is over the limit of 1 MB ({MAX_TEXT_BYTES} bytes); split it")
    return data
