"""Finds the one-time code of a message, so that it can be said again."""

from crainic.text._numbers._identifiers import introduces, is_secret
from crainic.text._numbers._place import Place
from crainic.text._numbers._units import find_measure
from crainic.text._numbers._wording import cues
from crainic.text._patterns import compiled
from crainic.utterance import Span

# Four to eight digits, maybe in groups; or capitals and digits. Never part of a date, an amount or a link.
_CANDIDATE = (
    r"(?<![\w*+/=#])(?<![0-9][-.,: ])"
    r"(?:[0-9]{3,4}[- ][0-9]{3,4}|[0-9]{2}(?: [0-9]{2}){2,3}|[0-9]{4,8}|(?=[A-Z]{0,7}[0-9])[A-Z0-9]{5,8})"
    r"(?![\w%]|[-.,:/][0-9]| [0-9]{3})"
)


def find_one_time_code(text: str) -> Span | None:
    """Where the one-time code of a message stands, if it has one."""
    for found in compiled(_CANDIDATE).finditer(text):
        place, length = Place(text, found.start()), len(found[0])
        is_amount = find_measure(place, length) or find_measure(place, len(found[0].rstrip("RONLEIUSD")))
        if not is_amount and is_secret(place, length) and not _names_something_else(place):
            return found.span()
    return None


def _names_something_else(place: Place) -> bool:
    """A postal or customer code, a year, or an order's number between the word "cod" and the code."""
    nearest = place.words[-3:]
    if place.follows("lasting", 3) and place.follows("secret", 5) and place.previous not in cues("secret"):
        return True
    if place.match(r"(?:19|20)\d\d\b") and (place.follows("year") or place.follows("month")):
        return True
    if place.previous in cues("secret") or (introduces(place) and not place.follows("identifier")):
        return False
    return not cues("identifier").isdisjoint(nearest) or place.follows("phone", 3)
