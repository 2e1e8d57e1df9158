"""The classification tree that rates each gap between two words, and the features that it asks about."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import marisa_trie

from crainic._core.storage import Model, damaged
from crainic._core.tables import Table
from crainic._core.translation import tr

FORMAT = 1
VALUES = 64
"""A feature is a number below this, so the values that take a node's second branch are one 64-bit mask."""
UNKNOWN = VALUES - 1
"""The habit of a word or a pair that is too rare to have one."""
CATEGORIES = 8
"""The first features are categories, and the rest are counts."""

_FARTHEST_VERB = 6
NO_HABITS = [(UNKNOWN, UNKNOWN, UNKNOWN)]


class GapWord(NamedTuple):
    """What the tree knows about a word."""

    text: str
    """In lower case."""
    kind: str
    """The name of its class."""
    syllables: int
    mark: str = ""
    """The punctuation after it."""


class Vocabulary:
    """What a language tells the tree of its words."""

    def __init__(self, classes: Sequence[str], finite: frozenset[str], cues: Table, chunks: Table) -> None:
        """`cues` names sets of words, and `chunks` has the classes that may follow a class in one chunk."""
        self.finite = finite
        self.class_numbers = {name: at for at, name in enumerate(classes)}
        self.cue_numbers = {word: at for at, (_, words) in enumerate(cues, 1) for word in words.split()}
        self._chunks = {(left, right) for left, rights in chunks for right in rights.split()}
        self.signature = " ".join([*classes, *(name for name, _ in cues)])
        """What the categories' numbers stand for; a tree fits only the vocabulary that it was grown with."""

    def same_chunk(self, left: GapWord, right: GapWord) -> bool:
        return (left.kind, right.kind) in self._chunks


class Stretch:
    """The words of a sentence. Gap `n` follows word `n`."""

    def __init__(
        self, tokens: Sequence[GapWord], sentence_syllables: int, habits: Any, vocabulary: Vocabulary
    ) -> None:
        self.tokens, self._sentence_syllables = tokens, min(sentence_syllables // 4, VALUES - 1)
        self._vocabulary = vocabulary
        numbers, cues = vocabulary.class_numbers, vocabulary.cue_numbers
        edge = len(numbers)
        self.kinds = [edge, edge, *(numbers[token.kind] for token in tokens), edge]
        self.cues = [
            cues.get(token.text) or cues.get(token.text.partition("-")[0], 0) for token in tokens
        ] + [0]
        self.syllables_before = [0, *accumulate(token.syllables for token in tokens)]
        # Where a verb stands on both sides, a gap may be the seam of two clauses.
        self._verb_behind = _verb_distances(tokens, vocabulary.finite)
        self.verb_ahead = _verb_distances(tokens[::-1], vocabulary.finite)[::-1]
        texts = [token.text for token in tokens]
        self._words = [(habits.get(text) or NO_HABITS)[0] for text in texts]
        pairs = [(habits.get(f"{left} {right}") or NO_HABITS)[0] for left, right in pairwise(texts)]
        self._pairs = NO_HABITS + pairs + NO_HABITS

    def features(self, gap: int, phrase_start: int) -> list[int]:
        """`phrase_start` is the first word after the last break."""
        before, most = self.syllables_before, VALUES - 1
        behind, ahead = before[gap + 1] - before[phrase_start], before[-1] - before[gap + 1]
        counts = gap + 1 - phrase_start, behind, len(self.tokens) - gap - 1, ahead
        closes, opens = self._words[gap][2], self._words[gap + 1][0]
        # The pairs that end at the gap, span it and start at it; a rare pair falls back on its nearer word.
        (_, tied_behind, pair_closes), (_, across, _), (pair_opens, tied_ahead, _) = self._pairs[
            gap : gap + 3
        ]
        pair_closes = closes if pair_closes == UNKNOWN else pair_closes
        pair_opens = opens if pair_opens == UNKNOWN else pair_opens
        return [
            *self.kinds[gap : gap + 5],
            *self.cues[gap : gap + 3],
            self._vocabulary.same_chunk(self.tokens[gap], self.tokens[gap + 1]),
            *(counts if behind <= most >= ahead else [min(count, most) for count in counts]),
            self._sentence_syllables,
            min(self.tokens[gap].syllables, most),
            self._verb_behind[gap],
            self.verb_ahead[gap + 1],
            *(closes, opens, pair_closes, pair_opens, across, tied_behind, tied_ahead),
            UNKNOWN if UNKNOWN in (pair_closes, pair_opens) else (pair_closes + pair_opens) // 2,
        ]


def _verb_distances(tokens: Sequence[GapWord], finite: frozenset[str]) -> list[int]:
    """How many words back the last finite verb is; one more than the farthest if there is none."""
    distances, distance = [], _FARTHEST_VERB + 1
    for token in tokens:
        distance = 0 if token.kind in finite else distance + (distance < _FARTHEST_VERB)
        distances.append(distance)
    return distances


def habits_of(model: Model, vocabulary: Vocabulary) -> Any:
    """How usual a break is before, inside and after each common word and pair of words."""
    if model.settings["vocabulary"] != vocabulary.signature:
        raise damaged(model.folder, tr("the word classes or cues have changed since it was trained"))
    return model.trie("habits", marisa_trie.RecordTrie("<BBB"))


class Tree:
    """A node's children lie side by side. A leaf has 0 for its first child."""

    def __init__(self, model: Model, vocabulary: Vocabulary) -> None:
        self.habits = habits_of(model, vocabulary)
        self._asked, self._masks, self._children, self._chances = (
            model.array(name).tolist() for name in ("asked", "masks", "children", "chances")
        )

    def chance(self, features: Sequence[int]) -> float:
        """How likely a break is, with the two kinds of error weighted by their costs."""
        node = 0
        while child := self._children[node]:
            node = child + (self._masks[node] >> features[self._asked[node]] & 1)
        return self._chances[node]
