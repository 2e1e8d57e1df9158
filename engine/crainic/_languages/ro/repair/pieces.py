"""How the models see a text: words cut after their hyphens, other tokens by their kind."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum

from crainic._core.folding import standard_lower
from crainic._core.patterns import lazy
from crainic._languages.ro.repair.diacritics import modernize

START, END, NUMBER, CODE, SYMBOL = "<s>", "</s>", "<0>", "<x>", "<*>"
LONGEST_WORD = 40
LONGEST_SENTENCE = 80

_LETTERS = r"[^\W\d_](?:[^\W\d_]|[\u0300-\u036f])*+"
PIECE = lazy(
    rf"""
      (?:https?://|www\.)\S+
    | [\w.+-]{{1,64}}+@\w[\w.-]*\w
    | [\w-]{{1,64}}+(?:\.[\w-]{{1,64}}+){{0,3}}?
        \.(?:ro|md|eu|com|org|net|info|io|pdf|txt|docx?|xlsx?|jpe?g|png|zip|html?|mp3)\b(?:/\S*)?
    | (?<![\w/])(?:~?/|[A-Z]:\\)\w[\w.-]*+[/\\]\S*
    | [@\#]\w+
    | {_LETTERS}(?!\w)-?
    | \w+(?:[.,:/]\d+)*
    | \.+ | [!?]+ | \S
    """,
    re.VERBOSE,
)
_WORD = lazy(rf"{_LETTERS}-?")
_PUNCTUATION = {
    **{mark: mark for mark in ",;:!?()%/'"},
    **dict.fromkeys('"„”“«»', '"'),
    **dict.fromkeys("-–—―", "-"),
    "’": "'",
    "[": "(",
    "]": ")",
    "…": "...",
}


class Case(IntEnum):
    SMALL = 0
    CAPITAL = 1
    UPPER = 2


def is_word(piece: str) -> bool:
    return len(piece) <= LONGEST_WORD and (piece.isalpha() or _WORD.fullmatch(piece) is not None)


def symbol_of(piece: str) -> str:
    """A word folded and in today's spelling; a stand-in for anything else."""
    if is_word(piece):
        return modernize(standard_lower(piece))
    if piece[0] == ".":
        return "." if piece == "." else "..."
    if piece[0].isdigit():
        return NUMBER
    return _PUNCTUATION.get(piece[0]) or (CODE if len(piece) > 1 else SYMBOL)


def case_of(piece: str) -> Case:
    if not piece[0].isupper():
        return Case.SMALL
    return Case.UPPER if piece.isupper() and len(piece.rstrip("-")) > 1 else Case.CAPITAL


def sentence_ranges(pieces: Sequence[str]) -> Iterator[tuple[int, int]]:
    """A rough cut into sentences, which bounds the context of a word."""
    start = 0
    for end in range(1, len(pieces)):
        ended = pieces[end - 1][0] in ".!?…" and pieces[end][0].isupper() and len(pieces[end - 2]) > 1
        if ended or end - start == LONGEST_SENTENCE:
            yield start, end
            start = end
    if pieces:
        yield start, len(pieces)
