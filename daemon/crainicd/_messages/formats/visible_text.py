"""Text without the characters that show nothing."""

import re

from crainic._core.decoding import mend_letters
from crainicd._messages.message import MARKS

# A terminal's colours, as in mail from cron; padding of preheaders, direction marks and soft hyphens.
# A joiner stays only between emoji.
_INVISIBLE = re.compile(
    "\x1b\\[[0-9;?]{0,30}[A-Za-z]|"
    "[\xad\u034f\u061c\u180e\u200b\u200c\u200e\u200f\u202a-\u202e\u2060-\u206f\ufeff\ufffd\ud800-\udfff"
    "\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]|(?<![\u2600-\u27bf\ufe0f\U0001f000-\U0001faff])\u200d"
)
_BLANK = re.compile("[\u2800\u3164\uffa0\u115f\u1160]")
_STRUCK_MARKS = re.compile(f"[{MARKS}]")


def visible(text: str, *, keep_struck: bool = False) -> str:
    shown = _BLANK.sub(" ", _INVISIBLE.sub("", mend_letters(text)))
    return shown if keep_struck else without_struck_marks(shown)


def without_struck_marks(text: str) -> str:
    """A sender cannot write them."""
    return _STRUCK_MARKS.sub("", text)


def one_line(text: str, limit: int) -> str:
    return " ".join(visible(text[: 4 * limit]).split())[:limit]
