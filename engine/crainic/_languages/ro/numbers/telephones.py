"""Telephone numbers, short service numbers and keypad codes."""

from crainic._core.patterns import compiled
from crainic._languages.ro.numbers.amounts import Amount
from crainic._languages.ro.numbers.context import END, Place
from crainic._languages.ro.numbers.digits import cut, in_groups, joined, one_by_one
from crainic._languages.ro.numbers.quantities import counts
from crainic._languages.ro.numbers.units import find_measure
from crainic._languages.ro.wording import Words, phrase, word_list
from crainic.text._expansion import Expansion

_GAP = r"(?:[-. /]|\) ?| ?\()?"
_NATIONAL = rf"0[237-9](?:{_GAP}\d){{8}}(?!\d)|0[23]\d{_GAP}9\d{{3}}(?!\d)"
_ROMANIAN = rf"(?:\+|00) ?4{_GAP}0{_GAP}(?:0\) ?)?[237-9](?:{_GAP}\d){{8}}(?!\d)"
_FOREIGN = rf"(?:\+|00(?=\d\d\d? ))[1-9](?:{_GAP}\d){{7,14}}(?!\d)"
_KEYPAD = r"[*#]{1,2}\d{2,4}(?:\*\d{1,16}){0,3}#|\*\d{3,4}(?![\w*])"


def read_phone(place: Place) -> Expansion | None:
    if place.after[0] in "*#":
        found = place.match(_KEYPAD)
        is_card = found and found[0][-1] != "#" and len(found[0]) > 4 and not place.follows("phone", 4)
        return place.said(found.end(), phone_words(found[0])) if found and not is_card else None
    if place.after[0] in "0+":
        found = place.match(_NATIONAL) or place.match(_ROMANIAN) or place.match(_FOREIGN)
        if (
            found
            and not place.match(r"\w", found.end())
            and not (found[0][0] == "+" and find_measure(place, found.end()))
        ):
            return place.said(found.end(), phone_words(found[0]))
    if (spaced := place.match(r"\d{3} \d{3}" + END)) and spaced[0].replace(" ", "") in word_list("emergency"):
        return None if find_measure(place, spaced.end()) else place.said(spaced.end(), phone_words(spaced[0]))
    found = place.match(r"\d{3,6}" + END + r"(?! \d{3})")
    if not found:
        return None
    is_called = place.previous in ("la", "numarul", "nr") and place.follows("phone", 6)
    is_emergency = (
        found[0] in word_list("emergency") and not place.follows("address") and not place.follows("amount", 3)
    )
    if not (is_called or is_emergency or place.follows("phone")):
        return None
    if counts(place, Amount(int(found[0]), "", found.end())) or (place.previous.startswith("trimit")):
        return None
    return place.said(found.end(), in_groups(found[0]))


def phone_words(written: str) -> Words:
    """In the writer's groups; an unbroken Romanian number as 0700 123 456."""
    groups: list[Words] = []
    signs = {"+": "plus", "*": "*", "#": "#key"}
    sign: Words = []
    for part in compiled(r"[+*#]|[0-9]+|[^\W\d_]+").findall(written):
        if part in signs:
            sign += phrase(signs[part])
            continue
        if part[:-9] in ("40", "0040"):
            said = joined(map(one_by_one, cut(part, (len(part) - 10, 4, 3, 3))))
        elif len(part) == 10 and part[0] == "0":
            said = joined(map(one_by_one, cut(part, (4, 3, 3))))
        else:
            said = one_by_one(part) if len(part) <= 4 else in_groups(part)
        groups.append(sign + said)
        sign = []
    return joined([*groups, sign])
