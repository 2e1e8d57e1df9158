"""The counted part of the diacritics model: lexicon, letter model, trigrams and trigrams of endings."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from crainic._core.folding import without_diacritics
from crainic._core.storage import save_model
from crainic._languages.ro.clitics import CLITICS
from crainic._languages.ro.repair.cascade import ENDING_LETTERS
from crainic._languages.ro.repair.pieces import LONGEST_WORD, is_word
from crainic._languages.ro.repair.restorer import FORMAT
from crainic._languages.ro.repair.spellings import STEPS_A_NAT, UNSEEN, Origin, key_of, pack
from crainic._languages.ro.repair.unknown_words import LetterModel
from crainic.lexical._hashed import BloomFilter, ByteTable
from crainic.training._ro.repair.corpus import Corpus, codes_of, run_hashes, word_hashes
from crainic.training._ro.repair.trigrams import train_trigrams
from crainic.training._ro.repair.unknown_words import train_letters
from crainic.training._ro.repair.word_lists import WordLists

TEXT_SHARE = 0.75
"""The part of a word's probability that comes from the text; the rest comes from the frequency lists."""
JOIN_RATE = 0.2
"""The share of sentences that training takes to lack their hyphens."""
_KEYBOARD_SHARE, _SUBTITLES_SHARE = 0.15, 0.1
_COMMON_LEVEL = 80
_LEAST_JOINS = 12
_LARGE_CORPUS = 10_000_000

Spellings = dict[str, dict[str, tuple[float, int]]]
"""For each key, its forms with their probability and origin."""


def train_counts(corpus: Corpus, lists: WordLists, folder: Path) -> None:
    spellings = _weigh_spellings(corpus, lists)
    seen: Counter[str] = Counter()
    for symbol, count in zip(corpus.symbols, np.bincount(corpus.tokens).tolist(), strict=False):
        seen[without_diacritics(symbol)] += count
    common = {
        key
        for key, forms in spellings.items()
        if seen[key] > 1
        or key in lists.subtitles
        or any(
            lists.levels.get(form, 0) >= _COMMON_LEVEL or origin == Origin.JOINED
            for form, (_, origin) in forms.items()
        )
    }
    rare = sorted(key for key in spellings.keys() - common if key.isascii())
    examples = [form for key in [*sorted(common), *rare[::5]] if key.isalpha() for form in spellings[key]]
    letters = train_letters([form for form in examples if "-" not in form])
    stored = common | set(_misguessed(LetterModel(letters), rare, spellings))
    records = (
        (key, pack(form, math.log(p), origin))
        for key in stored
        for form, (p, origin) in spellings[key].items()
    )

    own = [spellings.get(key, {}) if key in stored else {} for key in map(without_diacritics, corpus.symbols)]
    pairs = list(zip(corpus.symbols, own, strict=True))
    unigrams = np.array([forms.get(symbol, (math.exp(UNSEEN),))[0] for symbol, forms in pairs])
    ambiguous = np.array([_is_ambiguous(forms) for forms in own])
    # A large corpus is pruned harder, so that the table keeps its size.
    least = ((1.5, 3), (3, 6)) if len(corpus.tokens) > _LARGE_CORPUS else ((1, 2), (2, 4))
    english_total = sum(lists.english.values())
    english_costs = -np.log((np.array(list(lists.english.values())) + 10) / english_total) * STEPS_A_NAT
    save_model(
        folder,
        FORMAT,
        tries={"words": marisa_trie.BytesTrie(records)},
        arrays={
            "letters": letters,
            "rare": BloomFilter.build(
                word_hashes({*rare, *map(without_diacritics, lists.levels)} - stored), 11
            ).array,
            "english": ByteTable.build(word_hashes(lists.english), english_costs).array,
            "trigrams": train_trigrams(corpus, unigrams, ambiguous, least).array,
            "endings": _ending_trigrams(corpus, ambiguous).array,
        },
    )


def joined_pairs(corpus: Corpus) -> dict[str, NDArray[np.intp]]:
    """The common words with a clitic and a hyphen, such as s-a, and where each starts in the text."""
    leads = np.array([is_word(each) and each.endswith("-") for each in corpus.symbols])
    places = defaultdict(list)
    for place in np.flatnonzero(leads[corpus.tokens[1:]] & ~leads[corpus.tokens[:-1]]).tolist():
        first, second = (corpus.symbols[token] for token in corpus.tokens[place + 1 : place + 3])
        if second.isalpha() and (second in CLITICS["second"] or first[:-1] in CLITICS["before-vowel"]):
            places[first + second].append(place + 1)
    return {form: np.array(own) for form, own in places.items() if len(own) >= _LEAST_JOINS}


