"""Dates and times of day."""

import re

from crainic._languages.en.normalize.numerals import cardinal, ordinal, two_digits, year
from crainic._languages.en.wording import Words, phrase
from crainic.text._expansion import GROUP_BREAK

_MONTHS = phrase("months")
_SHORT = [month[:3] for month in _MONTHS]
_MONTH = rf"(?P<month>{'|'.join(_MONTHS)}|(?:Sept|{'|'.join(_SHORT)})(?:\.(?= \d))?)(?![A-Za-z])"
_DAY = r"(?P<day>[12]\d|3[01]|0?[1-9])(?:st|nd|rd|th)?(?![\w%]|[.,:]\d)"
_YEAR = r"(?P<year>(?:1[6-9]|20)\d\d)(?![\w%]|[.,:]\d)"
_LAST_DAY = r" ?[-–] ?(?P<last>[12]\d|3[01]|[1-9])(?![\w:])"
MONTH_FIRST = rf"{_MONTH} (?:{_DAY}(?:{_LAST_DAY})?(?:,? {_YEAR})?|(?P<alone>(?:1[6-9]|20)\d\d)\b)"
DAY_FIRST = rf"{_DAY}(?: of | |-){_MONTH}(?:(?:,? |-){_YEAR})?"
ISO_DATE = r"(?P<year>(?:19|20)\d\d)[-/](?P<month>0\d|1[0-2])[-/](?P<day>[0-2]\d|3[01])(?!\d)"
NUMERIC_DATE = (
    r"(?P<first>[0-3]?\d)(?P<mark>[/.-])(?P<second>[0-3]?\d)(?P=mark)"
    r"(?P<year>(?:19|20)\d\d|(?<=/)\d\d)(?!\w|[./-]\d)"
)
_HALF = r"(?: ?(?P<half>[ap])(?:m\b|\.m\b(?:\.(?! *(?:$|\n|(?-i:[A-Z][a-z]))))?))"
TIME = (
    rf"(?i)(?P<hour>[01]?\d|2[0-4])(?::(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d))?(?!\d){_HALF}?"
    rf"|(?:\.(?P<dotted>[0-5]\d))?{_HALF.replace('half', 'own_half')})"
)


def read_named_date(found: re.Match[str]) -> Words:
    parts = found.groupdict()
    month = _MONTHS[_SHORT.index(parts["month"][:3])]
    if parts.get("alone"):
        return (month, *year(int(parts["alone"])))
    day = ordinal(int(parts["day"]))
    if found[0][0].isdigit():
        has_article = found.string[: found.start()].lower().endswith("the ")
        return (*("the",) * (not has_article), *day, "of", month, *_year(parts["year"]))
    last = ("to", *ordinal(int(parts["last"]))) if parts["last"] else ()
    return (month, *day, *last, *_year(parts["year"]))


def read_iso_date(found: re.Match[str]) -> Words | None:
    return read_date(int(found["month"]), int(found["day"]), found["year"])


def read_numeric_date(found: re.Match[str], form: str = "") -> Words | None:
    """03/02/2026 is March in America and February elsewhere, so its numbers are said as they stand."""
    first, second = int(found["first"]), int(found["second"])
    if form.startswith("m") or (not form and second > 12):
        return read_date(first, second, found["year"])
    if form or first > 12 or first == second or found["mark"] == ".":
        return read_date(second, first, found["year"])
    return (*cardinal(first), GROUP_BREAK, *cardinal(second), *_year(found["year"]))


def read_time(found: re.Match[str]) -> Words:
    hour, minute = int(found["hour"]), int(found["minute"] or found["dotted"] or 0)
    words = cardinal(hour)
    if minute:
        words += two_digits(minute)
    if half := found["half"] or found["own_half"]:
        words += (f"^{half.upper()}", "^M")
    elif not minute:
        words += ("o'clock",) if 0 < hour <= 12 else ("hundred",)
    if second := int(found["second"] or 0):
        words += ("and", *cardinal(second), "second" + "s" * (second != 1))
    return words


def read_date(month: int, day: int, written_year: str) -> Words | None:
    return (
        (_MONTHS[month - 1], *ordinal(day), *_year(written_year))
        if 0 < month <= 12 and 0 < day <= 31
        else None
    )


def _year(written: str | None) -> Words:
    if not written:
        return ()
    return (GROUP_BREAK, *(two_digits(int(written)) if len(written) == 2 else year(int(written))))
