"""The program's own spoken words, from `wording-ro.tsv` and a `wording-ro-*.tsv` for each further subject."""

from functools import cache
from pathlib import Path

from crainic._core.plurals import romanian_plural
from crainic._core.tables import table_beside

LANGUAGE = "ro"


@cache
def _table() -> dict[str, list[str]]:
    tables = Path(__file__).parent.glob(f"wording-{LANGUAGE}*.tsv")
    return {key: forms for table in tables for key, *forms in table_beside(__file__, table.stem)}


def template(key: str, form: int = 0) -> str:
    return _table()[key][form]


def form_for(count: int) -> int:
    """Which of a wording's three forms goes with a count."""
    return ("one", "few", "other").index(romanian_plural(count))


def say(key: str, **fields: object) -> str:
    return template(key).format(**fields)


def say_count(key: str, count: int, **fields: object) -> str:
    return template(key, form_for(count)).format(count=count, **fields)