def _weigh_spellings(corpus: Corpus, lists: WordLists) -> Spellings:
    weights = corpus.token_weights()
    shares = corpus.counts() / weights.sum(dtype=np.float64)
    in_text = dict(zip(corpus.symbols, shares.tolist(), strict=True))
    by_level = _probability_of_levels(in_text, lists)
    spellings: Spellings = defaultdict(dict)
    for form, origin in lists.origins.items():
        if len(form) <= LONGEST_WORD:
            p = TEXT_SHARE * in_text.get(form, 0.0) + _KEYBOARD_SHARE * by_level[lists.levels.get(form, 0)]
            spellings[without_diacritics(form)][form] = (p, origin)
    times = np.bincount(corpus.tokens, minlength=len(shares)).tolist()
    for form, count in sorted(zip(corpus.symbols, times, strict=True), key=lambda pair: -pair[1]):
        if count > 1 and form not in lists.origins:
            rivals, p = spellings[without_diacritics(form)], TEXT_SHARE * in_text[form]
            origin = lists.origins.get(form.rstrip("-"), Origin.SEEN)
            # An unlisted spelling beside a far commoner one is a slip.
            if origin != Origin.SEEN or all(p > other / 4 for other, _ in rivals.values()):
                rivals[form] = (p, origin)
    for key, forms in spellings.items():
        if key.endswith("-"):
            for form, (p, origin) in spellings.get(key[:-1], {}).items():
                forms.setdefault(form + "-", (min(p / 150, 2e-8), origin))
    _add_subtitles(spellings, lists)
    for form, places in joined_pairs(corpus).items():
        p = JOIN_RATE * float(weights[places].sum() / weights.sum(dtype=np.float64))
        spellings[key_of(form)][form] = (p, Origin.JOINED)
    return dict(spellings)


def _probability_of_levels(in_text: dict[str, float], lists: WordLists) -> list[float]:
    """What a level of the keyboard's list means: the mean share of the text that its words have."""
    levels = np.array(list(lists.levels.values()))
    sums = np.bincount(levels, [in_text.get(form, 0.0) for form in lists.levels], 256)
    near = np.ones(5)
    means = np.convolve(sums, near, "same") / (
        np.convolve(np.bincount(levels, minlength=256), near, "same") + 1e-9
    )
    means[:70] = math.exp(UNSEEN + 2)
    return np.maximum.accumulate(means).tolist()


def _add_subtitles(spellings: Spellings, lists: WordLists) -> None:
    """Subtitles know the words of talk, but often lack marks: they weigh a key, not its spellings."""
    total = sum(lists.subtitles.values())
    by_key: Counter[str] = Counter()
    for word, count in lists.subtitles.items():
        by_key[without_diacritics(word)] += count
    for key, count in by_key.items():
        if forms := spellings.get(key):
            known = sum(p for p, _ in forms.values())
            factor = min(1 + _SUBTITLES_SHARE * count / total / known, 30)
            spellings[key] = {form: (p * factor, origin) for form, (p, origin) in forms.items()}


def _misguessed(model: LetterModel, keys: list[str], spellings: Spellings) -> Iterator[str]:
    for start in range(0, len(keys), 20000):
        batch = keys[start : start + 20000]
        for key, guess in zip(batch, model.guess(batch), strict=True):
            if guess not in spellings[key] and not (key[-1] == "a" and guess[:-1] + "a" in spellings[key]):
                yield key


def _is_ambiguous(forms: dict[str, tuple[float, int]]) -> bool:
    weights = sorted(p for p, origin in forms.values() if origin != Origin.JOINED)
    return len(weights) > 1 and weights[-2] > weights[-1] / 50


def _ending_trigrams(corpus: Corpus, ambiguous: NDArray[Any]) -> BloomFilter:
    codes = codes_of(symbol[-ENDING_LETTERS:] for symbol in corpus.symbols)[corpus.tokens]
    near = np.convolve(ambiguous[corpus.tokens], np.ones(3), "valid") > 0
    endings, counts = np.unique(run_hashes(codes, 3)[near], return_counts=True)
    return BloomFilter.build(endings[counts > 1], 10)
