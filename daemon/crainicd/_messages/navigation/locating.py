"""What a reading is to say, once its message's text is known."""

import sys
from collections.abc import Sequence
from typing import Literal, NamedTuple

from crainicd._messages.navigation.reading import Bookmark, Reading
from crainicd._messages.navigation.steps import take, word_at

END = sys.maxsize
"""The place after a page's last word."""


class Located(NamedTuple):
    at: Bookmark
    text: str = ""
    edge: Literal["start", "end"] | None = None
    """There was nowhere to step to."""


def locate(reading: Reading, at: Bookmark, pages: Sequence[str]) -> Located:
    is_prose = reading.manner == "prose"
    page, offset = min(at.page, len(pages) - 1), at.word if reading.steps or not is_prose else at.offset
    for step in reading.steps:
        if place := take(step, pages, (page, offset)):
            page, offset = place
        elif step.direction < 0 and is_prose:
            offset = 0
        else:
            edge: Literal["start", "end"] = "start" if step.direction < 0 else "end"
            return Located(at.moved(page, offset), edge=edge)
    offset, text = (offset, pages[page][offset:]) if is_prose else word_at(pages[page], offset)
    return Located(at.moved(page, offset), text, "end" if offset == END else None)
