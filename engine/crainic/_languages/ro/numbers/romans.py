"""Roman numerals, only where the context shows that the letters are one."""

from crainic._core.patterns import compiled
from crainic._languages.ro.numbers.cardinals import cardinal, ordinal
from crainic._languages.ro.numbers.context import DASH, Place
from crainic._languages.ro.numbers.ordinals import with_ending
from crainic._languages.ro.numbers.ranges import range_link
from crainic._languages.ro.wording import Words, phrase, word_list
from crainic.text._expansion import Expansion

_WELL_FORMED = r"m{0,3}(?:cm|cd|d?c{0,3})(?:xc|xl|l?x{0,3})(?:ix|iv|v?i{0,3})"
_VALUES = {"i": 1, "v": 5, "x": 10, "l": 50, "c": 100, "d": 500, "m": 1000}
_LETTERS = r"[IVXLCDM]{1,15}"


def roman_value(letters: str) -> int | None:
    """The value of a well-formed numeral in lower case."""
    if not letters or not compiled(_WELL_FORMED).fullmatch(letters):
        return None
    values = [_VALUES[letter] for letter in letters]
    return sum(-this if this < later else this for this, later in zip(values, [*values[1:], 0], strict=True))


def read_roman(place: Place) -> Expansion | None:
    found = compiled(_LETTERS).match(place.typed)
    letters = found[0].lower() if found else ""
    number, end = roman_value(letters), len(letters)
    if not number:
        return None
    is_small = not letters.strip("ivx")
    # L-a, M-a, I-a and V-a are pronouns with a verb, unless an article or a cue stands before.
    is_announced = place.previous in ("a", "al") or place.follows("roman-feminine")
    could_be_ordinal = is_announced or (end > 1 and is_small and letters != "vi")
    if could_be_ordinal and (is_small or end > 1) and (said := with_ending(place, number, end)):
        # A VIA and A XIA, in a text of capitals, are words.
        return None if place.typed[end].isupper() and not place.follows("roman-feminine", 2) else said
    dash = place.match(DASH, end)
    second = compiled(_LETTERS + r"\b").match(place.typed, dash.end()) if dash else None
    last = roman_value(second[0].lower()) if second else None
    if second and last and last > number and is_small and _is_cued(place):
        return place.said(second.end(), cardinal(number) + range_link(place) + cardinal(last))
    if place.match(r"[\w'’]|-\w", end) or (end == 1 and not is_small):
        return None
    words = _in_context(place, letters, number, is_small)
    return place.said(end, words) if words else None


def _is_cued(place: Place) -> bool:
    return place.follows_closely("roman-cardinal") or place.follows_closely("roman-feminine")


def _in_context(place: Place, letters: str, number: int, is_small: bool) -> Words | None:
    if place.follows_closely("roman-feminine") and (is_small or place.previous.startswith("editi")):
        return phrase("first") if number == 1 else phrase("the-f") + ordinal(number, "f")
    if place.follows_closely("roman-cardinal") and (is_small or len(letters) > 2):
        return phrase("first") if number == 1 and place.follows("roman-first") else cardinal(number)
    if not is_small or not place.before.endswith(place.previous + " ") or not place.previous:
        return None
    if place.previous in ("a", "al") and (len(letters) > 1 or place.follows("roman-feminine", 2)):
        return ordinal(number, "f" if place.previous == "a" else "m") if letters != "vi" else None
    # Mihai I. Popescu has an initial.
    is_initial = len(letters) == 1 and compiled(r".\. ?[A-ZĂÂÎȘȚ]\w").match(place.typed)
    for cue, gender in (("roman-king", "m"), ("roman-queen", "f")):
        if place.follows(cue) and not is_initial and not _in_capitals(place):
            return phrase("first") if number == 1 else phrase(f"the-{gender}") + ordinal(number, gender)
    is_listed = place.previous in ("si", "sau") and place.follows("roman-cardinal", 3)
    is_plain = len(letters) > 1 and letters not in word_list("not-roman") and not _in_capitals(place)
    return cardinal(number) if is_listed or is_plain else None


def _in_capitals(place: Place) -> bool:
    """In a text of capitals, II and VII are îi and vii."""
    return place.text[max(0, place.start - 8) : place.start].isupper()
