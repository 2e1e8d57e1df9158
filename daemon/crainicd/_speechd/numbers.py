"""Puts together the numbers that Speech Dispatcher takes apart as it names symbols.

The server does that for every module alike, and `2 punct 005 ,50 lei` would be read as three numbers.
"""

import re

from crainic._core.tables import table_beside

_ROWS = table_beside(__file__, "numbers")
# Tags match too, only to be passed over whole.
_TAKEN_APART = re.compile("|".join([*(rf"(?<=\d)({pattern})" for pattern, _ in _ROWS), "<[^<>]*>"]))


def rejoin_numbers(ssml: str) -> str:
    return _TAKEN_APART.sub(
        lambda found: _ROWS[found.lastindex - 1][1] if found.lastindex else found[0], ssml
    )
