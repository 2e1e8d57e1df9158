"""Counting a pruned trigram model, with absolute discounting."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._languages.ro.repair.spellings import STEPS_A_NAT
from crainic._languages.ro.repair.trigrams import BACK_OFF
from crainic.lexical._hashed import ByteTable, Hashes, extend
from crainic.training._ro.repair.corpus import Corpus, codes_of, run_hashes

_DISCOUNT = 0.8


def train_trigrams(
    corpus: Corpus, unigrams: NDArray[Any], matters: NDArray[np.bool_], least: tuple[tuple[float, float], ...]
) -> ByteTable:
    """`unigrams` and `matters` are by symbol.

    `least` has, for bigrams and for trigrams, the count that keeps one: if it has a symbol that
    matters, and if not.
    """
    codes, weights = codes_of(corpus.symbols)[corpus.tokens], corpus.token_weights()
    log_p = np.log(unigrams)[corpus.tokens]
    hashes, costs = [], []
    for length, (if_matters, otherwise) in enumerate(least, 2):
        starts = np.arange(len(codes) - length + 1)
        for offset in range(1, length):
            starts = starts[corpus.tokens[starts + offset] != 0]
        ends = starts + length - 1
        grams, first, gram_at, counts = _distinct(run_hashes(codes, length)[starts])
        histories, history_of = np.unique(run_hashes(codes, length - 1)[starts[first]], return_inverse=True)
        mass = np.bincount(gram_at, weights[starts])
        mattering = np.any(
            [matters[corpus.tokens[starts[first] + offset]] for offset in range(length)], axis=0
        )
        # The weight counts too, so that a lone n-gram of law or old fiction goes first.
        kept = np.minimum(counts, 2 * mass) >= np.where(mattering, if_matters, otherwise)
        shares = kept * mass * (1 - _DISCOUNT / counts) / np.bincount(history_of, mass)[history_of]
        left = 1 - np.bincount(history_of, shares)
        mixed = np.log(shares + left[history_of] * np.exp(log_p[ends[first]]))
        log_p[ends] = mixed[gram_at]
        backs_off = np.log(left) * STEPS_A_NAT < -0.5
        hashes += [grams[kept], extend(histories[backs_off], BACK_OFF)]
        costs += [-mixed[kept], -np.log(left[backs_off])]
    return ByteTable.build(np.concatenate(hashes), np.concatenate(costs) * STEPS_A_NAT)


def _distinct(hashes: Hashes) -> tuple[Hashes, NDArray[np.intp], NDArray[np.intp], NDArray[np.intp]]:
    """The distinct hashes, a place of each, the number of each hash, and their counts."""
    distinct, numbers, counts = np.unique(hashes, return_inverse=True, return_counts=True)
    places = np.empty(len(distinct), np.intp)
    places[numbers] = np.arange(len(hashes))
    return distinct, places, numbers, counts
