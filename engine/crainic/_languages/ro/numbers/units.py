"""What may follow an amount and is said with it: a scale word, a unit or a currency, and a rate."""

from functools import cache
from typing import NamedTuple

from crainic._core.folding import bare_lower
from crainic._core.patterns import compiled
from crainic._core.tables import table_beside
from crainic._languages.ro.numbers.amounts import Amount
from crainic._languages.ro.numbers.cardinals import Counted, cardinal, count
from crainic._languages.ro.numbers.context import Place
from crainic._languages.ro.wording import Words, phrase, word_list

# A dash may stand for no bani: 50,- lei.
_DE = r"(?:[.,]-)?(?: {1,2}de(?= ))? {0,2}"
# "2 l-am" and "5 m-a" hold pronouns, not litres and metres.
_SPELLING = (
    r"(km/h|km/ora|m\.p|u\.i|p\.p|[°º] ?[cf]|[a-zµμ]{1,9}(?:\^?[23]|[²³])?)"
    r"(?![^\W\dx]|x\w\w|\d|['’]|-[a-z])|(''|[^\w\s]|º)"
)
# "La 12 v am sunat" lacks a hyphen.
_AUXILIARY = r" (?:a|am|ar|as|ati|au|o)\b"
_OPEN_QUOTE = r"""(?:^|[\s(])(?:["„“]|''|,,)(?=\S|$)[^"”]*$"""


class Unit(NamedTuple):
    noun: Counted
    hundredth: Counted | None = None
    is_money: bool = False
    takes_dot: bool = False
    must_touch: bool = False


class Measure(NamedTuple):
    """All that follows an amount, up to `end`."""

    scale: Counted | None
    unit: Unit | None
    rate: Words
    end: int

    @property
    def gender(self) -> str:
        return self.scale.gender if self.scale else self.unit.noun.gender if self.unit else "m"

    def say(self, amount: Amount) -> Words:
        if self.scale:
            words = amount.of(self.scale)
            if self.unit:
                words += phrase("of") + self.unit.noun.plural.split()
        elif self.unit and self.unit.hundredth and 0 < len(amount.fraction) <= 2:
            words = _money(amount, self.unit.noun, self.unit.hundredth)
        else:
            words = amount.of(self.unit.noun) if self.unit else amount.alone()
        return words + self.rate


def find_measure(place: Place, at: int, currency: Unit | None = None) -> Measure | None:
    """The measure after the amount that ends at `at`; `currency` is one that stood before the amount."""
    scale = None
    word = place.match(_DE + r"([a-z]{1,9})\b(?!-)", at)
    if currency and compiled(r"[KM]\b").match(place.typed, at):
        scale, at = _scales()["k" if place.after[at] == "k" else "mil"], at + 1
    elif word and word[1] in _scales() and not _is_other_k(place, at, word.end()):
        scale, at = _scales()[word[1]], word.end()
        at = at + 1 if place.match(r"\. ?(?:eur|ron|usd|[€$])", at) else place.past_dot(at)
    unit, at = _unit_at(place, at) or (currency, at)
    if not scale and not unit and not (place.match("/", at) and place.word_at(at + 1) in _rates()):
        return None
    rate: Words = []
    while len(rate) < 6 and (per := _rate_at(place, at, bool(unit and unit.is_money))):
        rate += per[0]
        at = per[1]
    return Measure(scale, unit, rate, at)


def _is_other_k(place: Place, at: int, end: int) -> bool:
    """A resolution, a light's colour or gold's carats, where k is not a thousand."""
    if place.after[end - 1] != "k" or place.match(r" ?(?:de )?(?:lei|ron|eur|usd|dolari|[€$])", end):
        return False
    number = place.after[:at]
    return (
        (len(number) > 3 and number.isdigit())
        or (number in ("2", "4", "8") and (place.typed[at:end] == "K" or place.follows("screen", 4)))
        or (number in ("14", "18", "24") and place.follows("gold", 3))
        or place.follows("address")
        or place.follows("secret", 4)
    )


def currency_named(spelling: str) -> Unit | None:
    unit = _units().get(spelling)
    return unit if unit and unit.is_money else None


def _unit_at(place: Place, at: int) -> tuple[Unit, int] | None:
    gap = place.match(_DE, at)
    found = place.match(_SPELLING, gap.end()) if gap else None
    if not found:
        return None
    typed = place.typed[found.start() : found.end()].replace(" ", "").replace("^", "")
    spelling = _meant(place, typed, at, found.start() == at, found.end())
    unit = _units().get(spelling) or (_units().get(bare_lower(spelling)) if len(spelling) > 1 else None)
    if not unit or (unit.must_touch and found.start() > at):
        return None
    return unit, place.past_dot(found.end()) if unit.takes_dot else found.end()


