"""Why no message is read unasked, and for how long."""

from dataclasses import dataclass

from crainicd._config import MessagesConfig
from crainicd._messages.navigation.commands import Moment

LOCKED, QUIET, QUIET_HOURS = "screen locked", "quiet", "quiet hours"


@dataclass(slots=True)
class Holding:
    locked: bool = False
    quiet: bool = False

    def reason(self, settings: MessagesConfig, now: Moment) -> str | None:
        if self.locked and settings.hold_when_locked:
            return LOCKED
        if self.quiet:
            return QUIET
        hours = settings.quiet_hours
        return QUIET_HOURS if hours and hours.include(now.local) else None


def seconds_to_sleep(due: float | None, held: str | None, now: Moment) -> float | None:
    """None if only an event can make a message due."""
    if due is None or held in (LOCKED, QUIET):
        return None
    # Quiet hours end on a whole minute of a clock that may be set, or run on through a suspend.
    return 60 - now.epoch % 60 if held else due - now.monotonic
