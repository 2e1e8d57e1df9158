"""Growing boosted trees with LightGBM, in the form that `Forest` reads."""

from typing import Any

import lightgbm
import numpy as np
from numpy.typing import NDArray

from crainic.prosody._tree import VALUES

_TREES, _DEPTH = 260, 7
_SETTINGS = {
    "objective": "binary",
    "learning_rate": 0.05,
    "max_depth": _DEPTH,
    "min_data_in_leaf": 60,
    "feature_fraction": 0.4,
    "lambda_l2": 10,
    "cat_smooth": 30,
    "cat_l2": 50,
    "use_missing": False,
    "num_threads": 1,
    "verbose": -1,
}


def grow_forest(
    features: NDArray[np.uint8], breaks: NDArray[np.bool_], categories: int
) -> dict[str, NDArray[Any]]:
    """The first so many features are `categories`."""
    data = lightgbm.Dataset(features, breaks, categorical_feature=list(range(categories)))
    trees = lightgbm.train(_SETTINGS, data, _TREES).dump_model()["tree_info"]
    shape = len(trees), 1 << _DEPTH
    asked, masks, leaves = np.zeros(shape, np.uint8), np.zeros(shape, np.uint64), np.zeros(shape, np.float32)

    def place(tree: int, at: int, node: dict[str, Any]) -> None:
        if at >= 1 << _DEPTH:
            leaves[tree, at - (1 << _DEPTH)] = node["leaf_value"]
            return
        if "threshold" in node:
            is_count, limit = node["decision_type"] == "<=", node["threshold"]
            left = range(int(limit) + 1) if is_count else map(int, str(limit).split("||"))
            asked[tree, at], masks[tree, at] = (
                node["split_feature"],
                (1 << VALUES) - 1 - sum(1 << n for n in left),
            )
        place(tree, 2 * at, node.get("left_child", node))
        place(tree, 2 * at + 1, node.get("right_child", node))

    for number, tree in enumerate(trees):
        place(number, 1, tree["tree_structure"])
    return {"asked": asked, "masks": masks.view(np.int64), "leaves": leaves}
