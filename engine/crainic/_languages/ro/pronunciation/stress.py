"""Which vowel of a word is stressed: a tag-aware labeller, helped by letter n-grams where it is unsure."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

import marisa_trie

from crainic._core.storage import SHIPPED, Model
from crainic._languages.ro.pronunciation.letter_rules import SHAPES
from crainic._languages.ro.pronunciation.stress_ngrams import StressNgrams
from crainic.lexical._labeller import Labeller, Sample

FORMAT = 1
AFTER, BEFORE, STRESSED = "APS", "BPS", "PS"
"""The labels, in the order in which the labeller keeps them."""
PRESENT, PAST = "Vp", "Vs"
"""Verb forms that are spelled alike differ in these: "cântă", "dormi". The infinitive goes with the past."""
NAME = "Np"
"""Names have their own habits: "Síria" and "Scóția", but "berăría"."""
_CLASSES = (
    (PAST, re.compile("Vm(n|is3s)")),
    (PRESENT, re.compile("Vm([is]p|m)")),
    (NAME, re.compile("Np")),
    ("A", re.compile("Vmp")),
)
EXCEPTION_RECORD = "<B"
_RIVALS = 3


@lru_cache(maxsize=1024)
def stress_class(tag: str) -> str:
    """As much of an MSD as bears on stress: N, A, R, V, `PRESENT`, `PAST`, `NAME` or nothing.

    A participle counts as an adjective.
    """
    coarse = tag[:1] if tag.startswith(("N", "A", "R", "V")) else ""
    return next((name for name, pattern in _CLASSES if pattern.match(tag)), coarse)


def exception_key(word: str, kind: str) -> str:
    return f"{word} {kind}"


def sample_of(word: str, kind: str) -> Sample:
    """The word with two tracks: its shape in consonants and vowels, and how many vowel groups follow."""
    return Sample(word, (kind[:1], kind), *_tracks(word.translate(SHAPES)))


@lru_cache(maxsize=4096)
def _tracks(shape: str) -> tuple[tuple[str, str], tuple[int, ...]]:
    following, groups, inside = "", 0, False
    for letter in reversed(shape):
        groups += inside and letter != "v"
        inside = letter == "v"
        following = "0123456"[min(groups, 6)] + following
    return (shape, following), tuple(at for at, letter in enumerate(shape) if letter == "v")


class StressModel:
    def __init__(self, labeller: Labeller, ngrams: StressNgrams | None, weight: float, margin: float) -> None:
        """The n-grams count by `weight`, among vowels that the labeller puts within `margin` of its best."""
        self.labeller, self.ngrams, self.weight, self.margin = labeller, ngrams, weight, margin
        self.exceptions: Any = marisa_trie.RecordTrie(EXCEPTION_RECORD, [])
        """The place of the stress by `exception_key`, for training words that the models still get wrong."""
        self._pairs = [] if labeller.transitions is None else labeller.transitions.tolist()

    @classmethod
    def load(cls, model: Model) -> "StressModel":
        settings = model.settings
        loaded = cls(Labeller.load(model), StressNgrams.load(model), settings["weight"], settings["margin"])
        loaded.exceptions = model.trie("exceptions", marisa_trie.RecordTrie(EXCEPTION_RECORD))
        return loaded

    def place(self, words: Sequence[tuple[str, str]]) -> list[int]:
        """The place of the stressed letter of each (folded word with a vowel, stress class)."""
        return [
            listed[0][0]
            if (listed := self.exceptions.get(exception_key(word, kind)))
            else self.choose(word, ranked)
            for (word, kind), ranked in zip(words, self.rank(words), strict=True)
        ]

    def choose(self, word: str, ranked: list[tuple[float, int]]) -> int:
        close = [(score, at) for score, at in ranked[:_RIVALS] if ranked[0][0] - score < self.margin]
        if len(close) < 2 or self.ngrams is None:
            return ranked[0][1]
        return max((score + self.weight * self.ngrams.score(word, at), at) for score, at in close)[1]

    def rank(self, words: Sequence[tuple[str, str]]) -> list[list[tuple[float, int]]]:
        """The labeller's (score, place) for every vowel of each word, best first."""
        if not words:
            return []
        samples = [sample_of(*each) for each in words]
        rows = iter(self.labeller.score(self.labeller.features.encode(samples)).tolist())
        # A path is fixed by its one stressed vowel, so running sums score them all, without Viterbi.
        rankings = []
        for sample in samples:
            passed, scored, places = 0.0, [], sample.places or ()
            for count, at in enumerate(places):
                after, before, stressed = next(rows)
                scored.append((passed + stressed - after + self._links(count, len(places) - 1 - count), at))
                passed += before - after
            rankings.append(sorted(scored, reverse=True))
        return rankings

    def _links(self, leading: int, trailing: int) -> float:
        """What the pairs of neighbouring labels add to a path with so many vowels around the stress."""
        after, before, stressed, edge = self._pairs
        head = edge[1] + (leading - 1) * before[1] + before[2] if leading else edge[2]
        return head + (stressed[0] + (trailing - 1) * after[0] + after[3] if trailing else stressed[3])


@cache
def shipped_stress() -> StressModel:
    return StressModel.load(Model(SHIPPED / "stress", FORMAT))
