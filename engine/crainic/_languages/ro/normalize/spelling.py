"""Romanian's words for spelling, keys and `say-as`."""

from functools import cache
from pathlib import Path

from crainic._core.tables import read_table
from crainic._languages.common.spelling import Spelling
from crainic._languages.ro import numbers
from crainic._languages.ro.symbols.characters import character_name
from crainic._languages.ro.wording import find_phrase


@cache
def _keys() -> dict[str, str]:
    rows = read_table(Path(__file__).parents[1] / "symbols" / "keys.tsv")
    return {name: meaning for names, meaning in rows for name in names.split()}


SPELLING = Spelling(
    character_name,
    find_phrase("capital"),
    _keys,
    {
        "cardinal": lambda written, _: numbers.say_cardinal(written),
        "ordinal": lambda written, form: numbers.say_ordinal(written, "f" if form.startswith("f") else "m"),
        "digits": lambda written, _: numbers.say_digits(written),
        "telephone": lambda written, _: numbers.say_telephone(written),
        "date": numbers.say_date,
        "time": lambda written, _: numbers.say_time(written),
    },
)
