"""Text from arguments, a file or standard input, in whatever encoding it was saved."""

import argparse
import codecs
import os
import re
import stat
import sys
from collections.abc import Iterator
from io import BufferedReader
from itertools import chain, repeat
from typing import NamedTuple, cast

from crainic import CrainicError, TextTooLongError
from crainic._core.options import CHOICES, MAX_TEXT_BYTES, check_length
from crainic._core.translation import tr

NOTHING_TO_SAY = tr("there is nothing to say; give a text with Romanian words or numbers")
# A text at the limit takes up to four times its size in another encoding.
_MAX_BYTES = 4 * MAX_TEXT_BYTES + 4
# Anything shorter is a typed text with control characters in it, sooner than a picture or a program.
_SMALLEST_BINARY = 200
_LINE_END = re.compile(rb"\r\n?|\n")


class Line(NamedTuple):
    text: str
    end: str
    """As it was saved: LF, CR LF or CR."""


def add_reading_options(parser: argparse.ArgumentParser, *, punctuation: bool = True) -> None:
    parser.add_argument("--repair", choices=CHOICES["repair"], help=tr("what may be mended in the text"))
    parser.add_argument("--language", metavar=tr("TAG"), help=tr("auto, or a tag such as ro or en"))
    if punctuation:
        parser.add_argument(
            "--punctuation", choices=CHOICES["punctuation"], help=tr("which punctuation is named")
        )


def add_text_argument(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "text", nargs="*", default=[], metavar=tr("TEXT"), help=tr("standard input is read for - or no text")
    )


def whole_text(words: list[str]) -> str:
    data = _within_limit(standard_input().read(_MAX_BYTES + 1)) if _is_absent(words) else _joined(words)
    text = _decode(data)
    check_length(text)
    return text


def text_lines(words: list[str]) -> Iterator[Line]:
    return file_lines(standard_input()) if _is_absent(words) else _lines(_joined(words) or b"\n")


def file_lines(file: BufferedReader) -> Iterator[Line]:
    """Each line as soon as it is whole, so that a pipe or a person gets an answer at once."""
    pending = b""
    while block := file.read1(MAX_TEXT_BYTES):
        pending += block
        if b"\0" in block or pending.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
            # A wide encoding cannot be cut at a byte, so it is read whole, unless it is no text at all.
            _decode(pending)
            on_disk = stat.S_ISREG(os.fstat(file.fileno()).st_mode)
            pending += file.read() if on_disk else _within_limit(file.read(_MAX_BYTES + 1))
            break
        # A final CR may be half of a CR LF.
        end = max(pending.rfind(b"\n"), pending.rfind(b"\r", 0, -1)) + 1
        yield from _lines(pending[:end])
        pending = _within_limit(pending[end:])
    yield from _lines(pending)


def standard_input() -> BufferedReader:
    if sys.stdin is None:
        raise CrainicError(tr("standard input is closed; give the text as an argument"))
    if sys.stdin.isatty():
        print(tr("Type the text, and end it with Ctrl-D."), file=sys.stderr)
    return cast(BufferedReader, sys.stdin.buffer)


def _is_absent(words: list[str]) -> bool:
    return words in ([], ["-"])


def _joined(words: list[str]) -> bytes:
    return os.fsencode(" ".join(words))


def _decode(data: bytes) -> str:
    if data.isascii() and b"\0" not in data and b"\r" not in data:
        return data.decode()
    from crainic._core.decoding import decode_text, looks_binary

    text = decode_text(data)
    if len(data) >= _SMALLEST_BINARY and b"\0" in data and (not text or looks_binary(text)):
        raise CrainicError(tr("the input is not text; save it as plain text first"))
    return text


def _lines(data: bytes) -> Iterator[Line]:
    """Not `str.splitlines`, which also breaks at form feeds and Unicode separators."""
    if not (text := _decode(data)):
        return iter(())
    if b"\0" in data:
        ends: Iterator[str] = repeat("\r\n" if b"\r\n" in data.replace(b"\0", b"") else "\n")
    else:
        ends = chain((end.decode() for end in _LINE_END.findall(data)), repeat("\n"))
    return map(Line, text.removesuffix("\n").split("\n"), ends)


def _within_limit(data: bytes) -> bytes:
    if len(data) > _MAX_BYTES:
        raise TextTooLongError(
            tr("the text is over the limit of 1 MB ({limit} bytes); split it", limit=MAX_TEXT_BYTES)
        )
    return data
