"""Everything written with digits or Roman numerals.

Each kind of token has a reader, which answers or passes. They are tried from the most particular to
the most general.
"""

from collections.abc import Callable
from functools import cache

from crainic._core.patterns import compiled
from crainic._core.tables import table_beside
from crainic._languages.ro.numbers.context import Place
from crainic._languages.ro.numbers.dates import read_date
from crainic._languages.ro.numbers.digits import as_written
from crainic._languages.ro.numbers.fractions import read_fraction
from crainic._languages.ro.numbers.identifiers import read_code, read_iban, read_masked, read_plate
from crainic._languages.ro.numbers.letters_and_digits import read_dotted, read_mixed, with_suffix
from crainic._languages.ro.numbers.ordinals import read_ordinal
from crainic._languages.ro.numbers.quantities import read_price, read_quantity
from crainic._languages.ro.numbers.raised import read_raised
from crainic._languages.ro.numbers.ranges import read_measured, read_product, read_range, read_signed_range
from crainic._languages.ro.numbers.requested_kinds import (
    say_cardinal,
    say_date,
    say_digits,
    say_ordinal,
    say_telephone,
    say_time,
)
from crainic._languages.ro.numbers.romans import read_roman
from crainic._languages.ro.numbers.telephones import read_phone
from crainic._languages.ro.numbers.times import read_time
from crainic._languages.ro.wording import phrase
from crainic.text._expansion import GROUP_BREAK, Expansion

__all__ = [
    "as_written",
    "read_number",
    "say_cardinal",
    "say_date",
    "say_digits",
    "say_ordinal",
    "say_telephone",
    "say_time",
]

Reader = Callable[[Place], Expansion | None]

_AT_DIGIT: tuple[Reader, ...] = (
    lambda place: read_raised(place, read_number),
    read_masked,
    read_date,
    read_phone,
    read_dotted,
    read_ordinal,
    read_plate,
    read_time,
    read_code,
    read_fraction,
    read_range,
    read_signed_range,
    read_product,
    read_measured,
    read_mixed,
)
# Most numbers are one or two digits before a word, which only these readers can take.
_SHORT = r"\d\d?(?: (?!x)[a-z%]|[.,!?](?!\S)|%|$)"
_AT_SHORT: tuple[Reader, ...] = (read_date, read_ordinal, read_plate, read_time, read_measured, read_mixed)
_AT_LETTER: tuple[Reader, ...] = (
    read_iban,
    read_masked,
    read_price,
    read_ordinal,
    read_dotted,
    read_roman,
    read_mixed,
)


def read_number(text: str, start: int) -> Expansion | None:
    """The wording of the number, amount, date, time or code that begins at `start`, if one does."""
    place = Place(text, start)
    first = text[start : start + 1]
    if "0" <= first <= "9":
        readers = _AT_SHORT if place.match(_SHORT) else _AT_DIGIT
    elif first.isalnum():
        readers = _AT_LETTER
    else:
        readers = (read_phone, read_masked, read_price, _read_signed) if first else ()
    for reader in readers:
        if said := reader(place):
            return _set_apart(text, with_suffix(text, said))
    return None


def _set_apart(text: str, said: Expansion) -> Expansion:
    """Without a pause, 100 20 would be heard as 120."""
    if GROUP_BREAK in said.words[-1:] or not compiled(r"[0-9] [0-9]").match(text, said.end - 1):
        return said
    return Expansion(said.end, (*said.words, GROUP_BREAK))


def _read_signed(place: Place) -> Expansion | None:
    sign = place.after[0]
    if not place.match(r".(?:[€$£] ?|[a-z]{3} ?)?\d") or place.match(r"#\d+[a-z]{3}"):
        return None
    if sign == "#":
        words = [] if place.follows("address") else phrase("number")
    elif sign not in _signs() or (sign in "-–" and not _is_minus(place)):
        return None
    else:
        words = _signs()[sign].split()
    rest = Place(place.text, place.start + 1)
    if rest.match("[a-z]") and not read_price(rest):
        return None
    said = (
        read_number(place.text, rest.start)
        if sign == "#"
        else read_price(rest) or read_signed_range(rest) or read_range(rest) or read_quantity(rest)
    )
    if said:
        return Expansion(said.end, (*words, *said.words))
    return None if sign in "-–" else place.said(1, words)


def _is_minus(place: Place) -> bool:
    """After a word or a number a dash joins or separates, and it opens the items of a list."""
    if place.before.endswith(("..", "…")):
        return True
    if place.before[-1:].isalnum() or place.before.endswith(("%", ")", ".", "-")):
        return False
    item = place.match(r".\d+") if place.before[-1:] in ("", "\n") else None
    return (
        not item
        or not place.match(r" ?[a-z]", item.end())
        or bool(place.match(r" ?(?:de )?(?:grad|lei|ron|eur)", item.end()))
    )


@cache
def _signs() -> dict[str, str]:
    return {row[0]: row[1] for row in table_beside(__file__, "signs")}
