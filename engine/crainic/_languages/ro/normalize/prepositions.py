"""Prepositions that join the article which stands for the digit 1: "în 1 oră" is "într-o oră"."""

from collections.abc import Sequence

from crainic._core.patterns import lazy
from crainic._languages.ro.wording import find_phrase
from crainic.text._tokens import Kind, Token

_ONE = lazy(r"1(?![.,: ]?\d)")


def join_prepositions(tokens: Sequence[Token]) -> Sequence[Token]:
    result = list(tokens)
    for at, number in enumerate(tokens[1:], 1):
        is_one = number.text[:1] == "1" and number.words[:1] in (("un",), ("o",)) and _ONE.match(number.text)
        if (
            is_one
            and (before := tokens[at - 1]).kind is Kind.WORD
            and (joined := find_phrase(f"before_one {''.join(before.words).lower()}"))
        ):
            words = (f"{joined[0]}-{number.words[0]}", *number.words[1:])
            result[at - 1 : at + 1] = (
                before._replace(words=()),
                number._replace(start=before.start, words=words),
            )
    return result
