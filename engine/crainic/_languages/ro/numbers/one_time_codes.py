"""Finds the one-time code of a message, so that it can be said again."""

import re

from crainic._core.options import check_length
from crainic._core.patterns import compiled
from crainic._languages.ro.numbers.amounts import Amount
from crainic._languages.ro.numbers.context import Place
from crainic._languages.ro.numbers.identifiers import introduces, is_secret
from crainic._languages.ro.numbers.quantities import counts
from crainic._languages.ro.numbers.units import find_measure
from crainic._languages.ro.wording import word_list
from crainic.utterance import Span

# Four to eight digits, maybe in groups; or capitals and digits. Never part of a date, an amount or a link.
_CANDIDATE = (
    r"(?<![\w*+/=#])(?<![0-9][-.,: ])"
    r"(?:[0-9]{3,4}[- ][0-9]{3,4}|[0-9]{2}(?: [0-9]{2}){2,3}|[0-9]{4,8}|(?=[A-Z]{0,7}[0-9])[A-Z0-9]{5,8})"
    r"(?![\w%]|[-.,:/][0-9]| [0-9]{3})"
)
_YEAR = r"20[2-3]\d\b"
_LONGEST_NOTICE = 320
# The lists of words that explain a number, and how many words before it they may stand.
_EXPLAINING = {"identifier": 3, "phone": 4, "amount": 3, "reading": 3, "lasting": 2, "label": 1, "year": 1}
_EXPLAINING |= {"month": 1, "hour": 1}


def find_one_time_code(text: str, *, automated: bool = False) -> Span | None:
    """The start and end of a message's one-time code, if it has one. Over 1 MB raises `TextTooLongError`.

    `automated` tells that no person wrote it: its one unexplained number is then a code, cue or no cue.
    """
    check_length(text)
    for found in compiled(_CANDIDATE).finditer(text):
        place, length = Place(text, found.start()), len(found[0])
        is_amount = find_measure(place, length) or find_measure(place, len(found[0].rstrip("RONLEIUSD")))
        if not is_amount and is_secret(place, length) and not _names_something_else(place):
            return found.span()
    if automated and len(text) <= _LONGEST_NOTICE:
        spans = [
            found.span() for found in compiled(_CANDIDATE).finditer(text) if _is_unexplained(text, found)
        ]
        return spans[0] if len(spans) == 1 else None
    return None


def _is_unexplained(text: str, found: re.Match[str]) -> bool:
    """Neither a count, a sum, a year, an hour nor the number of something that the text names."""
    digits, place = found[0], Place(text, found.start())
    if not digits.isdigit() or digits.endswith("000") or counts(place, Amount(int(digits), "", len(digits))):
        return False
    if compiled(r"(?:\b(?:ron|eur|usd|lei)|[€$£]) ?$").search(place.before) or place.match(_YEAR):
        return False
    return place.previous not in ("la", "de") and not any(
        place.follows(cue, within) for cue, within in _EXPLAINING.items()
    )


def _names_something_else(place: Place) -> bool:
    """A postal or customer code, a year, or an order's number between the word "cod" and the code."""
    nearest = place.words[-3:]
    if (
        place.follows("lasting", 3)
        and place.follows("secret", 5)
        and place.previous not in word_list("secret")
    ):
        return True
    if place.match(r"(?:19|20)\d\d\b") and (place.follows("year") or place.follows("month")):
        return True
    if place.previous in word_list("secret") or (introduces(place) and not place.follows("identifier")):
        return False
    return not word_list("identifier").isdisjoint(nearest) or place.follows("phone", 3)
