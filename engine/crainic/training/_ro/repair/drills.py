"""Sentences made from the patterns of `drills.tsv`."""

import random
import re
from collections.abc import Iterator

from crainic._core.tables import table_beside

_SLOT = re.compile(r"\{(\w+)\}")
_STRAY_SPACE = re.compile(r" +(?=[ ,.!?]|$)|^ +")


def drills() -> Iterator[str]:
    rows = [(name, fillings.split("|")) for name, fillings in table_beside(__file__, "drills")]
    named, dice = dict(rows), random.Random(0)

    def filled(fillings: list[str]) -> str:
        return _SLOT.sub(lambda slot: filled(named[slot[1]]), dice.choice(fillings))

    for name, patterns in rows:
        for _ in range(int(name) if name.isdigit() else 0):
            sentence = _STRAY_SPACE.sub("", filled(patterns))
            yield sentence[0].upper() + sentence[1:]
