"""Times of day, spans of them, and lengths of time such as 2h30."""

from crainic._core.patterns import compiled
from crainic._languages.ro.numbers.agreement import find_later_noun, find_noun
from crainic._languages.ro.numbers.amounts import parse_amount
from crainic._languages.ro.numbers.cardinals import cardinal, count
from crainic._languages.ro.numbers.context import DASH, Place
from crainic._languages.ro.numbers.ranges import range_link
from crainic._languages.ro.numbers.units import find_measure, unit_noun
from crainic._languages.ro.wording import Words, phrase, word_list
from crainic.text._expansion import GROUP_BREAK, Expansion

Said = tuple[Words, int]

_CLOCK = r"([01]?\d|2[0-4])(?:([:.,h])([0-5]\d)(?::([0-5]\d)(?:\.0+)?)?)?(?![\d%]|[.,:/]\d)"
_HALF_DAY = r" ?([ap])(?:m\b|\.m\b)"
_DATE_AND_TIME = r"\d\d?[./]\d\d(?:[./]\d{2,4})?,? (?:ora )?\d\d?:\d\d"
_DURATION = r"(\d\d?) ?h ?([0-5]?\d) ?(?:min|m)\b|(\d\d?)h([0-5]\d)\b"


def read_time(place: Place) -> Expansion | None:
    if (length := place.match(_DURATION)) and (length[1] or not _expects_time(place)):
        hours, minutes = (int(part) for part in length.groups() if part)
        words = count(hours, unit_noun("h")) + phrase("and") + count(minutes, unit_noun("min"))
        return place.said(length.end(), words)
    found = place.match(_CLOCK)
    first = clock_at(place, 0) if found else None
    if not found or not first or (not found[2] and _opens_thousands(place)):
        return None
    if found[4] and not int(found[1]) and not _expects_time(place) and not place.previous.isdigit():
        # A player's position.
        return place.said(found.end(), _minutes_and_seconds(int(found[3]), int(found[4])))
    dash = place.match(DASH, first[1])
    if dash and found[2] == ":" and place.match(_DATE_AND_TIME, dash.end()):
        return place.said(dash.end(), [*first[0], GROUP_BREAK, *range_link(place)])
    last = clock_at(place, dash.end()) if dash else None
    end = last[1] if last else first[1]
    if place.match(r"\w", end) or (dash and not last and not found[2] and place.match(r"\d", dash.end())):
        return None
    if not _is_time(place, end, is_span=bool(last)):
        return None
    if found[2] and (hours_word := place.match(r" h\b", end)):
        end = hours_word.end()
    pause = [GROUP_BREAK] if len(first[0]) > 1 else []
    if not last:
        return place.said(end, first[0])
    opening = phrase("from") if place.follows_closely("weekday") or place.follows_closely("days") else []
    return place.said(end, opening + first[0] + pause + range_link(place) + last[0])


def clock_at(place: Place, at: int) -> Said | None:
    found = place.match(_CLOCK, at)
    if not found:
        return None
    hour, end = int(found[1]), found.end()
    words = time_words(hour, int(found[3] or 0), int(found[4] or 0))
    half = place.match(_HALF_DAY, end) if hour <= 12 else None
    # "La 5 am plecat" holds a verb.
    if half and not (place.typed[end : half.end()] == " am" and place.match(r" [a-z]", half.end())):
        return words + _part_of_day(hour % 12 + 12 * (half[1] == "p")), place.past_dot(half.end())
    return words, end + bool(place.match(r"h\b", end) and (found[2] or place.follows("hour")))


def time_words(hour: int, minutes: int, seconds: int = 0) -> Words:
    """Ora unu and ora două: hours and minutes agree like neuter nouns."""
    words = cardinal(hour, "n")
    if seconds:
        return [*words, GROUP_BREAK, *_minutes_and_seconds(minutes, seconds)]
    if hour == 20 and 0 < minutes < 10:
        # "Douăzeci și cinci" would be heard as 25.
        return words + cardinal(0) + cardinal(minutes, "n")
    return words + phrase("and") + cardinal(minutes, "n") if minutes else words


def _minutes_and_seconds(minutes: int, seconds: int) -> Words:
    return count(minutes, unit_noun("min")) + phrase("and") + count(seconds, unit_noun("s"))


def _opens_thousands(place: Place) -> bool:
    """La 2 350 lei."""
    amount = parse_amount(place, 0)
    return bool(amount and amount.separator and not place.follows_closely("hour"))


def _is_time(place: Place, end: int, *, is_span: bool) -> bool:
    written = place.after[:end]
    if ":" in written:
        return not (place.follows("score", 3) and not _expects_time(place))
    if written.rstrip(".").endswith("m"):
        return True
    # In "o ora 20 min" and "pe ora 12.50 lei" the hour is a length of time.
    if place.follows_closely("hour") and place.words[-2:-1] not in (["o"], ["pe"], ["1"]):
        return not find_measure(place, end) or written.isdigit()
    if find_measure(place, end):
        return False
    if "," in written:
        is_quarter = written.endswith((",00", ",15", ",30", ",45")) and not find_noun(place, end)
        return is_quarter and place.previous == "la" and not place.follows("decimal", 5)
    if place.match(r" fara (?:\d\d?\b(?! ?%)|un sfert|cinci|zece|douazeci)", end) and written.isdigit():
        return True
    if place.word_at(end) in word_list("time-of-day") or place.match(r" si (?:jumat|un sfert)", end):
        is_night = place.word_at(end) == "noaptea" and not is_span
        return is_night or place.follows("clock") or "." in written
    if find_noun(place, end, one=written == "1"):
        return False
    if is_span:
        is_announced = place.follows("opening", 4) or place.follows("weekday", 2) or place.follows("between")
        is_announced = is_announced or place.follows_closely("days")
        is_announced = is_announced or (place.follows("break", 3) and bool(place.match(r"1\d")))
        return is_announced or written.count(".") == 2 or bool(place.match(r"0\d"))
    if "." in written or "h" in written:
        opens_entry = place.before[-1:] in ("", "\n") and place.match(r"\d\d\.[03]0 [-–—] [a-z]")
        return bool(opens_entry) or (_expects_time(place) and not place.follows("decimal", 3))
    return _is_bare_hour(place, written)


def _is_bare_hour(place: Place, written: str) -> bool:
    """La 2, între 10 și 12, la 08. Other hours sound the same as the number."""
    if written not in ("2", "12", "22") and not (len(written) == 2 and written[0] == "0"):
        return False
    if compiled(r"\bla \d\d?(?:, \d\d?)*(?:,| si| sau) $").search(place.before[-24:]):
        return not find_later_noun(place, len(written))
    if compiled(r"\b(?:s-?a facut|se face|ceasul e(?:ste)?|e deja|e aproape|e trecut de) $").search(
        place.before[-20:]
    ):
        return True
    if place.follows("score", 4) or not place.follows("clock"):
        return False
    if place.previous in ("de", "si"):
        return _expects_time(place)
    # De la 2 la 5 ani counts years.
    return not find_later_noun(place, len(written))


def _expects_time(place: Place) -> bool:
    if place.previous == "de" and place.follows("scheduled", 2):
        return True
    if place.previous in ("de", "si"):
        return place.follows("hour", 4) or place.follows("between", 4) or "inainte" in place.words[-2:]
    return place.follows("clock") or place.follows("hour") or place.follows("weekday")


def _part_of_day(hour: int) -> Words:
    parts = ((4, "night"), (12, "morning"), (13, "noon"), (18, "afternoon"), (24, "evening"))
    return phrase(next(name for limit, name in parts if hour < limit))
