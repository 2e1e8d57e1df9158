"""The daemon's own words, from `wording.tsv`."""

from functools import cache

from crainic._core.tables import table_beside


@cache
def _table() -> dict[str, list[str]]:
    return {key: forms for key, *forms in table_beside(__file__, "wording")}


def say(key: str, form: int = 0, **fields: object) -> str:
    return _table()[key][form].format(**fields)


def say_count(key: str, count: int, **fields: object) -> str:
    takes_de = count > 0 and not 1 <= count % 100 <= 19
    return say(key, 0 if count == 1 else 1 + takes_de, count=count, **fields)
