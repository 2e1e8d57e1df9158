"""What and when, from an iCalendar part."""

from datetime import date, datetime, timedelta
from typing import Any

from crainicd._messages.formats.visible_text import one_line
from crainicd._messages.message import Event, Method

MAX_CHARACTERS = 200_000
_MOST_EVENTS = 3
_ANSWERS: dict[str, Method] = {"ACCEPTED": "accepted", "DECLINED": "declined", "TENTATIVE": "tentative"}


def parse_events(text: str) -> list[Event]:
    """Empty for a calendar that cannot be read, which then counts as an attachment."""
    if len(text) > MAX_CHARACTERS:
        return []
    from icalendar import Calendar

    try:
        calendar = Calendar.from_ical(text.encode(errors="replace"))
        method = str(calendar.get("method", "")).upper()
        return [_event(entry, method) for entry in calendar.walk("VEVENT")[:_MOST_EVENTS]]
    except Exception:  # The library raises many kinds for malformed input.
        return []


def _event(entry: Any, method: str) -> Event:
    start, end = _local(entry.get("dtstart")), _local(entry.get("dtend"))
    if end and not isinstance(end, datetime):
        end -= timedelta(days=1)  # The end of a whole-day event is the day after it.
    if isinstance(start, datetime) and "duration" in entry:
        end = start + entry["duration"].dt
    return Event(
        method=_method(entry, method),
        title=one_line(str(entry.get("summary", "")), 300),
        start=start,
        end=end if type(end) is type(start) and end != start else None,
        place=one_line(str(entry.get("location", "")), 300),
        recurs="rrule" in entry,
    )


def _method(entry: Any, method: str) -> Method:
    if method == "CANCEL" or str(entry.get("status", "")).upper() == "CANCELLED":
        return "cancellation"
    if method != "REPLY":
        return "invitation"
    answer = getattr(entry.get("attendee"), "params", {}).get("partstat", "")
    return _ANSWERS.get(str(answer).upper(), "answer")


def _local(field: Any) -> date | None:
    moment = getattr(field, "dt", None)
    if isinstance(moment, datetime) and moment.tzinfo:
        return moment.astimezone().replace(tzinfo=None)
    return moment if isinstance(moment, date) else None
