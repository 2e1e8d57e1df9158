"""A phrase in the symbols that a Piper model was trained on."""

import re
from functools import cache

from crainic._core.phones import PhoneSet
from crainic._core.tables import table_beside
from crainic.synthesis._acoustic.contexts import ACCENTED, STRESSED, SpokenWord
from crainic.synthesis._acoustic.labels import ASKS, CONTINUES, ENDS, EXCLAIMS, RUNS_ON

_STRESS_MARKS = {ACCENTED: "ˈ", STRESSED: "ˌ"}
CLOSING_MARKS = {RUNS_ON: ",", CONTINUES: ",", ENDS: ".", ASKS: "?", EXCLAIMS: "!"}


def word_symbols(word: SpokenWord, language: str, phone_set: PhoneSet) -> str:
    symbols = ".".join(
        "".join(f"{_STRESS_MARKS.get(stress, '') * (phone in phone_set.vowels)}{phone} " for phone in phones)
        for phones, stress in word
    )
    for pattern, replacement in _rules(language):
        symbols = pattern.sub(replacement, symbols)
    return symbols


@cache
def _rules(language: str) -> list[tuple[re.Pattern[str], str]]:
    return [
        (re.compile(pattern), "".join(rest))
        for pattern, *rest in table_beside(__file__, f"symbols-{language}")
    ]
