"""A written number with its separators, in Romanian or English notation."""

from typing import NamedTuple

from crainic._languages.ro.numbers.cardinals import MOST_DIGITS, Counted, cardinal, count
from crainic._languages.ro.numbers.context import Place
from crainic._languages.ro.numbers.digits import in_groups, one_by_one
from crainic._languages.ro.wording import Words, phrase

_GROUPED = r"([1-9]\d{0,2}([.,'’])\d{3}(?:\2\d{3}){0,3})(?:(?!\2)[.,](\d{1,12}))?(?![.,]?\d)"
_SPACED = r"([1-9]\d{0,2}(\s)\d{3}(?:\2\d{3}){0,3})(?:[.,](\d{1,12}))?(?![.,:/]?\d)"
_PLAIN = rf"(\d{{1,{MOST_DIGITS}}})()(?:[.,](\d{{1,20}}))?(?![.,]?\d)"


class Amount(NamedTuple):
    whole: int
    fraction: str
    """The digits after the decimal mark."""
    end: int
    separator: str = ""
    """What stands between the thousands."""

    def alone(self, gender: str = "m") -> Words:
        if not self.fraction:
            return cardinal(self.whole, gender)
        digits = self.fraction.lstrip("0")
        if len(self.fraction) > 3 or not digits:
            decimals = in_groups(self.fraction)
        else:
            decimals = one_by_one(self.fraction.removesuffix(digits)) + cardinal(int(digits))
        return cardinal(self.whole, "m" if self.whole == 1 else gender) + phrase("decimal") + decimals

    def of(self, noun: Counted) -> Words:
        return self.alone(noun.gender) + noun.plural.split() if self.fraction else count(self.whole, noun)

    def as_decimal(self) -> "Amount":
        """The other reading of 1,250."""
        return Amount(self.whole // 1000, f"{self.whole % 1000:03}", self.end)

    @property
    def may_be_decimal(self) -> bool:
        return self.separator in (",", ".") and not self.fraction and self.whole < 1_000_000


def parse_amount(place: Place, at: int, *, spaces: bool = True) -> Amount | None:
    """The number at `at`, reading a separator before three digits as one of thousands."""
    found = place.match(_GROUPED, at) or (spaces and place.match(_SPACED, at)) or place.match(_PLAIN, at)
    if not found or found[2] == "\n":
        return None if not found else parse_amount(place, at, spaces=False)
    whole = found[1].replace(found[2], "") if found[2] else found[1]
    return Amount(int(whole), found[3] or "", found.end(), found[2])
