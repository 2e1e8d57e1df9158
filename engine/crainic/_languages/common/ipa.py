"""A pronunciation that markup gives in IPA, in the nearest phones of a language."""

import re
from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from crainic._core.phones import PhoneSet
from crainic._core.tables import table_beside
from crainic.utterance import Lexeme, Syllable

_STRESS = "ˈ'"


def with_given_sounds(lexemes: Sequence[Lexeme], phone_set: PhoneSet) -> Sequence[Lexeme]:
    """A sound with no vowel is passed over, and its word is said as it is written."""
    return [_given(each, each.word.sound, phone_set) if each.word.sound else each for each in lexemes]


def _given(lexeme: Lexeme, sound: str, phone_set: PhoneSet) -> Lexeme:
    pattern, nearest = _symbols(phone_set)
    phones: list[str] = []
    stress = 0
    for symbol in pattern.findall(sound):
        if symbol in _STRESS:
            stress = sum(phone in phone_set.vowels for phone in phones)
        else:
            phones += nearest[symbol]
    nuclei = [at for at, phone in enumerate(phones) if phone in phone_set.vowels]
    if not nuclei:
        return lexeme
    edges = [0, *(max(right - 1, left + 1) for left, right in pairwise(nuclei)), len(phones)]
    syllables = tuple(
        Syllable(lexeme.word.text * (start == 0), tuple(phones[start:end])) for start, end in pairwise(edges)
    )
    return lexeme._replace(syllables=syllables, stress=min(stress, len(syllables) - 1))


@cache
def _symbols(phone_set: PhoneSet) -> tuple[re.Pattern[str], dict[str, list[str]]]:
    nearest = {
        symbol: choice.split()
        for symbol, *choices in table_beside(__file__, "ipa")
        for choice in reversed(choices)
        if set(choice.split()) <= set(phone_set.phones)
    } | {phone: [phone] for phone in phone_set.phones}
    return re.compile("|".join([*sorted(nearest, key=len, reverse=True), *_STRESS])), nearest
