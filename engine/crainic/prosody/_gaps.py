"""What the trees of pauses ask about a gap: its words, and the punctuation that is or should be near."""

import math
from itertools import pairwise
from typing import Any, NamedTuple

from crainic.prosody._tree import CATEGORIES, NO_HABITS, VALUES, Stretch, Tree

PAUSE_CATEGORIES = CATEGORIES + 7
_MARKS = {"": 1, ",": 2, "—": 3, ";": 4, ":": 5}
_NONE, _SUPPOSED, _FINAL = 0, 1, 6
_STEPS_A_NAT = 5
_UNTHINKABLE, _SUPPOSED_ABOVE = 0.008, 0.5
_RIVALS = 3  # Gaps on each side.


class Gap(NamedTuple):
    punctuated: float
    """The chance that a writer would put a mark here."""
    features: list[int]
    """Empty where a pause is out of the question, which saves most of the time."""


def describe_gaps(stretch: Stretch, writers: Tree, habits: Any) -> list[Gap]:
    """Where a writer would have put a mark, one is supposed. `habits` are the reader's."""
    tokens, before = stretch.tokens, stretch.syllables_before
    rows, chances, start = [], [], 0
    # Each edge is the first word after a mark.
    supposed, typed, marks = [0], [0], {0: _FINAL, len(tokens): _FINAL}
    for gap, token in enumerate(tokens[:-1]):
        rows.append(stretch.features(gap, start))
        chances.append(writers.chance(rows[-1]))
        if token.mark or chances[-1] > _SUPPOSED_ABOVE:
            start, marks[gap + 1] = gap + 1, _MARKS.get(token.mark, _FINAL)
            supposed.append(start)
            typed += [start] * bool(token.mark)
    texts = [token.text for token in tokens]
    words = [(habits.get(text) or NO_HABITS)[0] for text in texts]
    pairs = [(habits.get(f"{left} {right}") or NO_HABITS)[0] for left, right in pairwise(texts)]
    pairs = NO_HABITS + pairs + NO_HABITS
    levels = [max(round(VALUES - 1 + _STEPS_A_NAT * math.log(chance + 1e-9)), 0) for chance in chances]
    gaps = []
    around = zip(_neighbours(supposed, len(tokens)), _neighbours(typed, len(tokens)), strict=True)
    for gap, (row, chance, (edges, typed_edges)) in enumerate(zip(rows, chances, around, strict=True)):
        if chance < _UNTHINKABLE and not tokens[gap].mark:
            gaps.append(Gap(chance, []))
            continue
        here, (far_back, back, ahead, far_ahead) = before[gap + 1], edges
        behind, to_go = here - before[typed_edges[1]], before[typed_edges[2]] - here
        counts = (
            here - before[back],
            before[ahead] - here,
            before[back] - before[far_back],
            before[far_ahead] - before[ahead],
            min(here - before[back], before[ahead] - here),
            behind,
            to_go,
            behind + to_go,
            min(behind, to_go),
            here,
            before[-1] - here,
            len(typed) - 1,
            tokens[gap + 1].syllables,
            levels[gap],
            max(levels[max(gap - _RIVALS, 0) : gap], default=0),
            max(levels[gap + 1 : gap + 1 + _RIVALS], default=0),
            levels[back - 1] if back else VALUES,
            levels[ahead - 1] if ahead < len(tokens) else VALUES,
        )
        features = [
            *(marks.get(edge, _NONE) for edge in (gap + 1, back, ahead)),
            *(stretch.kinds[back + 2], stretch.cues[back], stretch.kinds[ahead + 2], stretch.cues[ahead]),
            *row,
            *(count if count < VALUES else VALUES - 1 for count in counts),
            *(words[gap][2], words[gap + 1][0], pairs[gap][2], pairs[gap + 1][1], pairs[gap + 2][0]),
        ]
        gaps.append(Gap(chance, features))
    return gaps


def _neighbours(edges: list[int], words: int) -> list[tuple[int, int, int, int]]:
    """For each gap, the two edges before it and the two after it."""
    padded, found, at = [0, *edges, words, words], [], 1
    for word in range(1, words):
        at += padded[at + 1] < word
        ahead = at + 1 + (padded[at + 1] == word)
        found.append((padded[at - 1], padded[at], padded[ahead], padded[ahead + 1]))
    return found
