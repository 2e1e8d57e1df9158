"""The desktop's notifications."""

from functools import partial

from crainicd._bus.notifications import Shown
from crainicd._bus.peer import Peer, keep_connected
from crainicd._bus.screen_reader import OrcaLookout
from crainicd._config import NotificationsConfig
from crainicd._messages.sources.notices.applications import any_matches, matches
from crainicd._messages.sources.notices.desktop import post_of, relaying_source
from crainicd._messages.sources.notices.intake import Intake, fetch_notice
from crainicd._messages.sources.notices.overhearing import NO_BUS, monitor_problem, overhear
from crainicd._messages.sources.notices.post import Post
from crainicd._messages.sources.source import Memory, Sink, Source

# Programs use one id again and again, and do not say when its notification was closed.
_REMEMBERED_SECONDS = 300.0


class NotificationSource:
    kind = "notifications"
    fetch = staticmethod(fetch_notice)

    def __init__(self, config: NotificationsConfig) -> None:
        self._config = config
        self._intake = Intake(_REMEMBERED_SECONDS)

    async def run(self, sink: Sink) -> None:
        async def follow(peer: Peer) -> None:
            async def orca_speaks() -> bool:
                return not self._config.with_orca and await orca.runs()

            orca = OrcaLookout(peer)
            await orca.runs()  # The first look is the slow one.
            await overhear(sink, self._intake, partial(self._choose, sink), sink.report, orca_speaks)

        await keep_connected(follow, lambda: sink.report(NO_BUS), system=False)

    def reconfigure(self, config: NotificationsConfig) -> None:
        self._config = config

    def _choose(self, sink: Sink, shown: Shown) -> Post | None:
        if (kind := relaying_source(shown)) and sink.has_source(kind):
            return None
        post = post_of(shown)
        return post and self._ruled(post)

    def _ruled(self, post: Post) -> Post | None:
        config = self._config
        # A plain name goes before a pattern that fits it too.
        for pattern in sorted(config.applications, key=lambda pattern: "*" in pattern):
            if matches(pattern, post.names):
                rule = config.applications[pattern]
                return None if rule == "never" else post._replace(read=rule)
        is_left_out = config.only and not any_matches(config.only, post.names)
        return None if is_left_out or any_matches(config.skip, post.names) else post


def open_source(config: NotificationsConfig, memory: Memory) -> Source:
    return NotificationSource(config)


def problem(config: NotificationsConfig) -> str | None:
    return monitor_problem()


def discover() -> list[NotificationsConfig]:
    """They are read only for a user who asks for it."""
    return []
