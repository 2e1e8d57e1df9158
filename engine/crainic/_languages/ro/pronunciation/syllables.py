"""Syllables: the DOOM II rules on phones, and a labeller with numbered onset, nucleus and coda tags."""

from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from crainic._core.patterns import lazy
from crainic._core.storage import SHIPPED, Model
from crainic._core.tables import table_beside
from crainic._languages.ro.phones import GLIDES, VOWELS
from crainic._languages.ro.pronunciation.letter_rules import (
    SHAPES,
    VOWEL_LETTERS,
    Sounds,
    nuclei_by_rule,
    sounds_by_rule,
)
from crainic.lexical._labeller import FORBIDDEN, Labeller, Sample

FORMAT = 1
NUCLEUS = "N"
_VOWELS, _GLIDES = frozenset(VOWELS), frozenset(GLIDES)
_CODA_SIZES = {
    tuple(cluster.replace("-", " ").split()): len(cluster.partition("-")[0].split())
    for (cluster,) in table_beside(__file__, "clusters")
}
_WELL_FORMED = lazy("(?:O*NC*)+")
_VOWEL_RUN = lazy("[aeiouăâîy]+")
# Within a syllable, the most open vowel is the nucleus.
_OPENNESS = dict(zip("aăâîoeuiy", (4, 4, 4, 4, 3, 2, 1, 1, 1), strict=True))


class Division(NamedTuple):
    """A word's syllables, as places of letters."""

    starts: list[int]
    nuclei: list[int]


def has_vowel(sound: tuple[str, ...]) -> bool:
    return not _VOWELS.isdisjoint(sound)


def divide_by_rule(word: str, stress: int | None = None) -> Division:
    nuclei = nuclei_by_rule(word, stress)
    return Division(starts_by_rule(sounds_by_rule(word, set(nuclei))), nuclei)


def starts_by_rule(sounds: Sounds) -> list[int]:
    """The letter at which each syllable starts."""
    nuclei = [at for at, sound in enumerate(sounds) if has_vowel(sound)]
    return [0, *(_boundary(sounds, left, right) for left, right in pairwise(nuclei))]


def _boundary(sounds: Sounds, left: int, right: int) -> int:
    between = [at for at in range(left + 1, right) if sounds[at]]
    # A whispered i closes its syllable: "câți-va".
    closed = max((at for at in between if sounds[at] == ("ʲ",)), default=left)
    between = [at for at in between if at > closed]
    consonants = [at for at in between if sounds[at][0] not in _GLIDES]
    if closed > left or not consonants:
        return between[0] if between else right
    cluster = tuple(sounds[at][0] for at in consonants)
    return consonants[_CODA_SIZES.get(cluster, min(len(cluster) - 1, 1))]


def division_of(syllables: Sequence[str], stress: int | None) -> Division:
    """The division that a dictionary means by these syllables. One with no vowel letter has no nucleus."""
    starts, nuclei, start = [], [], 0
    for syllable in syllables:
        starts.append(start)
        if stress is not None and start <= stress < start + len(syllable):
            nuclei.append(stress)
        elif run := _VOWEL_RUN.search(syllable):
            nuclei.append(start + run.start() + _nucleus_of(run[0]))
        start += len(syllable)
    return Division(starts, nuclei)


def _nucleus_of(vowels: str) -> int:
    if vowels.startswith("iu"):
        return 1 + _nucleus_of(vowels[1:])
    return max(range(len(vowels)), key=lambda at: _OPENNESS[vowels[at]])


def sample_of(word: str, stress: int, source: str = "") -> Sample:
    """A training word with a `source` has its own weights for what only that source does."""
    shape = word.translate(SHAPES)
    return Sample(word, (source,), (f"{shape[:stress]}V{shape[stress + 1 :]}",))


class Syllabifier:
    """Divides words whose stressed vowel is known: it tells "pomi" from "dormi" and "copia" from "baia"."""

    def __init__(self, labeller: Labeller) -> None:
        self._labeller = labeller
        self._nucleus = labeller.labels.index(NUCLEUS)

    def divide(self, words: Sequence[tuple[str, int]]) -> list[Division]:
        """The syllables of each (folded word, place of its stressed vowel)."""
        stressed, rows = [], 0
        for word, stress in words:
            stressed.append(rows + stress)
            rows += len(word)
        bias = np.zeros((rows, len(self._labeller.labels)), np.float32)
        bias[stressed, self._nucleus] = -FORBIDDEN
        labelled = self._labeller.label([sample_of(*each) for each in words], bias)
        return [_decode(*each, labels) for each, labels in zip(words, labelled, strict=True)]


def _decode(word: str, stress: int, labels: list[str]) -> Division:
    division = _division_of_labels("".join(labels))
    # A string unlike any word, such as nine consonants in a row, can force the labeller off its paths.
    if (
        division
        and stress in division.nuclei
        and VOWEL_LETTERS.issuperset([word[at] for at in division.nuclei])
    ):
        return division
    return divide_by_rule(word, stress)


@lru_cache(maxsize=4096)
def _division_of_labels(labels: str) -> Division | None:
    roles = "".join(filter(str.isalpha, labels))
    if not _WELL_FORMED.fullmatch(roles):
        return None
    starts = [0, *(at for at in range(1, len(roles)) if roles[at] != "C" and roles[at - 1] != "O")]
    return Division(starts, [at for at, role in enumerate(roles) if role == NUCLEUS])


@cache
def shipped_syllabifier() -> Syllabifier:
    return Syllabifier(Labeller.load(Model(SHIPPED / "syllables", FORMAT)))
