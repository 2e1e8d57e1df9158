"""Digits in a row are a code or a number to dial. No context can mend one that is misheard."""

from collections.abc import Container, Sequence
from itertools import groupby

from crainic.utterance import Lexeme

_SHORTEST_RUN = 4
# Seconds. With no gap, "opt opt" is heard as one digit.
_BETWEEN_DIGITS, _BETWEEN_GROUPS = 0.06, 0.25


def with_careful_digits(lexemes: Sequence[Lexeme], digit_names: Container[str]) -> list[Lexeme]:
    result: list[Lexeme] = []
    for is_digit, alike in groupby(lexemes, lambda lexeme: lexeme.word.text in digit_names):
        run = list(alike)
        if is_digit and len(run) >= _SHORTEST_RUN:
            run = [_careful(lexeme, lexeme is run[-1]) for lexeme in run]
        result += run
    return result


def _careful(lexeme: Lexeme, is_last: bool) -> Lexeme:
    word = lexeme.word._replace(style=lexeme.word.style._replace(careful=True))
    if not is_last and word.punctuation in ("", ","):
        least = _BETWEEN_GROUPS if word.punctuation else _BETWEEN_DIGITS
        word = word._replace(pause=max(word.pause or 0, least))
    return lexeme._replace(word=word)
