"""The stress patent's model: letter n-grams with word edges and a stress mark, under Katz back-off."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._core.storage import Model
from crainic._languages.ro.pronunciation.letter_rules import vowel_places

ORDER = 8
COST_UNIT = 1 / 16
"""N-grams are stored as bytes: minus the natural log of the probability, in these units."""
_UNSEEN_LETTER = 255 * COST_UNIT
# One byte a letter keeps the trie small.
_ASCII = str.maketrans("ăâîșț", "AQIST")


def marked(word: str, stress: int) -> str:
    return f"<{word[:stress]}'{word[stress:]}>".translate(_ASCII)


class StressNgrams:
    def __init__(
        self, trie: Any, costs: NDArray[np.uint8], back_off: Sequence[float], threshold: float
    ) -> None:
        """`back_off[n]` is the cost of falling from order n, the same for every history, as in the patent."""
        self.trie, self.costs, self.back_off, self.threshold = trie, costs, list(back_off), threshold

    @classmethod
    def load(cls, model: Model) -> "StressNgrams":
        settings = model.settings
        return cls(model.trie("ngrams"), model.array("ngrams"), settings["back_off"], settings["threshold"])

    def score(self, word: str, stress: int) -> float:
        """The log probability of the word with this letter stressed."""
        cost, falls = self.match(word, stress)
        return -cost - sum(count * price for count, price in zip(falls, self.back_off, strict=True))

    def match(self, word: str, stress: int) -> tuple[float, list[int]]:
        """The cost of the longest known n-grams, and how often each order had to back off."""
        text, find, costs = marked(word, stress), self.trie.get, self.costs.data
        cost, falls = 0.0, [0] * (ORDER + 1)
        for end in range(2, len(text) + 1):
            for order in range(min(end, ORDER), 0, -1):
                index = find(text[end - order : end])
                if index is not None:
                    cost += costs[index] * COST_UNIT
                    break
                falls[order] += 1
            else:
                cost += _UNSEEN_LETTER
        return cost, falls

    def place(self, word: str) -> tuple[int, bool]:
        """The likeliest stressed letter, and whether it leads by the confidence threshold."""
        ranked = sorted(((self.score(word, at), at) for at in vowel_places(word)), reverse=True)
        return ranked[0][1], len(ranked) == 1 or ranked[0][0] - ranked[1][0] >= self.threshold
