"""Numbers that count or measure: alone, with a unit or a currency, or before a noun."""

from crainic._core.patterns import compiled
from crainic._languages.ro.numbers.agreement import find_noun, implied_gender
from crainic._languages.ro.numbers.amounts import Amount, parse_amount
from crainic._languages.ro.numbers.cardinals import before_noun, takes_de
from crainic._languages.ro.numbers.context import DASH, Place
from crainic._languages.ro.numbers.units import Measure, currency_named, find_measure
from crainic._languages.ro.wording import Words, phrase, word_list
from crainic.text._expansion import Expansion

_LONGEST_COUNT = 9


def read_quantity(place: Place) -> Expansion | None:
    amount = parse_amount(place, 0)
    if amount and amount.separator.isspace() and amount.whole % 1000 and not is_one_number(place, amount):
        amount = parse_amount(place, 0, spaces=False)
    if not amount:
        return None
    if said := _read_debit(place, amount) or say_counted(place, amount):
        return place.said(said[1], said[0])
    if place.match(r"\w|-\d+-\d", amount.end) or place.match(r"0\d"):
        return None
    if amount.end == amount.whole == 1 and place.follows_closely("first-of"):
        return place.said(1, phrase("first"))
    if amount.separator == "," and amount.may_be_decimal and amount.whole % 100:
        amount = amount.as_decimal()
    return place.said(amount.end, amount.alone(implied_gender(place, amount.end)))


def read_price(place: Place) -> Expansion | None:
    """An amount after its currency: €35, RON 1,200.50."""
    found = place.match(r"([a-z]{3}|[^\w\s]) ?([-−]?)(?=\d)")
    currency = currency_named(found[1]) if found else None
    amount = parse_amount(place, found.end()) if found and currency else None
    measure = find_measure(place, amount.end, currency) if amount else None
    if not found or not amount or not measure or measure.unit is not currency:
        return None
    # RON-45 may be a code.
    if found[2] and found[1].isalpha() and " " not in found[0] and len(amount.fraction) != 2:
        return None
    is_debit = not found[2] and _has_minus_after(place, amount, measure.end)
    sign = phrase("minus") if found[2] or is_debit else []
    return place.said(measure.end + is_debit, sign + measure.say(_in_notation(place, amount, measure)))


def _read_debit(place: Place, amount: Amount) -> tuple[Words, int] | None:
    """Money with its minus after it, as banks print it: 500,00 RON- and 500,00- RON."""
    if "-" not in place.after[amount.end : amount.end + 8]:
        return None
    is_inside = len(amount.fraction) == 2 and bool(place.match("- ", amount.end))
    measure = find_measure(place, amount.end + is_inside)
    if not (measure and measure.unit and measure.unit.is_money):
        return None
    if not is_inside and not _has_minus_after(place, amount, measure.end):
        return None
    return phrase("minus") + measure.say(amount), measure.end + (not is_inside)


def _has_minus_after(place: Place, amount: Amount, at: int) -> bool:
    """Before more words, a dash is a minus only in a statement's notation."""
    if place.before.endswith(("-", "−")):
        return False
    is_statement = len(amount.fraction) == 2 and place.follows("balance", 4)
    return bool(place.match(r"-(?=\s|[.,;)]|$)" if is_statement else r"-(?=[.,;)]| *$| *\n)", at))


def counts(place: Place, amount: Amount) -> bool:
    """Whether a unit or a noun follows."""
    return say_counted(place, amount) is not None


def is_one_number(place: Place, amount: Amount) -> bool:
    """Whether the space in 2 350 stands between thousands, and not between two numbers."""
    if amount.fraction or place.follows("amount", 2) or counts(place, amount):
        return True
    link = place.match(rf"(?:{DASH}| (?:si|sau|(?:pana )?la) )(?=\d)", amount.end)
    later = parse_amount(place, link.end()) if link else None
    return bool(later and later.separator.isspace() and counts(place, later))


def say_counted(place: Place, amount: Amount) -> tuple[Words, int] | None:
    """The amount with its unit, or in the form that its noun asks for, and where that ends."""
    if not place.match(r"[.,]-| {0,2}[^\s\d.,;:!?)]", amount.end):
        return None
    labelled = place.follows_closely("label") and not amount.fraction
    labelled = labelled and place.word_at(amount.end) not in word_list("always-counted")
    if measure := find_measure(place, amount.end):
        # Blocul 4 L holds no litres, nor sectorul 2 Buc any pieces.
        if labelled and compiled(r" [A-Z][a-z]{2}").match(place.typed, amount.end):
            return None
        is_lettered = place.follows("address") or place.follows("lettered")
        if labelled and is_lettered and place.match(r" ?[a-z]\b", amount.end):
            return None
        words = measure.say(_in_notation(place, amount, measure))
        noun = None if measure.unit else find_noun(place, measure.end)
        return words + (phrase("of") if noun and not noun.has_de else []), measure.end
    # Letters that touch a number are a noun only if they look like a word: 2zile, but not 12AB.
    touching = place.match(r"[a-z]+", amount.end)
    is_word = touching and (len(touching[0]) > 2 or touching[0] in ("zi", "an", "de"))
    if touching and not (is_word and place.typed[amount.end].islower()):
        return None
    one = amount.whole == 1 and not amount.fraction
    noun = find_noun(place, amount.end, one=one, de=takes_de(amount.whole) or bool(amount.fraction))
    # In "Teilor 1 bloc 3" the noun has a number of its own.
    labelled = labelled or (
        place.word_at(amount.end) in word_list("address")
        and bool(place.match(r" [a-z]+ [a-z]?\d", amount.end))
    )
    if not noun or (not noun.has_de and (labelled or _is_no_count(place, amount))):
        return None
    plain = amount.fraction or noun.has_de
    return amount.alone(noun.gender) if plain else before_noun(amount.whole, noun.gender), amount.end


def _is_no_count(place: Place, amount: Amount) -> bool:
    if amount.separator or amount.fraction:
        return False
    is_year = (1900 <= amount.whole < 2100 and amount.whole != 2000) or (
        1000 < amount.whole < 1900
        and amount.whole % 50 != 0
        and place.word_at(amount.end) not in word_list("always-counted")
        and place.previous != "pe"
    )
    is_year = is_year and (place.follows("year") or (place.follows("month") and place.previous != "mai"))
    return is_year or len(str(amount.whole).rstrip("0")) > _LONGEST_COUNT or bool(place.match(r"0\d\d"))


def _in_notation(place: Place, amount: Amount, measure: Measure) -> Amount:
    """1,250 kg is a decimal, as Romanian writes it; but money has two decimals, so 1,250 lei is English."""
    if amount.separator != "," or not amount.may_be_decimal or amount.whole % 1000 == 0:
        return amount
    is_money = measure.unit and measure.unit.is_money and not measure.scale
    is_rate = place.follows("exchange-rate", 6) or place.before.rstrip().endswith("=")
    is_tariff = bool(measure.rate) and amount.whole < 10_000 and amount.whole % 10 != 0
    return amount if is_money and not is_rate and not is_tariff else amount.as_decimal()
