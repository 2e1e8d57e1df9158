"""The gender and number of a word that follows a numeral, from a decision list over word endings."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

from crainic._storage import SHIPPED, Model

FORMAT = 1
WORD_START = "^"


class Noun(NamedTuple):
    """A noun without its article. In the singular, a neuter noun counts as masculine."""

    gender: str
    plural: bool


CLASSES = (None, Noun("m", False), Noun("f", False), Noun("m", True), Noun("f", True), Noun("n", True))


class NounModel:
    def __init__(self, folder: Path = SHIPPED / "nouns") -> None:
        model = Model(folder, FORMAT)
        self._endings = model.trie("endings")
        self._classes = model.array("classes").tobytes()

    def classify(self, word: str) -> Noun | None:
        """What a folded word is by its longest known ending; None for anything that cannot be counted."""
        endings = self._endings.prefixes(word[::-1] + WORD_START)
        return CLASSES[self._classes[self._endings[endings[-1]]]] if endings else None


@cache
def shipped_nouns() -> NounModel:
    return NounModel()
