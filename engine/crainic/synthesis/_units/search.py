"""Viterbi search for the half-phones with the least target and join cost."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from crainic._kernels import compiled
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._units.cache import Inventory
from crainic.synthesis._units.targets import Targets

_CANDIDATES = 60
_BEAM = 30
# With fewer examples of a diphone than this, all units of the half-phone compete.
_ENOUGH_EXAMPLES = 25
# A choice is settled when the search is this many half-phones past it, so sound starts before it ends.
_FIRST_LOOKAHEAD, _LOOKAHEAD = 4, 8
_FIRST_BATCH, _LARGEST_BATCH = 4, 96

Units = NDArray[np.intp]


def select_units(targets: Targets, inventory: Inventory, *, awaited: bool = True) -> Iterator[Units]:
    """The units for the targets, in order: at first only a few if their sound is `awaited`."""
    pace = (_FIRST_BATCH, _FIRST_LOOKAHEAD) if awaited else (_LARGEST_BATCH, _LOOKAHEAD)
    return (_compiled_search if compiled else plain_search)(targets, inventory, *pace)


def _compiled_search(targets: Targets, inventory: Inventory, batch: int, lookahead: int) -> Iterator[Units]:
    sizes = inventory.phone_set.count, _CANDIDATES, _BEAM, _ENOUGH_EXAMPLES
    search = compiled.Search(inventory.database, inventory.weights, targets, *sizes)
    left = len(targets.keys)
    while left:
        yield (units := search.settle(batch, lookahead))
        left, batch, lookahead = left - len(units), min(3 * batch, _LARGEST_BATCH), _LOOKAHEAD


def plain_search(
    targets: Targets, inventory: Inventory, batch: int = _FIRST_BATCH, lookahead: int = _FIRST_LOOKAHEAD
) -> Iterator[Units]:
    database, weights = inventory.database, inventory.weights
    join_weights = (weights.join * targets.join_weights).tolist()
    beam: Units = np.zeros(0, np.intp)
    scores: Floats = np.zeros(0, np.float32)
    history: list[tuple[Units, Units]] = []
    for step, key in enumerate(targets.keys.tolist()):
        successors = database.successors.take(beam)
        units, totals = _preselect(key, targets.queries[step], successors, inventory)
        origins = units
        if step:
            joins = database.starts.take(units, axis=0) @ database.ends.take(beam, axis=0).T
            np.sqrt(np.abs(joins, out=joins), out=joins)
            joins *= join_weights[step]
            joins += weights.mid_phone_join if step % 2 else weights.boundary_join
            joins[units[:, None] == successors] = 0
            joins += scores
            origins = joins.argmin(axis=1)
            totals += joins[np.arange(len(units)), origins]
        kept = totals.argsort()[:_BEAM]
        beam, scores = units[kept], totals[kept] - totals[kept[0]]
        history.append((beam, origins[kept]))
        if len(history) == batch + lookahead and step < len(targets.keys) - 1:
            ancestors = np.arange(len(beam))
            for _, back in reversed(history[batch:]):
                ancestors = back[ancestors]
            scores[ancestors != ancestors[0]] = np.inf
            yield _trace(history[:batch], ancestors[0])
            history, batch, lookahead = history[batch:], min(3 * batch, _LARGEST_BATCH), _LOOKAHEAD
    yield _trace(history, 0)


def _preselect(
    key: int, query: Floats, successors: NDArray[np.int32], inventory: Inventory
) -> tuple[Units, Floats]:
    """The units with the least target cost, and those that would continue a path without a join."""
    starts, weights, count = inventory.database.key_starts.data, inventory.weights, inventory.phone_set.count
    diphone, kind = key - key % count, key - key % count**2
    first, last = near_first, near_last = starts[diphone], starts[diphone + count]
    if last - first < _ENOUGH_EXAMPLES:
        first, last = starts[kind], starts[kind + count**2]
    costs = inventory.database.embeddings[first:last] @ query
    if near_last - near_first < last - first:
        costs[near_first - first : near_last - first] -= weights.near_phone
    costs[starts[key] - first : starts[key + 1] - first] -= weights.far_phone
    if len(costs) <= _CANDIDATES:
        return np.arange(first, last), costs
    ranks = costs.copy()
    ranks[successors[(successors >= first) & (successors < last)] - first] = -np.inf
    chosen = ranks.argpartition(_CANDIDATES)[:_CANDIDATES]
    return chosen + first, costs[chosen]


def _trace(history: list[tuple[Units, Units]], place: int) -> Units:
    path = []
    for units, back in reversed(history):
        path.append(units[place])
        place = back[place]
    return np.array(path[::-1])
