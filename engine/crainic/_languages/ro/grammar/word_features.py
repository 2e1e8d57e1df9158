"""What the tagger knows about a word before it sees the context."""

from collections.abc import Sequence
from typing import Any, NamedTuple

_LONGEST_ENDING = 5


def backwards(form: str) -> str:
    """The key under which a word is found by its ending; `^` is its start."""
    return f"^{form}"[::-1]


class Guesser(NamedTuple):
    """Ambiguity classes by word ending. An ending is listed only where a shorter one guesses wrong."""

    endings: Any
    """A `RecordTrie` from a `backwards` ending to an index of `classes`."""
    classes: Sequence[str]
    """Each is a list of readings with spaces between."""

    def readings(self, form: str) -> list[str]:
        return self.ambiguity(form).split()

    def ambiguity(self, form: str) -> str:
        found = self.endings.prefixes(backwards(form))
        return self.classes[self.endings[found[-1]][0][0]] if found else ""


def word_features(form: str, starts_sentence: bool, guessers: Sequence[Guesser]) -> list[str]:
    """The names of a token's features. The first is the word itself."""
    features = spelling_features(form, starts_sentence)
    for source, ambiguity in enumerate(ambiguities(form, guessers)):
        features += reading_features(source, ambiguity)
    return features


def spelling_features(form: str, starts_sentence: bool) -> list[str]:
    lower = form.lower()
    start = (lower.strip("-") or lower)[:2]
    endings = ["e:" + lower[-length:] for length in range(1, min(len(lower), _LONGEST_ENDING + 1))]
    return [f"w:{lower}", f"p:{start}", f"shape:{_shape(form)}{'1' if starts_sentence else ''}", *endings]


def ambiguities(form: str, guessers: Sequence[Guesser]) -> list[str]:
    """The ambiguity class that each guesser gives a word; nothing for a token that is no word."""
    bare = form.lower().strip("-")
    return [guesser.ambiguity(bare) for guesser in guessers] if bare[-1:].isalpha() else []


def reading_features(source: int, ambiguity: str) -> list[str]:
    return [f"{source}:{reading}" for reading in (*ambiguity.split(), f"{ambiguity} only")]


def _shape(form: str) -> str:
    if not form.replace("-", "").isalpha():
        digits, letters = any(map(str.isdigit, form)), any(map(str.isalpha, form))
        return "9" * digits + "a" * letters + "." * form.endswith(".")
    case = "AA" if form.isupper() and len(form) > 1 else "Aa" if form[0].isupper() else "aa"
    return case + "-" * ("-" in form)
