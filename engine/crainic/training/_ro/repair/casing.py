"""Capital letters: a trigram model of cased words, and each word's odds of a capital."""

import math
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._core.storage import save_model
from crainic._languages.ro.repair import restore_diacritics
from crainic._languages.ro.repair.casing import EVEN_ODDS, FORMAT, in_case
from crainic._languages.ro.repair.pieces import Case, is_word
from crainic.lexical._hashed import ByteTable
from crainic.training._common.figures import Figure
from crainic.training._ro.repair.corpus import Corpus, read_corpus, treebank_sentences, word_hashes
from crainic.training._ro.repair.scoring import right, stripped, word_pairs
from crainic.training._ro.repair.trigrams import train_trigrams
from crainic.training._ro.repair.word_lists import WordLists, read_lists

_CASES = len(Case)
# Pseudo-counts of the three cases, by what the lists say of a word.
_NAME, _WORD, _UNLISTED = (0.03, 0.9, 0.07), (1.5, 0.004, 0.0005), (0.15, 0.15, 0.03)
_NEVER = 10**9


def train(data: Path, out: Path) -> None:
    lists = read_lists(data)
    train_on(read_corpus(data, lists), lists, out / "casing")


def train_on(corpus: Corpus, lists: WordLists, folder: Path) -> None:
    words = np.array([is_word(symbol) for symbol in corpus.symbols])
    abbreviations = _abbreviations(corpus, words)
    # Headings in capitals, or with a capital on every word, tell nothing about their words.
    capitals = np.add.reduceat((corpus.cases > 0).astype(np.int32), corpus.starts())
    corpus = corpus.select(capitals <= 1 + 0.5 * (corpus.lengths - 3))
    free = ~_opens_sentence(corpus, words)
    size = len(corpus.symbols) * _CASES
    counts = np.bincount((corpus.tokens * _CASES + corpus.cases)[free], corpus.token_weights()[free], size)
    priors = [
        _NAME if each in lists.names else _WORD if each in lists.origins else _UNLISTED
        for each in corpus.symbols
    ]
    shares = counts.reshape(-1, _CASES) + priors
    shares /= shares.sum(axis=1, keepdims=True)
    shares[~words] = (1, 1e-9, 1e-9)

    cased = corpus.tokens * _CASES + np.where(free, corpus.cases, shares.argmax(axis=1)[corpus.tokens])
    cased[corpus.tokens == 0] = 0
    symbols = [in_case(symbol, case) for symbol in corpus.symbols for case in Case]
    frequencies = (corpus.counts() + 0.1) / corpus.counts().sum()
    varies = np.repeat(shares.max(axis=1) < 0.97, _CASES) | (shares.ravel() < 0.5)
    trigrams = train_trigrams(
        Corpus(symbols, cased, corpus.cases, corpus.lengths, corpus.weights),
        (shares * frequencies[:, None]).ravel(),
        varies,
        ((2, _NEVER), (3, _NEVER)),
    )
    odds = {
        symbol: own
        for symbol, own, word in zip(corpus.symbols, shares.tolist(), words.tolist(), strict=True)
        if word and (own[0] < 0.995 or symbol not in lists.origins)
    }
    odds = {name: list(_NAME) for name in sorted(lists.names) if name in lists.origins} | odds
    table = ByteTable.build(word_hashes(odds), np.array([_pack_odds(*own) for own in odds.values()]))
    save_model(
        folder,
        FORMAT,
        arrays={"odds": table.array, "trigrams": trigrams.array},
        settings={"abbreviations": " ".join(abbreviations)},
    )


def _pack_odds(small: float, capital: float, upper: float) -> int:
    small = max(small, max(capital, upper) * math.exp(1 - EVEN_ODDS))
    high, low = (min(max(round(math.log(each / small)) + EVEN_ODDS, 0), 15) for each in (capital, upper))
    return high << 4 | low


def _opens_sentence(corpus: Corpus, words: NDArray[Any]) -> NDArray[np.bool_]:
    """The first word of each sentence, whose capital is not its own."""
    seen = np.cumsum(words[corpus.tokens])
    return words[corpus.tokens] & (seen == np.repeat(seen[corpus.starts()], corpus.lengths) + 1)


def _abbreviations(corpus: Corpus, words: NDArray[Any]) -> list[str]:
    """Short words that nearly always have a dot, or whose dot is mostly inside a sentence."""
    size, tokens = len(corpus.symbols), corpus.tokens
    dots = np.flatnonzero(tokens == corpus.symbols.index("."))
    dotted = np.bincount(tokens[dots - 1], minlength=size)
    inside = np.bincount(tokens[dots - 1], tokens[dots + 1] != 1, size)
    share = dotted / np.maximum(np.bincount(tokens, minlength=size), 1)
    found = np.flatnonzero(
        words & (dotted >= 5) & ((share > 0.8) | ((share > 0.15) & (inside > 0.6 * dotted)))
    )
    symbols = (corpus.symbols[number] for number in found.tolist())
    # "etc." as often ends a sentence.
    return sorted(symbol for symbol in symbols if 1 < len(symbol) <= 5 and symbol != "etc")


def evaluate(data: Path) -> list[Figure]:
    lines = treebank_sentences(data, "test")
    alone = word_pairs(lines, lambda line: restore_diacritics(line.lower(), case=True))
    joint = word_pairs(lines, lambda line: restore_diacritics(stripped(line).lower(), case=True))
    alone = [(stripped(written), stripped(restored)) for written, restored in alone]
    return [
        right("rrt-test in small letters, case of words", alone),
        right(
            "rrt-test in small letters, words that had a capital",
            [pair for pair in alone if not pair[0].islower()],
        ),
        right("rrt-test in small letters and stripped, case and diacritics of words", joint),
    ]
