"""Two numbers with a dash, a colon or a sign of multiplication between them: ranges, scores and sizes."""

from crainic._languages.ro.numbers.agreement import find_noun
from crainic._languages.ro.numbers.amounts import Amount, parse_amount
from crainic._languages.ro.numbers.cardinals import before_noun, cardinal
from crainic._languages.ro.numbers.context import DASH, Place
from crainic._languages.ro.numbers.quantities import counts, is_one_number, read_quantity, say_counted
from crainic._languages.ro.numbers.units import find_measure
from crainic._languages.ro.wording import Words, phrase
from crainic.text._expansion import GROUP_BREAK, Expansion

_BEFORE_SIGNED = r"(?: ?(?:\.{2,3}|…|/) ?| ?[-–—] ?(?=[-−+]))([-−–+]?)(?=\d)"
_TIMES = r" ?[x×*] ?(?=\d)"


def range_link(place: Place) -> Words:
    """Între nouă și zece; otherwise nouă până la zece."""
    between = place.follows("between") or (place.follows("between", 2) and place.previous.isalpha())
    return phrase("and" if between else "until")


def read_range(place: Place) -> Expansion | None:
    first = parse_amount(place, 0) if place.match(r"[\d.,]+(?: \d{3})* ?[-–—:]") else None
    if first and first.separator.isspace() and not is_one_number(place, first):
        return None
    dash = place.match(rf"(?:{DASH}|:)(?=\d)", first.end) if first else None
    last = parse_amount(place, dash.end()) if dash else None
    if dash and last and last.separator.isspace() and last.whole % 1000 and not counts(place, last):
        last = parse_amount(place, dash.end(), spaces=False)
    if not first or not dash or not last or place.match(r"[-–:/]\d", last.end):
        return None
    if place.match(r"0\d") or place.match(r"0\d", dash.end()):
        return None
    if place.match(r" ?= ?-?\d", last.end) and not place.follows("score", 6):
        return place.said(dash.end(), first.alone() + phrase("divided" if ":" in dash[0] else "minus"))
    rises = (first.whole, first.fraction) < (last.whole, last.fraction)
    are_years = place.match(r"(?:19|20)\d\d ?\W ?(?:19|20)\d[1-9]") and not find_measure(place, last.end)
    counted = None if are_years else say_counted(place, last)
    if counted and rises and dash[0] != ":":
        # "Rata 2 - 350 lei" is no range.
        if " " in dash[0] and last.whole > 10 * max(first.whole, 1):
            return None
        return place.said(counted[1], first.alone(_gender(place, last)) + range_link(place) + counted[0])
    if place.match(r"\w", last.end) or (counted and " " in dash[0]):
        return None
    is_small = not first.fraction and not last.fraction and max(first.whole, last.whole) < 200
    is_score = place.follows("score", 6) or not rises or (first.whole == 0 and last.whole < 10)
    if dash[0] == ":" or (is_small and is_score and not place.follows_closely("label")):
        link = phrase("score")
    elif place.follows_closely("address") or place.follows("span-of-years") or not rises:
        if max(first.whole, last.whole) > 2100:
            return None
        link = [GROUP_BREAK]
    else:
        link = range_link(place)
    return place.said(last.end, first.alone() + link + last.alone())


def read_signed_range(place: Place) -> Expansion | None:
    """Temperatures, as forecasts write them: -5...-1 grade, -3/+2°C."""
    first = parse_amount(place, 0, spaces=False)
    link = place.match(_BEFORE_SIGNED, first.end) if first else None
    last = parse_amount(place, link.end()) if link else None
    if not first or not link or not last or place.match(r"0\d") or place.match(r"0\d", link.end()):
        return None
    counted = say_counted(place, last)
    is_negative = place.before.endswith(("-", "−", "–"))
    if not counted and (not is_negative or place.match(r"\w", last.end)):
        return None
    sign = phrase("plus" if link[1] == "+" else "minus") if link[1] else []
    if not is_negative and (("." not in link[0] and "…" not in link[0]) or first.whole >= last.whole):
        return None
    words, end = counted or (last.alone(), last.end)
    return place.said(end, first.alone(_gender(place, last)) + range_link(place) + sign + words)


def read_measured(place: Place) -> Expansion | None:
    """A quantity, or a range with its unit at both ends: 10%-20%."""
    first = read_quantity(place)
    if not first or not (dash := place.match(DASH + r"(?=\d)", first.end - place.start)):
        return first
    low, high = parse_amount(place, 0), parse_amount(place, dash.end())
    unit = place.after[low.end : dash.start()] if low else ""
    if not low or not high or not unit or not place.after.startswith(unit, high.end) or high <= low:
        return first
    last = say_counted(place, high)
    return place.said(last[1], [*first.words, *range_link(place), *last[0]]) if last else first


def read_product(place: Place) -> Expansion | None:
    """Sizes (160x200 cm), a count of items (2x Pizza), doses (3x/zi) and a hotel's stars (4*)."""
    if not place.match(r"(?!0x)[\d.,]{1,9} ?[x×*⭐★]") or not (
        amount := parse_amount(place, 0, spaces=False)
    ):
        return None
    words: Words = []
    while (sign := place.match(_TIMES, amount.end)) and len(words) < 20:
        if not (factor := parse_amount(place, sign.end(), spaces=False)) or place.match(r"0\d", sign.end()):
            return None
        is_size = amount.whole > 9 and factor.whole > 9
        words += amount.alone() + phrase("per" if is_size else "times")
        amount = factor
    if words:
        counted = say_counted(place, amount)
        if not counted and place.match(r"\w", amount.end):
            return None
        said, end = counted or (amount.alone(), amount.end)
        return place.said(end, words + said) if amount.end < 60 else None
    if place.match(r"[2-5][*⭐★](?![\w*⭐★])") and "*" not in place.before:
        return place.said(2, cardinal(amount.whole, "f") + phrase("stars"))
    sign = place.match(r" ?[x×](?!\w)(/(?=[a-z]))?", amount.end)
    if not sign or amount.fraction or place.match(r"0\d"):
        return None
    if sign[1] or place.match(r" (?:pe|mai)\b", sign.end()):
        often = phrase("of") + before_noun(amount.whole, "f") + phrase("times")
        words = phrase("once") if amount.whole == 1 else often[place.previous == "de" :]
        return place.said(sign.end(), words + (phrase("per") if sign[1] else []))
    return place.said(sign.end(), cardinal(amount.whole) + phrase("times"))


def _gender(place: Place, last: Amount) -> str:
    counted = find_measure(place, last.end) or find_noun(place, last.end)
    return counted.gender if counted else "m"
