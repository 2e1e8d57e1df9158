"""Sentences that people really typed, and how each is rightly read.

The repository has their places in `informal/` and our edits to them, but not their text.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from difflib import SequenceMatcher
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from crainic._core.folding import standard_lower, without_diacritics
from crainic._core.tables import table_beside
from crainic.training._common.data import read_lines
from crainic.training._common.figures import Figure, share

_WORD = re.compile(r"\w+(?:[-']\w+)*")
_EDIT = re.compile(r"(\d+)(?:-(\d+)=)?(.*)")
_CHOICE = re.compile(r"\((.*?)\)")


class Labelled(NamedTuple):
    typed: str
    readings: list[list[str]]
    """The words of each right reading."""


def words_of(text: str) -> list[str]:
    return _WORD.findall(standard_lower(text))


def drawn_lines(data: Path) -> Iterator[str]:
    """The lines that hold a labelled sentence."""
    return (_lines(data, row[1])[int(row[2]) - 1] for row in table_beside(__file__, "informal"))


def labelled(data: Path, half: str) -> Iterator[Labelled]:
    """`half` is `dev` or `test`."""
    for own, name, line, start, end, *edits in table_beside(__file__, "informal"):
        if own == half:
            typed = _lines(data, name)[int(line) - 1][int(start) : int(end)]
            yield Labelled(typed, readings_of(typed, edits))


def readings_of(typed: str, edits: Sequence[str]) -> list[list[str]]:
    right = " ".join(words_of(typed))
    for edit in filter(None, map(_EDIT.fullmatch, reversed(edits))):
        start = int(edit[1])
        right = right[:start] + edit[3].replace("_", " ") + right[int(edit[2] or start + 1) :]
    choices = [part.split("|") for part in _CHOICE.split(right)]
    return ["".join(parts).split() for parts in product(*choices)]


def score(name: str, sentences: Sequence[Labelled], read: Callable[[str], str]) -> list[Figure]:
    wrong, missed, harmed, mismarked = [], [], [], []
    for typed, readings in sentences:
        said = words_of(read(typed))
        right = max(readings, key=lambda each: (each == said, len(_shared(each, said))))
        wrong.append(right != said)
        heard = _shared(right, said)
        with_its_letters = _shared(*([without_diacritics(word) for word in each] for each in (right, said)))
        missed += [at not in heard for at in range(len(right))]
        for at in _shared(right, words_of(typed)):
            harmed.append(at not in heard and at not in with_its_letters)
            mismarked.append(at not in heard and at in with_its_letters)
    return [
        share(f"{name}, sentences with a fault", wrong, unit="sentences"),
        share(f"{name}, wrong words", missed),
        share(f"{name}, correct words given other letters", harmed),
        share(f"{name}, correct words given a wrong mark", mismarked),
    ]


def _shared(words: Sequence[str], others: Sequence[str]) -> set[int]:
    """The places of the words that the others have too, in the same order."""
    blocks = SequenceMatcher(None, words, others, autojunk=False).get_matching_blocks()
    return {at for start, _, size in blocks for at in range(start, start + size)}


@cache
def _lines(data: Path, name: str) -> list[str]:
    return list(read_lines(data / f"informal/{name}.txt.xz"))
