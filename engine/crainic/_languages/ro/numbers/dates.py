"""Dates, in figures or with the month's name, and spans of them."""

from functools import cache

from crainic._core.patterns import compiled
from crainic._core.tables import table_beside
from crainic._languages.ro.numbers.agreement import find_noun
from crainic._languages.ro.numbers.cardinals import cardinal
from crainic._languages.ro.numbers.context import DASH, END, Place
from crainic._languages.ro.numbers.ranges import range_link
from crainic._languages.ro.numbers.romans import roman_value
from crainic._languages.ro.numbers.times import clock_at
from crainic._languages.ro.numbers.units import find_measure
from crainic._languages.ro.wording import Words, phrase, word_list
from crainic.text._expansion import GROUP_BREAK, Expansion

Said = tuple[Words, int]

_END = r"(?!\w|[./]\d)"
_YEAR_FIRST = r"((?:19|20)\d\d)([-./])(\d\d?)\2(\d\d?)(?:(?=t\d\d:)|" + _END + ")"
_DAY_FIRST = r"(\d\d?)([-./])(\d\d?|[ivx]{1,4})\2(?:([12]\d{3})|(\d\d))" + _END
_SPACED = r"(\d\d?) (\d\d) ((?:19|20)\d\d)(?! ?\d|\w)"
_NAMED = r"(\d\d?)([-./ ]?)([a-z]{3,10})(?![a-z])"
_NO_YEAR = r"(\d\d?)([./])(\d\d)(?![\w%]|[.,:/]\d)"
_NO_DAY = r"(\d\d?)([./])((?:19|20)?\d\d)(?![\w%]|[.,:/]\d)"
_AFTER_A_DAY = r"(?<!de )\b(?:pe|data(?: de)?) \d\d?[./]\d\d(?:[./]\d{2,4})?,? la $"
_LAST_SHORT_YEAR = 40


def read_date(place: Place) -> Expansion | None:
    if not place.match(r"\d{1,4}(?:[-–—./ a-z]|(?<=^1))"):
        return None
    first = _date_at(place, 0) or _without_year(place, 0, _expects_date(place))
    opening = first or _opening(place)
    if opening and (dash := place.match(DASH, opening[1])):
        # A dash between a full date and a figure such as 10.05 leads to the time, or to an amount.
        sure = not first or (first[1] <= 5 and "." in place.after[:3]) or "/" in place.after[:3]
        if last := _date_at(place, dash.end()) or _without_year(place, dash.end(), sure and _spans(place)):
            return place.said(last[1], opening[0] + range_link(place) + last[0])
    if not first:
        part = _without_day(place) or _first_of_month(place)
        return place.said(part[1], part[0]) if part else None
    words, end = first
    if place.match(r"t\d", end) and (time := clock_at(place, end + 1)):
        words, end = [*words, GROUP_BREAK, *phrase("hour"), *time[0]], time[1]
        if place.match(r"z\b", end):
            words, end = words + phrase("utc"), end + 1
    elif place.match(r" \d\d?:\d\d", end):
        words = [*words, GROUP_BREAK]
    return place.said(end, words)


def date_words(day: int | None, month: int | None, year: int | None) -> Words | None:
    """The parts that are given; None if there is no such day or month."""
    if (day is not None and not 1 <= day <= 31) or (month is not None and not 1 <= month <= 12):
        return None
    words = [] if day is None else phrase("first") if day == 1 else cardinal(day)
    return words + ([_months()[month - 1][0]] if month else []) + ([] if year is None else cardinal(year))


def full_year(digits: str) -> int:
    """27 is 2027; a later one may be of either century, and is said as it stands."""
    return int(digits) + (2000 if len(digits) == 2 and int(digits) <= _LAST_SHORT_YEAR else 0)


def _date_at(place: Place, at: int) -> Said | None:
    if found := place.match(_YEAR_FIRST, at):
        words = date_words(int(found[4]), int(found[3]), int(found[1]))
    elif found := place.match(_DAY_FIRST, at):
        if found[5] and ((len(found[3]) == 1 and found[2] != "/") or place.follows("version")):
            return None
        day, month = int(found[1]), int(found[3]) if found[3].isdigit() else roman_value(found[3]) or 0
        if month > 12 and found[2] == "/":
            day, month = month, day
        words = date_words(day, month, full_year(found[4] or found[5]))
    elif (found := place.match(_SPACED, at)) and (place.follows("date", 2) or found[2][0] == "0"):
        words = date_words(int(found[1]), int(found[2]), int(found[3]))
    else:
        return _with_name(place, at)
    return (words, found.end()) if words else None


