"""Estimates the stress patent's n-grams: Good-Turing discounts, and back-off tuned on held-out words."""

from collections import Counter
from collections.abc import Sequence

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from crainic._languages.ro.pronunciation.letter_rules import vowel_places
from crainic._languages.ro.pronunciation.stress_ngrams import COST_UNIT, ORDER, StressNgrams, marked

_RELIABLE_COUNT = 5
# An n-gram is kept if it saves this many nats over its shorter form, summed over its occurrences.
_LEAST_GAIN = 2.5
_PRICES = np.arange(0, 3.01, 0.25)
_DOUBTFUL_SHARE = 0.005


def train_ngrams(words: Sequence[tuple[str, int]], held_out: Sequence[tuple[str, int]]) -> StressNgrams:
    """Both lists hold (word, place of the stressed letter)."""
    costs = _estimate([marked(*each) for each in words])
    trie = marisa_trie.Trie(costs)
    table = np.zeros(len(trie), np.uint8)
    table[[trie[gram] for gram in costs]] = np.minimum(np.round(np.array([*costs.values()]) / COST_UNIT), 255)
    model = StressNgrams(trie, table, [0.0] * (ORDER + 1), 0.0)
    _tune(model, held_out)
    return model


def _estimate(texts: list[str]) -> dict[str, float]:
    codes = np.frombuffer("".join(texts).encode("ascii"), np.uint8).astype(np.uint64)
    lengths = np.array([len(text) for text in texts])
    depth = np.arange(len(codes)) - np.repeat(lengths.cumsum() - lengths, lengths)
    kept: dict[str, float] = {}
    grams = np.zeros(len(codes), np.uint64)
    # At each letter, the cost under the longest n-gram kept so far.
    current = np.full(len(codes), np.inf)
    for order in range(1, ORDER + 1):
        # Eight ASCII letters fit one integer; the oldest letter is the highest byte.
        grams |= np.roll(codes, order - 1) << np.uint64(8 * (order - 1))
        inside = np.flatnonzero(depth >= order - 1)
        unique, first, inverse, counts = np.unique(grams[inside], True, True, True)
        histories = np.unique(unique >> np.uint64(8), return_inverse=True)[1]
        cost = -np.log(_discounted(counts) / np.bincount(histories, counts)[histories])
        keep = counts * np.abs(current[inside[first]] - cost) >= _LEAST_GAIN
        current[inside] = np.where(keep[inverse], cost[inverse], current[inside])
        for gram, value in zip(unique[keep].tolist(), cost[keep].tolist(), strict=True):
            kept[gram.to_bytes(order, "big").decode("ascii")] = value
    return kept


def _discounted(counts: NDArray[np.intp]) -> NDArray[np.float64]:
    """Katz's discounts. Where the counts of counts are too few to give a sound one, the count stands."""
    seen = Counter(counts.tolist())
    ratios = np.ones(_RELIABLE_COUNT + 2)
    common = (_RELIABLE_COUNT + 1) * seen[_RELIABLE_COUNT + 1] / max(seen[1], 1)
    for count in range(1, _RELIABLE_COUNT + 1):
        if seen[count] and common < 1:
            ratio = ((count + 1) * seen[count + 1] / seen[count] / count - common) / (1 - common)
            ratios[count] = ratio if 0 < ratio < 1 else 1
    return counts * ratios[np.minimum(counts, _RELIABLE_COUNT + 1)]


def _tune(model: StressNgrams, words: Sequence[tuple[str, int]]) -> None:
    """Choose each order's weight in turn for the fewest errors, then the confidence threshold."""
    width = max(2, *(len(vowel_places(word)) for word, _ in words))
    costs, falls = np.full((len(words), width), np.inf), np.zeros((len(words), width, ORDER + 1))
    for row, (word, _) in enumerate(words):
        for column, at in enumerate(vowel_places(word)):
            costs[row, column], falls[row, column] = model.match(word, at)
    gold = np.array([vowel_places(word).index(stress) for word, stress in words])
    prices = np.zeros(ORDER + 1)
    for order in [*range(2, ORDER + 1)] * 3:
        right = []
        for price in _PRICES:
            prices[order] = price
            right.append(((costs + falls @ prices).argmin(axis=1) == gold).sum())
        prices[order] = _PRICES[np.argmax(right)]
    best = np.sort(costs + falls @ prices, axis=1)
    model.back_off = prices.tolist()
    model.threshold = round(float(np.sort(best[:, 1] - best[:, 0])[int(len(words) * _DOUBTFUL_SHARE)]), 3)
