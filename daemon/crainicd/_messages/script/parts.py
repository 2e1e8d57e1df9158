"""Putting our wording and the sender's text together, so that each can still be told from the other."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from string import Formatter

from crainicd._common.wording import LANGUAGE, form_for, template
from crainicd._messages.message import (
    DISGUISE_START,
    MARKS,
    STRUCK_END,
    STRUCK_START,
    Page,
    Part,
    Role,
    text_of,
)

_ENDED = re.compile(r"""[.!?…:;,]["'”»)\]]{0,3}$""")
_STRUCK_MARK = re.compile(f"([{MARKS}])")


def ours(text: str) -> Page:
    return (Part("wording", text, LANGUAGE),) if text else ()


def theirs(role: Role, text: str) -> Page:
    """Words that are struck through are said to be, and so is a link's false address."""
    before, _, after = template("struck").partition("{text}")
    disguise = template("disguise").partition("{text}")[0]
    marks = {STRUCK_START: ours(before), DISGUISE_START: ours(disguise), STRUCK_END: ours(after)}
    pieces = filter(None, _STRUCK_MARK.split(text))
    return tuple([part for piece in pieces for part in marks.get(piece, (Part(role, piece),))])


def worded(key: str, form: int = 0, **fields: Page | int | str) -> Page:
    """A row of the wording. A field that is no `Page` is ours too."""
    parts: list[Part] = []
    for literal, name, _, _ in Formatter().parse(template(key, form)):
        value = fields[name] if name else ()
        parts += ours(literal) + (value if isinstance(value, tuple) else ours(str(value)))
    return tuple(parts)


def counted(key: str, count: int, **fields: Page) -> Page:
    return worded(key, form_for(count), count=count, **fields)


def listed(separator: str, pages: Iterable[Page]) -> Page:
    between = ours(separator)
    return tuple([part for page in pages for part in (*between, *page)][len(between) :])


def as_lines(pages: Iterable[Page]) -> Page:
    """Those that are not empty. Like parts become one, so that a page has few however short its lines."""
    *inner, last = [page for page in pages if page] or [()]
    parts = [*(part for page in inner for part in _extended(page, "\n")), *last]
    runs = groupby(parts, lambda part: (part.role, part.language))
    return tuple([Part(role, text_of(tuple(run)), language) for (role, language), run in runs])


def as_sentence(page: Page) -> Page:
    return page if _ENDED.search(text_of(page[-4:])[-4:]) else _extended(page, ".")


def _extended(page: Page, mark: str) -> Page:
    """A full stop or a line end says nothing, so it goes with the part before it."""
    return (*page[:-1], page[-1]._replace(text=page[-1].text + mark)) if page else ours(mark)


def sliced(page: Page, spans: Iterable[tuple[int, int]]) -> Iterator[Page]:
    """The parts within each span of its text. The spans are in order."""
    at = passed = 0
    for start, end in spans:
        piece = []
        while at < len(page) and passed < end:
            part = page[at]
            if text := part.text[max(start - passed, 0) : end - passed]:
                piece.append(part._replace(text=text))
            if passed + len(part.text) > end:
                break
            at, passed = at + 1, passed + len(part.text)
        yield tuple(piece)
