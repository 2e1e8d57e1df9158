"""Treebank sentences as the arrays that the tagger's net learns from."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from crainic._languages.ro.grammar.tagger_network import REACH
from crainic._languages.ro.grammar.word_features import Guesser, word_features
from crainic.training._ro.grammar.treebank import TaggedSentence, Treebank

EDGE = -1
"""The tag of the padding between sentences."""
_FOLDS = 20
_MOST_FEATURES = 28
_MOST_TAGS = 12
_RAREST_FEATURE = 3


@dataclass(frozen=True, slots=True)
class Examples:
    """A row for each token, with `REACH` rows of padding before each sentence."""

    features: NDArray[np.int32]
    seen_tags: NDArray[np.int32]
    seen_counts: NDArray[np.float32]
    tags: NDArray[np.int32]
    sentences: list[NDArray[np.int64]]
    """The rows of each sentence, with its padding."""


class Encoder:
    """The tags, features and word counts of a training set."""

    def __init__(self, treebank: Treebank, guessers: Sequence[Guesser]) -> None:
        self.guessers = guessers
        self.tags = sorted({tag for sentence in treebank for _, _, tag in sentence})
        self._tag_ids = {tag: at for at, tag in enumerate(self.tags)}
        self._named = cache(lambda form, first: word_features(form, first, guessers))
        uses = Counter(name for sentence in treebank for names in self._names(sentence) for name in names)
        self.features: Any = marisa_trie.Trie(
            name for name, count in uses.items() if count >= _RAREST_FEATURE
        )
        self.counts = self._count(treebank)

    def encode_training(self, treebank: Treebank) -> Examples:
        """Each sentence twice: as written, then as in a hasty message, in lower case and with no punctuation.

        A sentence's own fold is left out of the word counts, or the net would never meet an unknown word.
        """
        size = -(-len(treebank) // _FOLDS)
        folds = [self._count(treebank[start : start + size]) for start in range(0, len(treebank), size)]
        hasty = [[(f.lower(), lemma, tag) for f, lemma, tag in s if tag[0] != "Z"] or s for s in treebank]
        return self._encode(
            (s, folds[at // size]) for version in (treebank, hasty) for at, s in enumerate(version)
        )

    def encode(self, treebank: Treebank) -> Examples:
        nothing: dict[str, Counter[int]] = {}
        return self._encode((sentence, nothing) for sentence in treebank)

    def attributes(self) -> tuple[NDArray[np.float32], list[int]]:
        """A row for each tag with a column for each attribute value, and the MSD position of each column."""
        named = [_attribute_values(tag) for tag in self.tags]
        columns = sorted(set().union(*named))
        table = np.array([[column in own for column in columns] for own in named], np.float32)
        return table, [position for position, _ in columns]

    def _encode(self, sentences: Iterable[tuple[TaggedSentence, dict[str, Counter[int]]]]) -> Examples:
        blank = len(self.features)
        tags: list[int] = []
        features, seen, rows = [], [], []
        padding = [(0, 0)] * _MOST_TAGS
        for sentence, left_out in sentences:
            rows.append(np.arange(len(tags), len(tags) + REACH + len(sentence)))
            features += [[blank] * _MOST_FEATURES] * REACH
            seen += [padding] * REACH
            tags += [EDGE] * REACH
            for (form, _, tag), names in zip(sentence, self._names(sentence), strict=True):
                ids = [self.features.get(name, blank) for name in names]
                features.append((ids + [blank] * _MOST_FEATURES)[:_MOST_FEATURES])
                own = left_out.get(form.lower(), Counter())
                counts = [
                    (kind, n - own[kind]) for kind, n in self.counts.get(form.lower(), Counter()).items()
                ]
                seen.append((counts + padding)[:_MOST_TAGS])
                tags.append(self._tag_ids.get(tag, 0))
        pairs = np.array(seen, np.int32)
        return Examples(
            np.array(features, np.int32),
            pairs[..., 0],
            pairs[..., 1].astype(np.float32),
            np.array(tags, np.int32),
            rows,
        )

    def _names(self, sentence: TaggedSentence) -> list[list[str]]:
        first = next((at for at, (_, _, tag) in enumerate(sentence) if tag[0] != "Z"), 0)
        return [self._named(form, at == first) for at, (form, _, _) in enumerate(sentence)]

    def _count(self, treebank: Treebank) -> dict[str, Counter[int]]:
        counts: dict[str, Counter[int]] = defaultdict(Counter)
        for sentence in treebank:
            for form, _, tag in sentence:
                counts[form.lower()][self._tag_ids[tag]] += 1
        return counts


# Where each part of speech keeps gender, number, case and person, so that agreement can cross them.
_AGREEMENT = {
    "N": {2: "gender", 3: "number", 4: "case", 5: "definite"},
    "A": {3: "gender", 4: "number", 5: "case", 6: "definite"},
    "V": {4: "person", 5: "number", 6: "gender"},
    "P": {2: "person", 3: "gender", 4: "number", 5: "case"},
    "D": {2: "person", 3: "gender", 4: "number", 5: "case"},
    "T": {2: "gender", 3: "number", 4: "case"},
    "M": {2: "gender", 3: "number", 4: "case"},
}


def _attribute_values(tag: str) -> set[tuple[int, str]]:
    values = {(0, tag[0])}
    for position, value in enumerate(tag[1:], 1):
        if value != "-":
            values.add((position, tag[0] + value))
            if shared := _AGREEMENT.get(tag[0], {}).get(position):
                values.add((-1, shared + value))
    return values
