"""What one word tells of its language: lists of common words, and letter trigrams for the others."""

import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from operator import sub
from typing import NamedTuple

import marisa_trie
import numpy as np

from crainic._core.folding import compose, search_form
from crainic._core.patterns import lazy
from crainic._core.storage import SHIPPED, Model
from crainic._core.tables import table_beside

FORMAT = 1
STEPS_A_NAT = 4
LETTERS = 27
"""Of the trigrams, where 0 is the edge of a word."""

# All of these are in nats.
_MOST_LEAD = 7.0
"""No one word decides the language of its sentence."""
_MOST_LEAD_UNLISTED = 3.0
_OTHER_SCRIPT = 2.0  # A factor.
_LOAN = 6.0
"""How much rarer an English word is in Romanian, at most."""
_UNLISTED = -17.5
_COMMON = -12.0
_NEW_WORD = -3.0
_PART = lazy("[-']")


class Known(NamedTuple):
    code: str
    name: str
    rarity: float
    words: int
    scripts: tuple[str, ...]


KNOWN = [
    Known(
        code,
        name,
        float(rarity),
        int(how) if how.isdigit() else 0,
        () if how.isdigit() else tuple(how.split()),
    )
    for code, name, rarity, how in table_beside(__file__, "languages")
]
LISTED = [each.code for each in KNOWN if each.words]
_BY_SCRIPT = {script: each.code for each in KNOWN for script in each.scripts}


class Evidence(NamedTuple):
    leads: tuple[tuple[str, float], ...]
    """The languages that the word may be of, each with its lead over all the others."""
    is_listed: bool


def key_of(word: str) -> str:
    """Accents are evidence of their own, since people leave them out."""
    return search_form(word).replace("’", "'").replace("ß", "ss")


def trigrams_of(key: str) -> list[int]:
    history, numbers = 0, []
    for letter in (*key.encode(), 96):
        history = (history * LETTERS + letter - 96) % LETTERS**3
        numbers.append(history)
    return numbers


def has_trigrams(key: str) -> bool:
    return key.isascii() and key.isalpha()


class Witness:
    def __init__(self, model: Model) -> None:
        self._words = model.trie("words", marisa_trie.BytesTrie())
        self._trigrams = model.array("trigrams")
        self._letters = dict(
            zip(model.settings["letters"], (model.array("letters") / STEPS_A_NAT).tolist(), strict=True)
        )
        self.evidence = lru_cache(4096)(self._find)

    def _find(self, word: str) -> Evidence:
        key = key_of(word)
        if not key.isascii() and (by_script := _script_language(key)):
            if len(key) == 1 and by_script == "el":  # A sign of mathematics.
                return Evidence((), is_listed=False)
            return Evidence(((by_script, _OTHER_SCRIPT * _MOST_LEAD),), is_listed=True)
        record = next(iter(self._words.get(key, ())), b"")
        if not record and _PART.search(key):
            return _summed([self.evidence(part) for part in _PART.split(word.replace("’", "'")) if part])
        listed = {number: -cost / STEPS_A_NAT for number, cost in zip(record[::2], record[1::2], strict=True)}
        scores = [_UNLISTED] * len(LISTED)
        if max(listed.values(), default=_UNLISTED) < _COMMON and has_trigrams(key):
            costs = np.add.reduce(self._trigrams.take(trigrams_of(key), axis=0)).tolist()
            lead = min(_NEW_WORD, _UNLISTED + min(costs) / STEPS_A_NAT)
            scores = [lead - cost / STEPS_A_NAT for cost in costs]
        for number, score in listed.items():
            scores[number] = score
        most = _MOST_LEAD if listed or not word.isascii() else _MOST_LEAD_UNLISTED
        if not word.isascii():
            for own in filter(None, map(self._letters.get, set(compose(word.lower())))):
                scores = list(map(sub, scores, own))
        scores[0] = max(scores[0], scores[1] - _LOAN)
        floor = max(scores) - most
        factor = _OTHER_SCRIPT if key[:1] > "\u036f" else 1
        leads = [(LISTED[at], factor * (score - floor)) for at, score in enumerate(scores) if score > floor]
        return Evidence(tuple(leads), bool(listed))


def _summed(parts: Sequence[Evidence]) -> Evidence:
    """The mean of the parts: "site-ul" is one word."""
    leads: dict[str, float] = {}
    for code, lead in (each for part in parts for each in part.leads):
        leads[code] = leads.get(code, 0.0) + lead / len(parts)
    return Evidence(tuple(leads.items()), all(part.is_listed for part in parts))


def _script_language(key: str) -> str | None:
    found = {_BY_SCRIPT.get(unicodedata.name(letter, "").partition(" ")[0]) for letter in key[:12]} - {None}
    return "ja" if "ja" in found else next(iter(found), None)


@cache
def shipped_witness() -> Witness:
    return Witness(Model(SHIPPED / "languages", FORMAT))


def costs_of(log_p: Sequence[float] | np.ndarray) -> np.ndarray:
    return np.clip(np.rint(-np.asarray(log_p) * STEPS_A_NAT), 0, 255).astype(np.uint8)
