"""Summing up notifications that come faster than anyone can listen. It has no clock of its own.

The first of an application's run passes at once. Those that follow closely wait for the run's end, while the
first is being said. Then they all pass, or their summary does.
"""

from collections import deque
from dataclasses import dataclass, field

from crainicd._config import Disclosure
from crainicd._messages.formats.notice import Notice
from crainicd._messages.sources.notices.post import Post

LONGEST_RUN = 10
"""More than so many after the first are summed up."""
QUIET_SECONDS = 1.0
QUIET_AFTER_FLOOD_SECONDS = 2.0
SUMMARY_EVERY_SECONDS = 60.0
_KEPT_TEXTS, _KEPT_CHARACTERS = 20, 500
# A flood under ever new names is one run too.
_APPLICATIONS_APART = 5


@dataclass(slots=True)
class _Run:
    began: float
    last: float
    count: int = 0
    floods: bool = False
    latest: deque[Post] = field(default_factory=lambda: deque(maxlen=max(_KEPT_TEXTS, LONGEST_RUN)))

    @property
    def end(self) -> float:
        return self.last + (QUIET_AFTER_FLOOD_SECONDS if self.floods else QUIET_SECONDS)

    @property
    def due(self) -> float:
        return min(self.end, self.began + SUMMARY_EVERY_SECONDS)


class Flood:
    def __init__(self) -> None:
        self._runs: dict[tuple[str | None, Disclosure | None], _Run] = {}

    def admit(self, post: Post, now: float) -> bool:
        """Whether it passes at once."""
        key: tuple[str | None, Disclosure | None] = (post.notice.application, post.read)
        shared = (None, post.read)
        if key not in self._runs and (len(self._runs) >= _APPLICATIONS_APART or shared in self._runs):
            key = shared
        if (run := self._runs.get(key)) is None:
            self._runs[key] = _Run(now, now)
            return True
        run.latest.append(post)
        run.count, run.last = run.count + 1, now
        run.floods = run.floods or run.count > LONGEST_RUN
        return False

    def release(self, now: float) -> list[Post]:
        released: list[Post] = []
        for key, run in list(self._runs.items()):
            if run.due <= now:
                released += [_summary(run)] if run.count > LONGEST_RUN else run.latest
                del self._runs[key]
                if now < run.end:
                    self._runs[key] = _Run(now, run.last, floods=run.floods)
        return released

    def due(self) -> float | None:
        return min((run.due for run in self._runs.values()), default=None)


def _summary(run: _Run) -> Post:
    notices = [post.notice for post in run.latest]
    applications = {notice.application for notice in notices}
    lines = (": ".join(filter(None, (each.name or each.number, each.text))) for each in notices)
    text = "\n".join(
        line if len(line) <= _KEPT_CHARACTERS else f"{line[:_KEPT_CHARACTERS]}…" for line in lines
    )
    application = applications.pop() if len(applications) == 1 else ""
    return Post(Notice("flood", application, text=text, total=run.count), read=run.latest[-1].read)
