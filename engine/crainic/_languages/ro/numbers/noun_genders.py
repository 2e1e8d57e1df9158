"""The gender of a noun that follows a numeral, from decision lists over word endings."""

from functools import cache
from pathlib import Path

from crainic._core.storage import SHIPPED, Model

FORMAT = 2
WORD_START = "^"
GENDERS = (None, "m", "f", "n")
NUMBERS = ("singular", "plural")


class NounModel:
    """One list for each number, since the numeral tells which to expect: un ardei, doi ardei."""

    def __init__(self, folder: Path = SHIPPED / "nouns") -> None:
        model = Model(folder, FORMAT)
        self._lists = [(model.trie(number), model.array(number).tobytes()) for number in NUMBERS]

    def gender(self, word: str, *, plural: bool) -> str | None:
        """By the longest known ending of a folded word; None if it is no such noun without an article.

        In the singular, a neuter noun counts as masculine.
        """
        trie, genders = self._lists[plural]
        endings = trie.prefixes(word[::-1] + WORD_START)
        return GENDERS[genders[trie[endings[-1]]]] if endings else None


@cache
def shipped_nouns() -> NounModel:
    return NounModel()
