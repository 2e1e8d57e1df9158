"""Readings that the caller asks for by name, as SSML's say-as does. None means that the text does not fit."""

from crainic._core.patterns import compiled
from crainic._languages.ro.numbers.amounts import parse_amount
from crainic._languages.ro.numbers.cardinals import ordinal
from crainic._languages.ro.numbers.context import Place
from crainic._languages.ro.numbers.dates import date_words, full_year
from crainic._languages.ro.numbers.digits import in_groups, joined
from crainic._languages.ro.numbers.romans import roman_value
from crainic._languages.ro.numbers.telephones import phone_words
from crainic._languages.ro.numbers.times import clock_at
from crainic._languages.ro.wording import phrase

Said = tuple[str, ...] | None


def say_cardinal(text: str) -> Said:
    text = text.strip()
    if number := roman_value(text.lower()):
        text = str(number)
    sign = phrase("plus" if text[0] == "+" else "minus") if text.startswith(("+", "-", "−")) else []
    amount = parse_amount(Place(text, 0), len(sign))
    return (*sign, *amount.alone()) if amount and amount.end == len(text) else None


def say_ordinal(text: str, gender: str = "m") -> Said:
    """With its article; `gender` is m or f."""
    text = text.strip().removesuffix(".")
    number = int(text) if compiled(r"[0-9]{1,9}").fullmatch(text) else roman_value(text.lower())
    if not number:
        return None
    return tuple(
        phrase(f"first-{gender}") if number == 1 else phrase(f"the-{gender}") + ordinal(number, gender)
    )


def say_digits(text: str) -> Said:
    return tuple(joined(map(in_groups, compiled(r"[^\W_]+").findall(text)))) or None


def say_telephone(text: str) -> Said:
    return tuple(phone_words(text)) or None


def say_date(text: str, order: str = "") -> Said:
    """`order` is SSML's format, such as dmy, mdy, ym or y. Without it the day, or a full year, is first."""
    if not compiled(r"[0-9]{1,4}(?:[-./ ][0-9]{1,4}){0,2}").fullmatch(text.strip()):
        return None
    fields = compiled(r"[0-9]+").findall(text)
    order = (
        order
        or ("ymd" if len(fields[0]) == 4 else "my" if len(fields[-1]) == 4 == 2 * len(fields) else "dmy")[
            : len(fields)
        ]
    )
    if len(order) != len(fields) or len(set(order) & set("dmy")) != len(order):
        return None
    parts = {
        name: full_year(field) if name == "y" else int(field)
        for name, field in zip(order, fields, strict=True)
    }
    words = date_words(parts.get("d"), parts.get("m"), parts.get("y"))
    return tuple(words) if words else None


def say_time(text: str) -> Said:
    text = text.strip()
    said = clock_at(Place(text, 0), 0)
    return tuple(said[0]) if said and not text[said[1] :].strip(".") else None
