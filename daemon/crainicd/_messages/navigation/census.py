"""Counting and listing the messages, wherever they wait."""

from crainicd._messages.navigation.history import History
from crainicd._messages.navigation.reading import Reading
from crainicd._messages.navigation.waiting import Waiting
from crainicd._messages.records import Entry


def unheard_and_heard(
    reading: Reading | None, places: Waiting, history: History
) -> tuple[list[Entry], list[Entry]]:
    unheard = {entry.key: entry for entry in (*_unheard_in(reading), *places.all())}
    heard = [entry for entry in history.newest_first() if entry.key not in unheard]
    return sorted(unheard.values(), key=lambda entry: entry.sent or 0)[::-1], heard


def counts(reading: Reading | None, places: Waiting) -> dict[str, object]:
    waiting = len(places.backlog) + len(places.out_of_reach) + len(_unheard_in(reading))
    return {"unheard": waiting + len(places.stopped), "waiting": waiting, "announced": len(places.announced)}


def _unheard_in(reading: Reading | None) -> list[Entry]:
    if reading is None:
        return []
    return [*([reading.at.entry] if reading.at and reading.unheard else ()), *reading.counted]