def _with_name(place: Place, at: int) -> Said | None:
    found = place.match(_NAMED, at)
    if not found or found[3] not in _month_numbers():
        return None
    name, end = found[3], found.end()
    month = _month_numbers()[name]
    is_short = name != _months()[month - 1][0]
    year = place.match(r"(?:\.? ?|[-/]|, )((?:1\d|20)\d\d)(?![\w:]|[.,]\d)", end)
    if year and find_measure(place, year.end()):
        year = None
    if not year and found[2] != " ":
        year = place.match(r"[-./]?(\d\d)(?![\w:]|[.,]\d)", end)
    # Mai and noi are everyday words too.
    if (
        not year
        and name == "mai"
        and place.word_at(end) in word_list("not-may")
        and not place.follows("date")
    ):
        return None
    is_doubtful = not year and name in ("noi", "mar") and not place.match(r"\.", end)
    if is_doubtful and (not place.follows("date") or find_noun(place, end, de=False)):
        return None
    if not year and place.match(r"\d", end):
        return None
    words = date_words(int(found[1]), month, full_year(year[1]) if year else None)
    return (words, year.end() if year else place.past_dot(end) if is_short else end) if words else None


def _without_year(place: Place, at: int, expected: bool) -> Said | None:
    found = place.match(_NO_YEAR, at)
    if not found or find_measure(place, found.end()) or place.follows("hour"):
        return None
    before_time = place.match(r",? (?:(?:la |de la |intre )?or(?:a|ele)\b|(?:la )?\d\d?:\d\d)", found.end())
    # Nobody writes a decimal or a fraction as 05.03 or 15/03.
    padded = found[2] == "/" and found[3][0] == "0"
    padded = padded or (found[1][0] == "0" and found[3] not in ("05", "10") and len(found[1]) == 2)
    if not (expected or before_time or padded):
        return None
    words = date_words(int(found[1]), int(found[3]), None)
    return (words, found.end()) if words else None


def _expects_date(place: Place) -> bool:
    if place.previous == "la" and compiled(_AFTER_A_DAY).search(place.before[-28:]):
        return False
    if place.follows("date") or place.follows("weekday") or place.previous == "in":
        return True
    if place.previous in ("de", "la", "cu", "in", "este", "e") and place.follows("date", 3):
        return True
    # La 15.10 is a time, and la 15.03 a date.
    odd_minutes = not place.match(r"\d\d?\.(?:05|10)") or bool(place.match(r"2[4-9]|3"))
    return place.words[-2:] == ["pana", "la"] or (place.follows("clock") and odd_minutes)


def _spans(place: Place) -> bool:
    return _expects_date(place) or bool(place.match(r"\d\d?(?:[./]\d\d)? ?\W ?\d\d?[./]0[1-46-9]"))


def _opening(place: Place) -> Said | None:
    """The start of a span whose month or year is given only at its end: 12-15 martie."""
    found = place.match(r"(\d\d?)(?:[./](\d\d)\.?)?(?= ?[-–—] ?\d\d?[ ./])")
    words = date_words(int(found[1]), int(found[2]) if found[2] else None, None) if found else None
    return (words, found.end()) if found and words else None


def _without_day(place: Place) -> Said | None:
    found = place.match(_NO_DAY)
    if not found or find_measure(place, found.end()) or place.follows("law", 3):
        return None
    expected = place.follows("expiry", 3) and (found[2] == "/" or len(found[3]) == 4)
    if not expected and not (len(found[3]) == 4 and len(found[1]) == 2):
        return None
    words = date_words(None, int(found[1]), full_year(found[3]))
    return (words, found.end()) if words else None


def _first_of_month(place: Place) -> Said | None:
    """A 1 whose month is named later or not at all: pe 1 și 2 martie, în data de 1."""
    if not place.match("1" + END):
        return None
    later = place.match(r"(?:,| si| sau| (?:pana )?(?:la|pe)) (?=\d)", 1)
    is_day = place.words[-2:] in (["data", "de"], ["ziua", "de"]) or (
        later and _with_name(place, later.end())
    )
    ends_clause = place.previous == "pe" and place.match(r"1(?:[.,!?]|$)") and not place.follows("setting", 5)
    ends_clause = ends_clause and not place.before.rstrip(" pe")[-1:].isdigit()
    return (
        (phrase("first"), 1)
        if is_day or ends_clause or place.match(r"1 (?:a|ale) (?:lunii|fiecarei)")
        else None
    )


@cache
def _months() -> list[list[str]]:
    return table_beside(__file__, "months")


@cache
def _month_numbers() -> dict[str, int]:
    return {name: at for at, (full, others) in enumerate(_months(), 1) for name in (full, *others.split())}
