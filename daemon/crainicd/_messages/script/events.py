"""What is said of a calendar entry."""

from collections.abc import Iterator
from datetime import date, datetime

from crainicd._common.wording import say, template
from crainicd._messages.message import Event, Page
from crainicd._messages.script.parts import as_sentence, theirs, worded


def event_lines(event: Event) -> Iterator[Page]:
    yield as_sentence(worded(event.method, title=theirs("event", event.title) or worded("untitled")))
    start, end = event.start, event.end
    if isinstance(start, datetime) and isinstance(end, datetime) and start.date() == end.date():
        yield worded(
            "when_hours", day=spoken_moment(start.date()), start=f"{start:%-H:%M}", end=f"{end:%-H:%M}"
        )
    elif start and end:
        yield worded("when_between", start=spoken_moment(start), end=spoken_moment(end))
    elif start:
        yield worded("when", start=spoken_moment(start))
    if event.recurs:
        yield worded("recurs")
    if event.place:
        yield as_sentence(worded("where", place=theirs("event", event.place)))


def spoken_moment(moment: date) -> str:
    weekday, month = template("weekdays", moment.weekday()), template("months", moment.month - 1)
    day = say("day", weekday=weekday, day=moment.day, month=month, year=moment.year)
    return say("moment", day=day, time=f"{moment:%-H:%M}") if isinstance(moment, datetime) else day
