"""English's words for spelling, keys and `say-as`."""

from functools import cache

from crainic._core.patterns import compiled
from crainic._core.tables import table_beside
from crainic._languages.common.spelling import Spelling
from crainic._languages.en.normalize import dates, numerals
from crainic._languages.en.normalize.characters import character_name
from crainic._languages.en.normalize.numbers import read_number
from crainic._languages.en.wording import Words, phrase

_FUNCTION_KEYS = 24


@cache
def _keys() -> dict[str, str]:
    keys = {name: meaning for names, meaning in table_beside(__file__, "keys") for name in names.split()}
    return keys | {f"f{n}": " ".join(("^F", *numerals.cardinal(n))) for n in range(1, _FUNCTION_KEYS + 1)}


def _cardinal(written: str, _: str) -> Words | None:
    found = compiled(r"(-?)(\d[\d,]{0,18}(?:\.\d{1,12})?)").fullmatch(written)
    return ("minus",) * bool(found[1]) + numerals.decimal(found[2]) if found else None


def _ordinal(written: str, _: str) -> Words | None:
    found = compiled(r"(\d{1,9})(?:st|nd|rd|th|\.)?").fullmatch(written)
    return numerals.ordinal(int(found[1])) if found else None


def _date(written: str, form: str) -> Words | None:
    if form in ("md", "dm") and (short := compiled(r"(\d\d?)[/.-](\d\d?)").fullmatch(written)):
        return dates.read_date(int(short[1 + form.index("m")]), int(short[1 + form.index("d")]), "")
    found = compiled(dates.NUMERIC_DATE).fullmatch(written)
    return dates.read_numeric_date(found, form) if found else _as_usual(written, form)


def _as_usual(written: str, _: str) -> Words | None:
    return said.words if (said := read_number(written, 0)) and said.end == len(written) else None


SPELLING = Spelling(
    character_name,
    phrase("capital"),
    _keys,
    {
        "cardinal": _cardinal,
        "ordinal": _ordinal,
        "digits": lambda written, _: numerals.digits(written),
        "telephone": lambda written, _: ("plus",) * written.startswith("+") + numerals.in_groups(written),
        "date": _date,
        "time": _as_usual,
    },
)
