"""Where a sentence is cut into phrases."""

from collections.abc import Sequence

from crainic.prosody._classes import class_of, is_weak
from crainic.utterance import Lexeme, PhrasedWord


def place_breaks(lexemes: Sequence[Lexeme]) -> tuple[PhrasedWord, ...]:
    """Give every word the ToBI break index that follows it."""
    return tuple(PhrasedWord(x, _index(x, at == len(lexemes) - 1)) for at, x in enumerate(lexemes))


def _index(lexeme: Lexeme, last: bool) -> int:
    word = lexeme.word
    if last or word.punctuation not in ("", ","):
        return 4
    if word.punctuation or word.pause is not None:
        return 3
    return 0 if is_weak(lexeme) and class_of(lexeme).leans else 1
