"""From what a source sees to what the ledger records, and back."""

import time
import uuid

from crainicd._messages.formats.notice import Notice
from crainicd._messages.message import Stored
from crainicd._messages.records import Found
from crainicd._messages.sources.fingerprints import call_fingerprint, fingerprint, mail_fingerprint
from crainicd._messages.sources.notices.flood import Flood
from crainicd._messages.sources.notices.post import Post, tells_of_missed_call
from crainicd._messages.sources.notices.updates import Updates
from crainicd._messages.sources.source import GoneError

RING_SECONDS = 45.0
_MAY_FLOOD = ("chat", "notification")


class Intake:
    """Times are those of `time.monotonic()`."""

    def __init__(self, remembered_seconds: float) -> None:
        """An update is compared with what was shown so long before it."""
        self.updates, self._flood = Updates(remembered_seconds), Flood()
        self._waiting: list[tuple[float, Post]] = []
        self._ticking: dict[str, tuple[float, Post]] = {}

    def offer(self, post: Post, now: float) -> None:
        if (news := self.updates.news(post, now)) is None:
            return
        earlier = self._ticking.pop(post.slot, None)
        if earlier and not post.replaces:  # It is another notification with the same title.
            self._waiting.append((now, earlier[1]))
        if news.ticks:
            self._ticking[post.slot] = (now + news.wait, news)
        else:
            self._waiting.append((now + news.wait, news))

    def take(self, now: float) -> list[Found]:
        ready = [post for due, post in (*self._waiting, *self._ticking.values()) if due <= now]
        self._waiting = [each for each in self._waiting if each[0] > now]
        self._ticking = {slot: each for slot, each in self._ticking.items() if each[0] > now}
        posts = self._flood.release(now)
        posts += [
            post for post in ready if post.notice.kind not in _MAY_FLOOD or self._flood.admit(post, now)
        ]
        return [found(post, uuid.uuid4().hex, time.time()) for post in posts]

    def seconds_to_wait(self, now: float) -> float | None:
        dues = [due for due, _ in (*self._waiting, *self._ticking.values())]
        if (due := self._flood.due()) is not None:
            dues.append(due)
        return max(min(dues) - now, 0) if dues else None


def found(post: Post, key: str, sent: float) -> Found:
    notice = post.notice
    return Found(
        key,
        key,
        sms=notice.kind not in ("notification", "flood"),
        sent=sent,
        text=notice._replace(time=sent).to_json(),
        fleeting=True,
        read=post.read,
        fingerprint=_fingerprint(post),
        way=post.way,
        urgent=notice.kind == "call",
    )


def fetch_notice(where: str) -> Stored:
    """`where` is the text that the ledger kept. A call that rings no more is told only on request."""
    if not where:
        raise GoneError
    notice = Notice.from_json(where)
    if notice and notice.kind == "call" and time.time() - notice.time > RING_SECONDS:
        return Stored("notice", (notice._replace(kind="past_call").to_json().encode(),), seen=True)
    return Stored("notice", (where.encode(errors="replace"),))


def _fingerprint(post: Post) -> str | None:
    notice = post.notice
    sender = notice.number or notice.name
    if notice.kind in ("call", "missed_call"):
        return call_fingerprint(notice.kind, sender)
    if post.subject:
        return mail_fingerprint(post.subject)
    if tells_of_missed_call(post):
        return call_fingerprint("missed_call", "")
    return None if notice.kind == "flood" else fingerprint(notice.text, sender, sms=notice.kind == "sms")
