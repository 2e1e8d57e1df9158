"""A number with small figures above or below it: an index, a time, a price, a footnote's mark or a power."""

from collections.abc import Callable

from crainic._languages.ro.numbers.amounts import parse_amount
from crainic._languages.ro.numbers.context import Place
from crainic._languages.ro.numbers.digits import as_written
from crainic._languages.ro.numbers.units import find_measure
from crainic._languages.ro.wording import phrase
from crainic.text._cleaning import LOWERED
from crainic.text._expansion import Expansion

RAISED = r"\^(\()?([-−+]?)(\d{1,6})(?(1)\))(?!\d)"
_CLOCK = r"(?:[01]?\d|2[0-4])\^[0-5]\d(?!\d)"
_POWER_BASES = (2, 10)


def read_raised(place: Place, read_plain: Callable[[str, int], Expansion | None]) -> Expansion | None:
    """`read_plain` reads the text once it is written without raised figures."""
    base = parse_amount(place, 0) if "^" in place.after[:24] or LOWERED in place.after[:24] else None
    if not base:
        return None
    if low := place.match(rf"{LOWERED}(\d{{1,6}})", base.end):
        return place.said(low.end(), base.alone() + phrase("index") + as_written(low[1]))
    if not (mark := place.match(RAISED, base.end)):
        return None
    sign, figures, end = mark[2], mark[3], mark.end()
    measure = find_measure(place, end)
    is_money = bool(measure and measure.unit and measure.unit.is_money)

    def rewritten(new: str) -> Expansion | None:
        text, at = place.text, place.start
        said = read_plain(text[: at + base.end] + new + text[at + end :], at)
        if not said:
            return None
        return Expansion(max(said.end + len(mark[0]) - len(new), at + end), said.words)

    if not sign:
        if place.follows("indexed") or (place.follows("indexed", 5) and "^" in place.before[-16:]):
            return place.said(end, base.alone() + phrase("index") + as_written(figures))
        if is_money and len(figures) == 2 and not base.fraction:
            return rewritten("," + figures)
        if not measure and _is_clock(place, base.whole, figures):
            return read_plain(place.text.replace("^", ":"), place.start)
        is_large = base.whole > 100 or base.fraction
        if figures == "1" or (
            base.whole not in _POWER_BASES and (is_money or (is_large and len(figures) < 3))
        ):
            return None if place.match(r" ?[=+]", end) else rewritten("")
    words = base.alone() + power(sign, figures)
    if measure and measure.unit and not measure.scale:
        return place.said(measure.end, words + measure.unit.noun.plural.split() + measure.rate)
    return place.said(end, words)


def power(sign: str, figures: str) -> list[str]:
    return phrase("power") + (phrase("minus") if sign in ("-", "−") else []) + as_written(figures)


def _is_clock(place: Place, hour: int, minutes: str) -> bool:
    if not place.match(_CLOCK):
        return False
    if minutes[0] == "0" or place.follows("hour") or place.match(rf"{_CLOCK} ?[-–—] ?{_CLOCK}"):
        return True
    is_cued = place.follows("clock") or place.follows("weekday", 2) or place.follows("opening", 4)
    return is_cued or (hour not in _POWER_BASES and int(minutes) % 5 == 0)
