"""What the tagger knows about a word before it sees the context."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

_LONGEST_ENDING = 5


def backwards(form: str) -> str:
    """The key under which a word is found by its ending; `^` is its start."""
    return f"^{form}"[::-1]


@dataclass(frozen=True, slots=True)
class Guesser:
    """Ambiguity classes by word ending. An ending is listed only where a shorter one guesses wrong."""

    endings: Any
    """A `RecordTrie` from a `backwards` ending to an index of `classes`."""
    classes: Sequence[str]
    """Each is a list of readings with spaces between."""

    def readings(self, form: str) -> list[str]:
        found = self.endings.prefixes(backwards(form))
        return self.classes[self.endings[found[-1]][0][0]].split() if found else []


def word_features(form: str, starts_sentence: bool, guessers: Sequence[Guesser]) -> list[str]:
    """The names of a token's features. The first is the word itself."""
    lower = form.lower()
    bare = lower.strip("-") or lower
    features = [f"w:{lower}", f"p:{bare[:2]}", f"shape:{_shape(form)}{'1' if starts_sentence else ''}"]
    features += (f"e:{lower[-length:]}" for length in range(1, min(len(lower), _LONGEST_ENDING + 1)))
    if bare[-1].isalpha():
        for source, guesser in enumerate(guessers):
            readings = guesser.readings(bare)
            features += (f"{source}:{reading}" for reading in (*readings, " ".join(readings) + " only"))
    return features


def _shape(form: str) -> str:
    if not form.replace("-", "").isalpha():
        digits, letters = any(map(str.isdigit, form)), any(map(str.isalpha, form))
        return "9" * digits + "a" * letters + "." * form.endswith(".")
    case = "AA" if form.isupper() and len(form) > 1 else "Aa" if form[0].isupper() else "aa"
    return case + "-" * ("-" in form)
