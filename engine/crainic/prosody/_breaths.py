"""Where to breathe in a phrase that the tree has left too long."""

import math
from collections.abc import Iterator, Mapping

from crainic.prosody._tree import Stretch

# Lengths are in syllables, and costs in nats, as the logarithm of a gap's chance is.
SHORTEST_PHRASE, LONGEST_PHRASE = 4, 24
_ONE_BREATH = 16
_FEW_WORDS = 9
"""A phrase of so few words sounds chopped if it is cut before it has to be."""
_EASY = range(7, 14)
_STRAIN = 0.1
"""The cost of a length outside the easy range, for each squared syllable."""
_OUT_OF_BOUNDS = 20.0
# Readers breathe where a clause opens, comma or not, and seldom between a word and its complement.
_CLAUSE_OPENERS = frozenset({"coordinator", "subordinator", "relative"})
_VERBS = frozenset({"verb", "imperative", "participle", "gerund", "infinitive"})
_NOUNS = frozenset({"noun", "definite", "genitive"})
_NEAR_VERB = 5
_RANGE = ["numeral", "coordinator", "numeral"]
_BEFORE_CLAUSE, _AFTER_HEAD, _INSIDE_RANGE = -1.8, 1.0, 4.0
_LEAST_COST = 0.5


def find_breaths(stretch: Stretch, chances: Mapping[int, float], start: int, end: int) -> Iterator[int]:
    """The cheapest set of gaps among the words from `start` to `end`. A gap with no chance is never taken."""
    before = stretch.syllables_before
    if before[end] - before[start] <= (LONGEST_PHRASE if end - start <= _FEW_WORDS else _ONE_BREATH):
        return
    # Each place is a word that may open a piece, with the cost of the best way there and the place before it.
    places = [(start, 0.0, 0)]
    for word in (*(gap + 1 for gap in range(start, end - 1) if chances[gap]), end):
        best, origin = math.inf, 0
        for at in reversed(range(len(places))):
            opening, cost, _ = places[at]
            length = before[word] - before[opening]
            cost += _LENGTH_COSTS[length] if length <= LONGEST_PHRASE else _length_cost(length)
            if cost < best:
                best, origin = cost, at
            if length > LONGEST_PHRASE:
                break
        places.append(
            (word, best + (_gap_cost(stretch, word - 1, chances[word - 1]) if word < end else 0), origin)
        )
    at = places[-1][2]
    while at:
        word, _, at = places[at]
        yield word - 1


def _gap_cost(stretch: Stretch, gap: int, chance: float) -> float:
    cost = -math.log(chance)
    left, right, *later = (token.kind for token in stretch.tokens[gap : gap + 3])
    if [left, right, *later] == _RANGE:
        cost += _INSIDE_RANGE
    elif right in _CLAUSE_OPENERS and stretch.verb_ahead[gap + 1] <= _NEAR_VERB:
        # In "știe când pleacă", the clause is the object.
        cost += 0 if left in _VERBS and right == "relative" else _BEFORE_CLAUSE
    elif left in _VERBS or (left in _NOUNS and right == "participle"):
        cost += _AFTER_HEAD
    return max(cost, _LEAST_COST)


def _length_cost(length: int) -> float:
    strain = _STRAIN * max(_EASY[0] - length, length - _EASY[-1], 0) ** 2
    return strain if SHORTEST_PHRASE <= length <= LONGEST_PHRASE else strain + _OUT_OF_BOUNDS


_LENGTH_COSTS = [_length_cost(length) for length in range(LONGEST_PHRASE + 1)]
