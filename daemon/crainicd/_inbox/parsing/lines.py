"""Lines as they were typed or wrapped, to blocks that each end as a sentence does."""

import html
import re
from collections.abc import Iterable

from crainic._core.decoding import mend_letters

# A terminal's colours, as in mail from cron; padding of preheaders, direction marks and soft hyphens.
# A joiner stays only between emoji.
_INVISIBLE = re.compile(
    "\x1b\\[[0-9;?]{0,30}[A-Za-z]|"
    "[\xad\u034f\u061c\u180e\u200b\u200c\u200e\u200f\u202a-\u202e\u2060-\u206f\ufeff\ufffd\ud800-\udfff"
    "\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]|(?<![\u2600-\u27bf\ufe0f\U0001f000-\U0001faff])\u200d"
)
_BLANK = re.compile("[\u2800\u3164\uffa0\u115f\u1160]")
_RULE = re.compile(r"[-=_*~#+.·•—–─━═|>< ]*|[-=_*~: ]{8,}")
_ENTITY = re.compile(r"&(?:#\d{2,6}|#[xX][0-9A-Fa-f]{2,5}|[A-Za-z]{2,8});")
_BULLET = re.compile(r"[-*•·–+] |\d{1,2}[.)] |[A-ZĂÂÎȘȚ][^\s:]{1,20}: ")
_ENDED = re.compile(r"""[.!?…:;,]["'”»)\]]{0,3}$""")
_WRAPPED = 55


def visible(text: str) -> str:
    return _BLANK.sub(" ", _INVISIBLE.sub("", mend_letters(text)))


def without_entities(text: str) -> str:
    """Shops and web forms leave HTML's "&#259;" and "&amp;" in subjects and plain text."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def one_line(text: str, limit: int) -> str:
    return " ".join(visible(text[: 4 * limit]).split())[:limit]


def as_sentence(line: str) -> str:
    return line if _ENDED.search(line[-4:]) else line + "."


def blocks(lines: Iterable[str], *, wrapped: bool = True) -> list[str]:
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
    return [" ".join(block) for block in joined]


def _continues(previous: str, line: str) -> bool:
    if _BULLET.match(line):
        return False
    if line.startswith("<http"):  # The target of the link that ends the line before.
        return True
    room_for_next_word = len(previous) + len(line.partition(" ")[0]) < _WRAPPED + 10
    return not room_for_next_word or (line[0].islower() and len(previous) >= _WRAPPED // 2)
