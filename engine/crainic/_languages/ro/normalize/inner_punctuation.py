"""The punctuation inside words, numbers and abbreviations, for a listener who wants every mark named."""

from collections.abc import Iterator, Sequence

from crainic._core.patterns import compiled
from crainic._languages.ro.normalize.acronyms import read_label
from crainic._languages.ro.numbers import as_written
from crainic._languages.ro.symbols.characters import character_name
from crainic.text._cleaning import ACUTE, LATIN
from crainic.text._tokens import Kind, Token

_MARK = r"[-–—.,:/'’()_…]"
_PARTS = rf"([{LATIN}{ACUTE}]+)|([0-9]+)|\S"


def name_inner_marks(tokens: Sequence[Token], text: str) -> Sequence[Token]:
    """After repair. A token that holds a mark is said piece by piece: "paisprezece două puncte treizeci"."""
    return [token._replace(words=_with_marks(token, text[token.start : token.end])) for token in tokens]


def _with_marks(token: Token, written: str) -> tuple[str, ...]:
    # The first character may be a minus, which is said already, as is a decimal comma.
    marks = compiled(_MARK).findall(written, 1)
    if token.kind in (Kind.SIGN, Kind.GAP, Kind.ADDRESS, Kind.EXACT) or not marks:
        return token.words
    if marks == [","] and set(character_name(",")) <= set(token.words):
        return token.words
    if marks == ["."] and written.endswith("."):
        return token.words + character_name(".")
    repaired = " ".join(token.words)
    is_whole = token.kind is Kind.WORD and len(marks) == len(compiled(_MARK).findall(repaired))
    return tuple(_pieces(repaired if is_whole else written))


def _pieces(written: str) -> Iterator[str]:
    for part in compiled(_PARTS).finditer(written):
        if part[1]:
            yield from (part[1],) if ACUTE in part[1] else read_label(part[1])
        else:
            yield from as_written(part[2], longest=4) if part[2] else character_name(part[0])
