"""Finds the one-time code of a message, so that it can be said again."""

from crainic._core.options import check_length
from crainic._core.patterns import compiled
from crainic._languages.ro.numbers.context import Place
from crainic._languages.ro.numbers.identifiers import introduces, is_secret
from crainic._languages.ro.numbers.units import find_measure
from crainic._languages.ro.wording import word_list
from crainic.utterance import Span

# Four to eight digits, maybe in groups; or capitals and digits. Never part of a date, an amount or a link.
_CANDIDATE = (
    r"(?<![\w*+/=#])(?<![0-9][-.,: ])"
    r"(?:[0-9]{3,4}[- ][0-9]{3,4}|[0-9]{2}(?: [0-9]{2}){2,3}|[0-9]{4,8}|(?=[A-Z]{0,7}[0-9])[A-Z0-9]{5,8})"
    r"(?![\w%]|[-.,:/][0-9]| [0-9]{3})"
)


def find_one_time_code(text: str) -> Span | None:
    """The start and end of a message's one-time code, if it has one. Over 1 MB raises `TextTooLongError`."""
    check_length(text)
    for found in compiled(_CANDIDATE).finditer(text):
        place, length = Place(text, found.start()), len(found[0])
        is_amount = find_measure(place, length) or find_measure(place, len(found[0].rstrip("RONLEIUSD")))
        if not is_amount and is_secret(place, length) and not _names_something_else(place):
            return found.span()
    return None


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
