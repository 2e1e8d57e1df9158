"""Lengths of time, whose short forms are also other things: the m of metres, and a time of day."""

import re

from crainic._core.patterns import compiled
from crainic._languages.en.normalize.numerals import cardinal
from crainic._languages.en.wording import Words, phrase

_PART = r"(\d{1,3}) ?([wdhms])(?![A-Za-z])"
_SPAN_AFTER = r" (?:ago|remaining|left(?! of\b)|elapsed|late)\b"
IN_LETTERS = rf"(?:{_PART} ?){{1,4}}{_PART}|{_PART}(?={_SPAN_AFTER})"
ON_A_TIMER = r"(?:(\d{1,3}):)?([0-5]?\d):([0-5]\d)(?![\d:])"
_NAMES = dict(zip("wdhms", phrase("time_units"), strict=True))


def read_in_letters(found: re.Match[str]) -> Words:
    return _worded([(int(count), unit) for count, unit in compiled(_PART).findall(found[0])])


def read_timer(found: re.Match[str]) -> Words | None:
    text = found.string
    is_named = compiled(r"(?i)(?:duration|length|elapsed|remaining|time left|lasted)(?: time)?:? \Z").search(
        text, 0, found.start()
    )
    if not (is_named or compiled(_SPAN_AFTER).match(text, found.end())):
        return None
    # A battery's "2:15" is hours, and a song's is minutes.
    if not found[1] and compiled(r"(?i)batter|charg").search(text, 0, found.start()):
        return _worded([(int(found[2]), "h"), (int(found[3]), "m")])
    parts = [(int(count or 0), unit) for count, unit in zip(found.groups(), "hms", strict=True)]
    return _worded([part for part in parts if part[0]] or parts[-1:])


def _worded(parts: list[tuple[int, str]]) -> Words:
    return tuple(
        [word for count, unit in parts for word in (*cardinal(count), _NAMES[unit] + "s" * (count != 1))]
    )
