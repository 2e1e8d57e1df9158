"""Telling a yes/no question that was typed without its mark: "vrei să vii", "știe cineva un dentist"."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import Any

import marisa_trie

from crainic._core.folding import bare_lower
from crainic._core.patterns import lazy
from crainic._core.storage import SHIPPED, Model
from crainic._core.tables import table_beside

FORMAT = 1
LENGTHS = range(2, 16)
"""In words. A lone word is as often a label, and a longer stretch is several sentences."""
STEPS_A_NAT = 16
_PLAIN = 1.7 * STEPS_A_NAT
"""A statement that is heard as a question changes its meaning, so the odds must be over five to one."""
_OPENER = lazy("|".join(pattern for (pattern,) in table_beside(__file__, "question_openers")))


def cues_of(texts: Sequence[str]) -> set[str]:
    """The constant "", the words and their pairs, and the first and last few."""
    words = ["^", *map(bare_lower, texts), "$"]
    ends = (" ".join(own) for own in (words[:3], words[:4], words[-3:]))
    return {"", *words[1:-1], *(f"{left} {right}" for left, right in pairwise(words)), *ends}


@cache
def _shipped_weights() -> Any:
    return Model(SHIPPED / "questions", FORMAT).trie("cues", marisa_trie.RecordTrie("<b"))


def plainly_asks(texts: Sequence[str], weights: Any = None) -> bool:
    if len(texts) not in LENGTHS:
        return False
    if _OPENER.match(bare_lower(" ".join(texts))):
        return True
    weights = _shipped_weights() if weights is None else weights
    return sum(found[0][0] for cue in cues_of(texts) if (found := weights.get(cue))) > _PLAIN
