"""Lines as they were typed or wrapped, to paragraphs."""

import html
import re
from collections.abc import Iterable

from crainicd._messages.message import Block

_RULE = re.compile(r"[-=_*~#+.·•—–─━═|>< ]*|[-=_*~: ]{8,}")
_ENTITY = re.compile(r"&(?:#\d{2,6}|#[xX][0-9A-Fa-f]{2,5}|[A-Za-z]{2,8});")
_BULLET = re.compile(r"[-*•·–+] |\d{1,2}[.)] |[A-ZĂÂÎȘȚ][^\s:]{1,20}: ")
_WRAPPED = 55


def without_entities(text: str) -> str:
    """Shops and web forms leave HTML's "&#259;" and "&amp;" in subjects and plain text."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def paragraphs(lines: Iterable[str], *, wrapped: bool = True) -> list[Block]:
    """With `wrapped`, a line that a mail program or an editor broke is joined again."""
    joined: list[list[str]] = []
    previous = ""
    for raw in lines:
        line = " ".join(raw.split())
        if _RULE.fullmatch(line):
            line = ""
        elif wrapped and previous and _continues(previous, line):
            joined[-1].append(line)
        else:
            joined.append([line])
        previous = line
    return [Block(" ".join(pieces)) for pieces in joined]


def _continues(previous: str, line: str) -> bool:
    if _BULLET.match(line):
        return False
    if line.startswith("<http"):  # The target of the link that ends the line before.
        return True
    room_for_next_word = len(previous) + len(line.partition(" ")[0]) < _WRAPPED + 10
    return not room_for_next_word or (line[0].islower() and len(previous) >= _WRAPPED // 2)
