"""Moving inside a message by word, sentence and paragraph."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import crainic

Unit = Literal["word", "sentence", "paragraph"]
Place = tuple[int, int]
"""A page, and a character of its text."""

_PATTERNS = {"word": re.compile(r"\S+"), "paragraph": re.compile(r"\S.*")}
# Sentences are looked for only this near, so that a step takes the same time in a text of any length.
_REACH = 1500


class Step(NamedTuple):
    unit: Unit
    direction: Literal[-1, 1]


def take(step: Step, pages: Sequence[str], place: Place) -> Place | None:
    """The start of the next or previous unit. None if there is none. Past a page's end is no unit's place."""
    page, at = place
    starts = list(_starts(step.unit, pages[page], min(at, len(pages[page]))))
    if step.direction > 0:
        if later := [start for start in starts if start > at]:
            return page, later[0]
        return (page + 1, 0) if page + 1 < len(pages) else None
    reached = [start for start in starts if start <= at]
    if earlier := reached if at >= len(pages[page]) else reached[:-1]:
        return page, earlier[-1]
    return take(step, pages, (page - 1, len(pages[page - 1]))) if page else None


def word_at(text: str, at: int) -> tuple[int, str]:
    """Where the word starts that is at or before a place, and the word without the stop or comma after it."""
    start = max((start for start in _starts("word", text, at) if start <= at), default=0)
    word = "".join(text[start:].split(maxsplit=1)[:1])
    return start, word.rstrip(".,") or word


def _starts(unit: Unit, text: str, near: int) -> Iterator[int]:
    for found in _PATTERNS["word" if unit == "word" else "paragraph"].finditer(text):
        if unit != "sentence":
            yield found.start()
            continue
        first, last = max(found.start(), near - _REACH), min(found.end(), near + _REACH)
        if first < last:
            spans = crainic.find_sentences(text[first:last])
            if first == found.start():
                yield first
            yield from (first + start for start, _ in spans[1:])