def _meant(place: Place, typed: str, at: int, touches: bool, end: int) -> str:
    """The listed spelling for one that depends on its context; nothing if it is no unit there."""
    match typed:
        case "e" | "E" if touches or (typed == "E" and not place.match(r" ?\w", end)):
            is_round = place.after[:at].endswith("0") and not place.follows("label")
            is_price = place.follows("priced") or is_round or place.match("/[a-z]", end)
            return "euro" if is_price else ""
        case "cp" if compiled(r"(?:[4-9]\d|\d{3})$").search(place.after[:at]):
            return "CP"
        case "gr" if place.follows("warmth", 5) or place.before.endswith(" -"):
            return "grd"
        case "w" | "v" if touches or not place.match(_AUXILIARY, end):
            return typed.upper()
        case "a" | "A" if (touches or typed == "A") and _is_current(place, at):
            return "amp"
        case "ma" if _is_current(place, at):
            return "mA"
        case '"' | "”" | "''" if touches and not compiled(_OPEN_QUOTE).search(place.before):
            return "inch"
        case "g" | "s" if touches and at == 1 and _is_generation(place):
            return ""
    return typed


def _is_current(place: Place, at: int) -> bool:
    """Amperes, where the words around speak of electricity: "12a" is otherwise a house, and "ma" is "mă"."""
    if place.follows_closely("label") or (
        place.after[at] == " "
        and place.match(r" ma [a-z]{3}", at)
        and (place.word_at(at + 3) not in word_list("never-counted"))
    ):
        return False
    near = (*place.words[-8:], *compiled("[a-z]+").findall(place.after[at : at + 40]))
    return any(word.startswith(stem) for word in near for stem in word_list("electric")) or bool(
        compiled(r"\d ?v[ /,]+$").search(place.before[-8:])
    )


def _is_generation(place: Place) -> bool:
    """The 4g of a network and the 5s of a telephone."""
    if place.after[1] == "s":
        return place.previous == "iphone"
    near = {*place.words[-8:], *compiled("[a-z]+").findall(place.after[:40])}
    return place.after[0] in "2345" and not word_list("network").isdisjoint(near)


def _rate_at(place: Place, at: int, is_price: bool) -> tuple[Words, int] | None:
    if is_price and (bare := place.match(r" (kg|mp|buc)\b", at)):
        return phrase("per") + unit_noun(bare[1]).singular.split(), bare.end()
    if not is_price and (whole_day := place.match(r"/24h?\b(?! ?(?:de )?or)", at)):
        return phrase("out-of") + cardinal(24), whole_day.end()
    slash = place.match(r" ?/ ?(\d{2,3} ?)?(?=[a-zµμ])", at)
    if not slash:
        return None
    word = place.word_at(slash.end())
    if word in _rates() and not slash[1]:
        return [*phrase("per"), _rates()[word]], slash.end() + len(word)
    found = _unit_at(place, slash.end())
    if found and slash[1]:
        many = not slash[1].startswith("0") and not found[0].is_money
        return (phrase("score") + count(int(slash[1]), found[0].noun), found[1]) if many else None
    if found:
        return phrase("per") + found[0].noun.singular.split(), found[1]
    is_word = compiled(r"[a-z]{3}").match(word) and not slash[1]
    return (phrase("per"), slash.end()) if is_word else None


def _money(amount: Amount, main: Counted, hundredth: Counted) -> Words:
    cents = int(amount.fraction.ljust(2, "0"))
    if not cents:
        return count(amount.whole, main)
    return (count(amount.whole, main) + phrase("and") if amount.whole else []) + count(cents, hundredth)


@cache
def _units() -> dict[str, Unit]:
    exact = {}
    for spellings, *noun in table_beside(__file__, "units"):
        for spelling in spellings.split():
            unit = Unit(Counted(*noun), takes_dot=spelling[-1] == ".", must_touch=spelling[0] == "=")
            exact[spelling.lstrip("=").rstrip(".")] = unit
    for spellings, *nouns in table_beside(__file__, "currencies"):
        unit = Unit(Counted(*nouns[:3]), Counted(*nouns[3:]) if nouns[3:] else None, is_money=True)
        exact |= dict.fromkeys(spellings.split(), unit)
    any_case = {bare_lower(spelling): unit for spelling, unit in exact.items() if len(spelling) > 1}
    # "La 10 ma duc" has no milliamperes.
    return {
        spelling: unit for spelling, unit in any_case.items() if spelling not in word_list("not_a_unit")
    } | exact


@cache
def _scales() -> dict[str, Counted]:
    return {
        spelling: Counted(*row[1:4])
        for row in table_beside(__file__, "scales")
        for spelling in row[4].split()
    }


@cache
def _rates() -> dict[str, str]:
    return {row[0]: row[1] for row in table_beside(__file__, "rates")}


def unit_noun(spelling: str) -> Counted:
    return _units()[spelling].noun
