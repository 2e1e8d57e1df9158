"""Digits in a row are a code or a number to dial. No context can mend one that is misheard."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby

from crainic._languages.ro.numbers.cardinals import digit_names
from crainic.utterance import Lexeme

_SHORTEST_RUN = 4
# Seconds. With no gap, "opt opt" is heard as one digit.
_BETWEEN_DIGITS, _BETWEEN_GROUPS = 0.06, 0.25


@cache
def _names() -> frozenset[str]:
    return frozenset(digit_names().values())


def with_careful_digits(lexemes: Sequence[Lexeme]) -> list[Lexeme]:
    result: list[Lexeme] = []
    for is_digit, alike in groupby(lexemes, lambda lexeme: lexeme.word.text in _names()):
        run = list(alike)
        if is_digit and len(run) >= _SHORTEST_RUN:
            run = [_careful(lexeme, lexeme is run[-1]) for lexeme in run]
        result += run
    return result


def _careful(lexeme: Lexeme, is_last: bool) -> Lexeme:
    word = replace(lexeme.word, style=replace(lexeme.word.style, careful=True))
    if not is_last and word.punctuation in ("", ","):
        least = _BETWEEN_GROUPS if word.punctuation else _BETWEEN_DIGITS
        word = replace(word, pause=max(word.pause or 0, least))
    return replace(lexeme, word=word)
