"""Whole numbers in words: alone, before what they count, and as ordinals."""

from functools import cache
from typing import NamedTuple

from crainic._core.plurals import romanian_plural
from crainic._core.tables import table_beside
from crainic._languages.ro.wording import Words, phrase

MOST_DIGITS = 15


class Counted(NamedTuple):
    """A noun that we say after a number. Its gender is m, f or n, or - where the number does not agree."""

    gender: str
    singular: str
    plural: str


def cardinal(number: int, gender: str = "m") -> Words:
    """A number of at most `MOST_DIGITS` digits, in the form that agrees with a noun of `gender`."""
    words: Words = []
    if number >= 100:
        for value, scale in _scales():
            if number >= value:
                multiplier, number = divmod(number, value)
                words += count(multiplier, scale)
        if not number:
            return words
    if number > 20 and number % 10:
        words += [_numerals()[number - number % 10][0], *phrase("and")]
        number %= 10
    # A neuter noun is masculine in the singular and feminine in the plural.
    feminine = gender == "f" or (gender == "n" and number != 1)
    return [*words, _numerals()[number][-1 if feminine else 0]]


def takes_de(number: int) -> bool:
    return romanian_plural(number) == "other"


def before_noun(number: int, gender: str) -> Words:
    """The number as it stands before its noun: un, o, două, douăzeci și una de."""
    if number == 1:
        return phrase(f"a-{gender}")
    return cardinal(number, gender) + (phrase("of") if takes_de(number) else [])


def count(number: int, noun: Counted) -> Words:
    if noun.gender == "-":
        return cardinal(number) + noun.plural.split()
    return before_noun(number, noun.gender) + (noun.singular if number == 1 else noun.plural).split()


def ordinal(number: int, gender: str = "m") -> Words:
    """The ordinal without its article (al, a): doilea, douăzeci și una."""
    if number == 1:
        return phrase("first")
    *words, last = cardinal(number, gender)
    if words == phrase("a-n") or (words == phrase("a-f") and gender == "f"):
        words = []
    ending, masculine, feminine = next(row for row in _ordinal_endings() if last.endswith(row[0]))
    return [*words, last.removesuffix(ending) + (feminine if gender == "f" else masculine)]


@cache
def digit_names() -> dict[str, str]:
    return {str(digit): _numerals()[digit][0] for digit in range(10)}


@cache
def _numerals() -> dict[int, list[str]]:
    return {int(number): forms for number, *forms in table_beside(__file__, "numerals")}


@cache
def _scales() -> list[tuple[int, Counted]]:
    return [(int(row[0]), Counted(*row[1:4])) for row in table_beside(__file__, "scales")]


@cache
def _ordinal_endings() -> list[list[str]]:
    return table_beside(__file__, "ordinals")
