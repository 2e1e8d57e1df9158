"""Numbers with a slash: fractions, marks out of ten, blood pressure, and the numbers of laws and files."""

from crainic._core.patterns import compiled
from crainic._languages.ro.numbers.agreement import find_noun
from crainic._languages.ro.numbers.amounts import Amount, parse_amount
from crainic._languages.ro.numbers.cardinals import cardinal, count
from crainic._languages.ro.numbers.context import Place
from crainic._languages.ro.numbers.digits import as_written, joined
from crainic._languages.ro.numbers.quantities import say_counted
from crainic._languages.ro.numbers.units import find_measure
from crainic._languages.ro.wording import Words, find_phrase, phrase
from crainic.text._expansion import GROUP_BREAK, Expansion

_SLASHED = r"\d{1,7}(?:(?:/| / (?=(?:19|20)\d\d))\d{1,7}){1,4}(?![.,:/]?\d)"
_WHOLE_AND_PART = r"(\d{1,3}) {1,2}(1/[2348]|2/3|3/4)(?![/.,]?\d)"
_NUMBER_AND_DATE = r"(\d{1,7}) ?/ ?(?=\d\d?(?:\.\d\d?\.| [a-z]{3,10} )(?:19|20)\d\d)"


def read_fraction(place: Place) -> Expansion | None:
    if mixed := place.match(_WHOLE_AND_PART):
        return _whole_and_part(place, int(mixed[1]), mixed[2], mixed.end())
    if filed := place.match(_NUMBER_AND_DATE):
        return place.said(filed.end(), as_written(filed[1], longest=4) + phrase("out-of"))
    if mark := place.match(r"(\d[.,]\d\d?)/(5|10)\b(?![.,/]\d)"):
        amount = parse_amount(place, 0)
        words = amount.alone() + phrase("out-of") + cardinal(int(mark[2])) if amount else None
        return place.said(mark.end(), words) if words else None
    found = place.match(_SLASHED)
    if not found:
        return None
    written, end = found[0].replace(" ", ""), found.end()
    if (
        written == "1/2"
        and compiled(r"\d (?:de )?[a-z]+ (?:si )?$").search(place.before[-24:])
        and not (find_measure(place, end) or find_noun(place, end, one=True))
    ):
        return place.said(end, phrase("and-a-half")[place.previous == "si" :])
    if find_phrase(written) and not _is_progress(place, end) and not place.follows_closely("label"):
        return _part(place, phrase(written), end)
    parts = written.split("/")
    link = _link(place, parts, end)
    longest = 4 if max(map(len, parts)) <= 4 else 0
    said = [as_written(part, longest) for part in parts]
    if (
        parts[-1][0] != "0"
        and find_measure(place, end)
        and (last := say_counted(place, Amount(int(parts[-1]), "", end)))
    ):
        said[-1], end = last
    return None if place.match(r"\w", end) else place.said(end, joined(said, link))


def _is_progress(place: Place, end: int) -> bool:
    """Pagina 1/2, or the mark on one part of a long message."""
    stands_apart = place.before.rstrip()[-1:] in ("", "(", "[", ".", "!", "?")
    return place.follows("progress") or (
        stands_apart and not compiled(r" ?[a-zăâîșț]").match(place.typed, end)
    )


def _link(place: Place, parts: list[str], end: int) -> Words:
    if len(parts) > 2 or place.follows("law", 2) or place.follows("address"):
        return phrase("per")
    top, bottom = int(parts[0]), int(parts[1])
    if top > 1900 and bottom == top + 1:
        return [GROUP_BREAK]
    if top > bottom and (place.follows("pressure", 5) or "mmhg" in place.after[:16]):
        return phrase("pressure")
    is_share = _is_progress(place, end) or bottom in (5, 10, 100) or top == bottom != 50
    return phrase("out-of" if (is_share and top <= bottom) or (top, bottom) == (24, 7) else "per")


def _part(place: Place, words: Words, end: int) -> Expansion:
    """O jumătate de kilogram, trei sferturi de cană."""
    measure = find_measure(place, end)
    if measure and measure.unit and not measure.scale:
        return place.said(
            measure.end, words + phrase("of") + measure.unit.noun.singular.split() + measure.rate
        )
    return place.said(end, words + (phrase("of") if find_noun(place, end, one=True, de=False) else []))


def _whole_and_part(place: Place, whole: int, part: str, end: int) -> Expansion:
    rest = phrase("and-a-half") if part == "1/2" else phrase("and") + phrase(part)
    measure = find_measure(place, end)
    if measure and measure.unit and not measure.scale:
        return place.said(measure.end, count(whole, measure.unit.noun) + rest + measure.rate)
    noun = find_noun(place, end)
    return place.said(end, cardinal(whole, noun.gender if noun else "m") + rest)
