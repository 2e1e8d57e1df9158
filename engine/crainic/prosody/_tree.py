"""The classification tree that rates each gap between two words, and the features that it asks about."""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate, pairwise
from pathlib import Path
from typing import Any, NamedTuple

import marisa_trie

from crainic._storage import SHIPPED, Model, damaged
from crainic._tables import read_table
from crainic.prosody._classes import CLASSES, FINITE

FORMAT = 1
VALUES = 64
"""A feature is a number below this, so the values that take a node's second branch are one 64-bit mask."""
UNKNOWN = VALUES - 1
"""The habit of a word or a pair that is too rare to have one."""
CATEGORIES = 8
"""The first features are categories, and the rest are counts."""

_HERE = Path(__file__).parent
_NUMBERS = {kind.name: at for at, kind in enumerate(CLASSES)}
_EDGE = len(CLASSES)
_CUE_ROWS = read_table(_HERE / "break_cues.tsv")
_CUES = {word: at for at, (_, words) in enumerate(_CUE_ROWS, 1) for word in words.split()}
_CHUNKS = {(left, right) for left, rights in read_table(_HERE / "chunks.tsv") for right in rights.split()}
_FARTHEST_VERB = 6
_NO_HABITS = [(UNKNOWN, UNKNOWN, UNKNOWN)]
VOCABULARY = " ".join([*_NUMBERS, *(name for name, _ in _CUE_ROWS)])
"""What the categories' numbers stand for; a tree fits only the vocabulary that it was grown with."""


class Token(NamedTuple):
    """What the tree knows about a word."""

    text: str
    """In lower case."""
    kind: str
    """The name of its `WordClass`."""
    syllables: int


def same_chunk(left: Token, right: Token) -> bool:
    return (left.kind, right.kind) in _CHUNKS


class Stretch:
    """The words between two punctuation marks. Gap `n` follows word `n`."""

    def __init__(self, tokens: Sequence[Token], sentence_syllables: int, habits: Any) -> None:
        self.tokens, self._sentence_syllables = tokens, min(sentence_syllables // 4, VALUES - 1)
        self._kinds = [_EDGE, _EDGE, *(_NUMBERS[token.kind] for token in tokens), _EDGE]
        self._cues = [
            _CUES.get(token.text) or _CUES.get(token.text.partition("-")[0], 0) for token in tokens
        ] + [0]
        self.syllables_before = [0, *accumulate(token.syllables for token in tokens)]
        # Where a verb stands on both sides, a gap may be the seam of two clauses.
        self._verb_behind = _verb_distances(tokens)
        self.verb_ahead = _verb_distances(tokens[::-1])[::-1]
        texts = [token.text for token in tokens]
        self._words = [(habits.get(text) or _NO_HABITS)[0] for text in texts]
        pairs = [(habits.get(f"{left} {right}") or _NO_HABITS)[0] for left, right in pairwise(texts)]
        self._pairs = _NO_HABITS + pairs + _NO_HABITS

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
            *self._kinds[gap : gap + 5],
            *self._cues[gap : gap + 3],
            same_chunk(self.tokens[gap], self.tokens[gap + 1]),
            *(counts if behind <= most >= ahead else [min(count, most) for count in counts]),
            self._sentence_syllables,
            min(self.tokens[gap].syllables, most),
            self._verb_behind[gap],
            self.verb_ahead[gap + 1],
            *(closes, opens, pair_closes, pair_opens, across, tied_behind, tied_ahead),
            UNKNOWN if UNKNOWN in (pair_closes, pair_opens) else (pair_closes + pair_opens) // 2,
        ]


def _verb_distances(tokens: Sequence[Token]) -> list[int]:
    """How many words back the last finite verb is; one more than the farthest if there is none."""
    distances, distance = [], _FARTHEST_VERB + 1
    for token in tokens:
        distance = 0 if token.kind in FINITE else distance + (distance < _FARTHEST_VERB)
        distances.append(distance)
    return distances


class Tree:
    """A node's children lie side by side. A leaf has 0 for its first child."""

    def __init__(self, model: Model) -> None:
        if model.settings["vocabulary"] != VOCABULARY:
            raise damaged(model.folder, "the word classes or cues have changed since it was trained")
        self._asked, self._masks, self._children, self._chances = (
            model.array(name).tolist() for name in ("asked", "masks", "children", "chances")
        )
        self.habits = model.trie("habits", marisa_trie.RecordTrie("<BBB"))
        """How usual punctuation is before, inside and after each common word and pair of words."""

    def chance(self, features: Sequence[int]) -> float:
        """How likely a break is, with the two kinds of error weighted by their costs."""
        node = 0
        while child := self._children[node]:
            node = child + (self._masks[node] >> features[self._asked[node]] & 1)
        return self._chances[node]


@cache
def shipped_tree() -> Tree:
    return Tree(Model(SHIPPED / "breaks", FORMAT))
