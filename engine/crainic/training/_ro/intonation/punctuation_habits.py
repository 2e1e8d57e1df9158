"""Counting how often writers put punctuation around and inside words and pairs of words."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import compress, pairwise

from crainic.prosody._tree import UNKNOWN

Passage = Sequence[tuple[str, str]]
"""Each word with the punctuation that follows it."""

_RAREST = 4
_PRIOR_RATE, _PRIOR_WEIGHT = 0.15, 2
_STEPS_A_NAT, _EVEN_LEVEL = 4, 36


def count_habits(passages: Sequence[Passage]) -> dict[str, list[tuple[int, int, int]]]:
    """For each common word and pair, the levels of the odds of a mark before, inside and after it."""
    words = [text.lower() for passage in passages for text, _ in passage]
    marks = [bool(mark) for passage in passages for _, mark in passage]
    pairs = [f"{left} {right}" for left, right in pairwise(words)]
    opens = [True, *marks]
    seen = Counter(words + pairs)
    before = Counter([*compress(words, opens), *compress(pairs, opens)])
    inside = Counter(compress(pairs, marks))
    after = Counter([*compress(words, marks), *compress(pairs, marks[1:])])

    def levels(key: str, uses: int) -> tuple[int, int, int]:
        return (
            _level(before[key], uses),
            _level(inside[key], uses) if " " in key else 0,
            _level(after[key], uses),
        )

    return {key: [levels(key, uses)] for key, uses in seen.items() if uses >= _RAREST}


def _level(marked: int, uses: int) -> int:
    rate = (marked + _PRIOR_WEIGHT * _PRIOR_RATE) / (uses + _PRIOR_WEIGHT)
    return min(max(round(_EVEN_LEVEL + _STEPS_A_NAT * math.log(rate / (1 - rate))), 0), UNKNOWN - 1)
