"""Tables that give a written form its reading by what stands around it."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from crainic._core.folding import bare_lower, without_diacritics
from crainic._core.tables import table_beside

_BEFORE, _AFTER = 48, 120
_CONTEXTS = {row[0]: [*row[1:], "", ""][:3] for row in table_beside(__file__, "contexts")}


class Rule(NamedTuple):
    written: str
    words: tuple[str, ...]
    conditions: tuple[str, ...]


class Rules:
    """Rows of written forms, a reading and conditions. The first row whose conditions all hold is taken."""

    def __init__(self, name: str) -> None:
        self._rules: dict[str, list[Rule]] = {}
        for forms, reading, *conditions in table_beside(__file__, name):
            words, names = tuple(reading.split()), tuple(" ".join(conditions).split())
            for written, key in zip(forms.split(), bare_lower(forms).split(), strict=True):
                self._rules.setdefault(key.removesuffix("."), []).append(Rule(written, words, names))
        self.forms = frozenset(self._rules)
        """Folded, and without a final dot."""

    def __iter__(self) -> Iterator[Rule]:
        return (rule for rules in self._rules.values() for rule in rules)

    def find(self, text: str, start: int, end: int) -> Rule | None:
        written = text[start:end]
        for rule in self._rules.get(bare_lower(written).removesuffix("."), ()):
            if _has_no_other_marks(written, rule.written) and all(
                holds(name.lstrip("!"), text, start, end) != name.startswith("!") for name in rule.conditions
            ):
                return rule
        return None


def holds(context: str, text: str, start: int, end: int) -> bool:
    """Whether a part of the text stands in a context of contexts.tsv."""
    before, after, itself = _patterns(context)
    if itself and not itself.fullmatch(without_diacritics(text[start:end])):
        return False
    if after and not after.match(without_diacritics(text[end : end + _AFTER])):
        return False
    # A line end stands for the start of the text.
    return not before or bool(
        before.search("\n" * (start < _BEFORE) + without_diacritics(text[max(0, start - _BEFORE) : start]))
    )


def _has_no_other_marks(typed: str, listed: str) -> bool:
    """Diacritics may be left out, but a word that has others is another word: "șef" is not "sef"."""
    return typed.isascii() or all(
        char.isascii() or char == own for char, own in zip(typed.lower(), listed.lower(), strict=False)
    )


@cache
def _patterns(context: str) -> list[re.Pattern[str] | None]:
    before, after, itself = _CONTEXTS[context]
    sources = (before and rf"(?:{before})\Z", after, itself)
    return [re.compile(source, re.IGNORECASE) if source else None for source in sources]
