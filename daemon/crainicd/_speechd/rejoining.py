"""Puts together the numbers and words that Speech Dispatcher takes apart as it names symbols.

The server does that for every module alike, in the client's language, which is English by default.
`2 punct 005 ,50 lei` would be read as three numbers, and `S dash a` as three words.
"""

import re
from functools import cache

from crainic._core.tables import table_beside

_ROWS = table_beside(__file__, "rejoining")


def rejoined(ssml: str, language: str) -> str:
    pattern, written = _pattern_for("en" if language.lower().startswith(("en", "c")) else "ro")
    return pattern.sub(lambda found: written[found.lastindex - 1] if found.lastindex else found[0], ssml)


@cache
def _pattern_for(language: str) -> tuple[re.Pattern[str], list[str]]:
    rows = [(pattern, written) for languages, pattern, written in _ROWS if language in languages.split()]
    # Tags match too, only to be passed over whole.
    choices = [*(f"({pattern})" for pattern, _ in rows), "<[^<>]*>"]
    # The first look spares every other character the rows' looks behind.
    return re.compile(f"(?=[ ,<])(?:{'|'.join(choices)})", re.IGNORECASE), [written for _, written in rows]
