"""Growing a cost-weighted classification tree (CART) over small whole numbers."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic.prosody._tree import CATEGORIES, VALUES

FALSE_BREAK_COST = 4 / 3
"""Against 1 for a missed break."""
_SMALLEST_LEAF = 40
_LEAST_GAIN = 6
_PARENT_WEIGHT = 30
_RAREST_CATEGORY = 5


def grow_tree(features: NDArray[np.uint8], breaks: NDArray[np.bool_]) -> dict[str, NDArray[Any]]:
    """The arrays of a `Tree`. A node's chance is smoothed towards its parent's."""
    asked, masks, children, chances = [], [], [], []
    nodes = [(np.arange(len(breaks)), float(breaks.mean()))]
    for rows, prior in nodes:  # It grows as it is read.
        found = breaks[rows]
        weight = found.sum() + FALSE_BREAK_COST * (~found).sum()
        chances.append((found.sum() + _PARENT_WEIGHT * prior) / (weight + _PARENT_WEIGHT))
        gain, values, feature = max(
            (
                (*_best_split(features[rows, at], found, at < CATEGORIES), at)
                for at in range(features.shape[1])
            ),
            key=lambda split: split[0],
        )
        splits = gain >= _LEAST_GAIN
        asked.append(feature)
        masks.append(sum(1 << int(value) for value in values))
        children.append(len(nodes) if splits else 0)
        if splits:
            second = np.isin(features[rows, feature], values)
            nodes += (rows[~second], chances[-1]), (rows[second], chances[-1])
    return {
        "asked": np.array(asked, np.uint8),
        "masks": np.array(masks, np.uint64),
        "children": np.array(children, np.int32),
        "chances": np.array(chances, np.float32),
    }


def _best_split(
    column: NDArray[np.uint8], breaks: NDArray[np.bool_], is_category: bool
) -> tuple[float, NDArray[Any]]:
    """The fall in weighted entropy, and the values that take the second branch."""
    sizes = np.bincount(column, minlength=VALUES)
    hits = np.bincount(column[breaks], minlength=VALUES)
    # With two classes, the best subset of categories is a prefix of their order by rate (Breiman).
    rates = (hits + _RAREST_CATEGORY * breaks.mean()) / (sizes + _RAREST_CATEGORY)
    order = np.argsort(rates, kind="stable") if is_category else np.arange(VALUES)
    size, hit = sizes[order].cumsum(), hits[order].cumsum()
    gains = _entropy(hit[-1], size[-1]) - _entropy(hit, size) - _entropy(hit[-1] - hit, size[-1] - size)
    gains[np.minimum(size, size[-1] - size) < _SMALLEST_LEAF] = 0
    best = int(gains.argmax())
    return float(gains[best]), order[best + 1 :]


def _entropy(hits: NDArray[Any], size: NDArray[Any]) -> NDArray[Any]:
    misses = FALSE_BREAK_COST * (size - hits)
    return _x_log_x(hits + misses) - _x_log_x(hits) - _x_log_x(misses)


def _x_log_x(values: NDArray[Any]) -> NDArray[Any]:
    return values * np.log(np.maximum(values, 1))
