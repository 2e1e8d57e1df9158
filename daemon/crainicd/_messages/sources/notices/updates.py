"""What is new in a notification that takes the place of an earlier one. It has no clock of its own."""

import re

from crainicd._messages.formats.notice import Notice
from crainicd._messages.sources.notices.post import Post

SETTLE_SECONDS = 3.0
_RING_REMEMBERED_SECONDS = 10.0
_KEPT = 300
_LINES_COMPARED = 50
_DIGITS = re.compile(r"\d+")


def shape(text: str) -> str:
    """The same while a timer or a percentage counts."""
    return _DIGITS.sub("0", text)


class Updates:
    def __init__(self, remembered_seconds: float) -> None:
        self._remembered_seconds = remembered_seconds
        self._shown: dict[str, tuple[float, Notice]] = {}

    def news(self, post: Post, now: float) -> Post | None:
        if not post.slot:
            return post
        when, before = self._shown.pop(post.slot, (now, None))
        self._shown[post.slot] = (now, notice := post.notice)
        if len(self._shown) > _KEPT:
            del self._shown[next(iter(self._shown))]
        remembered = _RING_REMEMBERED_SECONDS if notice.kind == "call" else self._remembered_seconds
        if before is None or not post.replaces or now - when > remembered:
            return post
        if notice == before:
            return None
        if _is_ticking(before, notice):
            return None if post.shows_progress else post._replace(wait=SETTLE_SECONDS, ticks=True)
        return post._replace(notice=notice._replace(text=_added_lines(before.text, notice.text)))

    def forget(self, slot: str) -> None:
        self._shown.pop(slot, None)


def _is_ticking(before: Notice, after: Notice) -> bool:
    shapes = {(shape(each.name), shape(each.text)) for each in (before, after)}
    return after.kind == "notification" and len(shapes) == 1


def _added_lines(before: str, after: str) -> str:
    """A chat shows its last few messages, a line each."""
    old, new = before.split("\n")[-_LINES_COMPARED:], after.split("\n")
    counts = range(min(len(old), len(new) - 1), 0, -1)
    return "\n".join(new[next((count for count in counts if old[-count:] == new[:count]), 0) :])
