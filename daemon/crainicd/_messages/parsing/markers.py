"""The patterns of `markers.tsv`."""

import re
from functools import cache

from crainic._core.folding import search_form
from crainic._core.tables import table_beside

_LONGEST = 600


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    choices: dict[str, list[str]] = {}
    for kind, pattern in table_beside(__file__, "markers"):
        choices.setdefault(kind, []).append(f"(?:{pattern})")
    return {kind: re.compile("|".join(patterns)) for kind, patterns in choices.items()}


def starts_as(kind: str, text: str) -> bool:
    return bool(_patterns()[kind].match(search_form(text[:_LONGEST]).lstrip("-—_ ")))


def is_word_of(kind: str, word: str) -> bool:
    return bool(_patterns()[kind].fullmatch(search_form(word)))
