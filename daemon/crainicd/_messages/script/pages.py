"""Cutting a long text into the pages that are read one at a time."""

import re
from collections.abc import Iterator

from crainicd._messages.message import Page, text_of
from crainicd._messages.script.parts import as_lines, as_sentence, counted, sliced

# Best first: the end of a line or a sentence, of a clause, of a word.
_BREAKS = (
    re.compile(r"\n|(?<=\w{3}[.!?…]) (?![a-zăâîșț\d])"),
    re.compile(r"(?<=[.!?,;:]) "),
    re.compile(" "),
)


def paginate(whole: Page, length: int, closing: list[Page]) -> list[Page]:
    """The closing lines end the first page: a code or an attachment must not wait for a request."""
    text = text_of(whole)
    pieces = list(sliced(whole, _spans(text, length))) or [()]
    words_left = len(text.split())
    pages: list[Page] = []
    for piece in pieces:
        words_left -= len(text_of(piece).split())
        rest = [counted("rest", max(words_left, 1))] if len(pages) + 1 < len(pieces) else []
        pages.append(as_lines([piece and as_sentence(piece), *closing, *rest]))
        closing = []
    return pages


def _spans(text: str, length: int) -> Iterator[tuple[int, int]]:
    start = 0
    # Saying that a few words are left would take as long as saying them.
    while len(text) - start > length * 1.1:
        windows = (pattern.finditer(text, start + length // 2, start + length) for pattern in _BREAKS)
        end = next(
            filter(None, (max((m.end() for m in found), default=0) for found in windows)), start + length
        )
        piece = text[start:end]
        yield end - len(piece.lstrip()), start + len(piece.rstrip())
        start = end
    if text:
        yield start, len(text)
