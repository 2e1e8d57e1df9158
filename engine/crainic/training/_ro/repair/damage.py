"""Damaging correct sentences in the ways that people type, and noting what each fault hides.

Of the hyphens in the informal texts, about 12 in 100 are left out and 6 are spaces; 3 to 30 in 100 of the
words in -ii lack an i. Training damages more than that, and the pack's thresholds make up for it.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._core.folding import without_diacritics
from crainic._languages.ro.repair import doubts
from crainic._languages.ro.repair.doubts import Doubt
from crainic._languages.ro.repair.pieces import LONGEST_SENTENCE, NUMBER, Case, is_word
from crainic._languages.ro.repair.spellings import Lexicon, Origin, key_of
from crainic.training._ro.repair.corpus import Corpus
from crainic.training._ro.repair.counts import JOIN_RATE, joined_pairs

# Shares of the sentences.
_UNCASED, _UNPUNCTUATED, _SPACED, _ONE_I, _RUN_ON = 0.1, 0.14, 0.1, 0.12, 0.12
# Shares of the words that a fault can befall.
_SLIPPED, _IN_DIGITS = 0.006, 0.5
# The share of the sound words of which a question is asked.
_ASKED = {Doubt.HYPHEN: 0.3, Doubt.SECOND_I: 0.4, Doubt.SLIP: 0.06, Doubt.FEMININE: 1.0, Doubt.STOP: 0.03}
_SLIPS_A_WORD = 8


@dataclass(frozen=True, slots=True)
class Typed:
    """Damaged sentences end to end."""

    tokens: NDArray[Any]
    cases: NDArray[Any]
    altered: NDArray[np.bool_]
    """The word is no longer a right spelling."""
    answers: NDArray[np.int8]
    """Words by doubts: 1 for yes, 0 for no, -1 where it is not asked."""
    lengths: NDArray[Any]
    weights: NDArray[np.float32]


class Typist:
    """`symbols` are the corpus's, followed by those that only damage makes."""

    def __init__(self, corpus: Corpus, lexicon: Lexicon) -> None:
        self._corpus = corpus
        self._numbers = {symbol: number for number, symbol in enumerate(corpus.symbols)}
        self.symbols = list(corpus.symbols)
        self.joined = np.zeros_like(corpus.tokens)
        for form, places in joined_pairs(corpus).items():
            self.joined[places] = self._number(form)
        self._spaced = self._changed(
            [each[:-1] * (is_word(each) and each[-1] == "-") for each in corpus.symbols]
        )
        self._one_i = self._changed([each[:-1] * _may_lose_i(lexicon, each) for each in corpus.symbols])
        self._slips = np.zeros((len(corpus.symbols), _SLIPS_A_WORD), np.int32)
        for number, symbol in enumerate(corpus.symbols):
            if slips := [self._number(each) for each in _slips_of(lexicon, symbol)]:
                self._slips[number] = np.resize(slips, _SLIPS_A_WORD)
        self._digits = self._number(NUMBER)
        keys = [without_diacritics(each) for each in self.symbols]
        slipped = {keys[number] for number in np.unique(self._slips).tolist() if number}
        self._is_word = np.array([each.isalpha() for each in keys])
        self._is = {
            "punctuation": np.array([each in (",", ".", ":", ";", '"') for each in keys]),
            "stop": np.array([each in (".", "?", "!") for each in keys]),
            "leading": np.array([each.rstrip("-") in doubts.LEADING for each in keys]),
            "trailing": np.array([each in doubts.TRAILING for each in keys]),
            "short of an i": np.array([doubts.with_second_i(lexicon, each) is not None for each in keys]),
            "maybe a slip": np.array([each in slipped for each in keys]),
            "doi": np.array([each == "doi" for each in self.symbols]),
            "două": np.array([each == "două" for each in self.symbols]),
        }

    def _number(self, symbol: str) -> int:
        if symbol not in self._numbers:
            self._numbers[symbol] = len(self.symbols)
            self.symbols.append(symbol)
        return self._numbers[symbol]

    def _changed(self, forms: list[str]) -> NDArray[np.int32]:
        return np.array([self._number(form) if form else 0 for form in forms], np.int32)

    def type(self, drawn: NDArray[np.bool_], random: np.random.Generator) -> Typed:
        """The sentences that `drawn` flags, damaged."""
        text = self._corpus.select(drawn)
        right, is_a = text.tokens, self._is

        def in_sentences(rate: float) -> NDArray[np.bool_]:
            return np.repeat(random.random(len(text.lengths)) < rate, text.lengths)

        def in_words(rate: float) -> NDArray[np.bool_]:
            return random.random(len(right)) < rate

        joined = self.joined[np.repeat(drawn, self._corpus.lengths)]
        joins = (joined > 0) & in_sentences(JOIN_RATE)
        tokens = np.where(joins, joined, right)
        kept = ~np.roll(joins, 1) & ~(is_a["punctuation"][right] & in_sentences(_UNPUNCTUATED))
        may_tie = (is_a["leading"][right] | np.roll(is_a["trailing"][right], -1)) & np.roll(
            self._is_word[right], -1
        )
        whole = kept & ~joins & ~np.roll(self._spaced[right] > 0, 1)
        feminine = is_a["două"][right]
        faults = {
            Doubt.HYPHEN: np.where(may_tie & in_sentences(_SPACED), self._spaced[right], 0),
            Doubt.SECOND_I: np.where(in_sentences(_ONE_I), self._one_i[right], 0),
            Doubt.SLIP: self._slips[right, random.integers(_SLIPS_A_WORD, size=len(right))]
            * in_words(_SLIPPED),
            Doubt.FEMININE: self._digits * ((feminine | is_a["doi"][right]) & in_words(_IN_DIGITS)),
        }
        answers = np.full((len(right), len(Doubt)), -1, np.int8)
        altered = np.zeros(len(right), np.bool_)
        for doubt, typed in faults.items():
            befalls = (typed > 0) & whole & ~altered
            tokens[befalls], altered = typed[befalls], altered | befalls
            answers[befalls, doubt] = feminine[befalls] if doubt is Doubt.FEMININE else 1
        sound = self._is_word[tokens] & whole & ~altered
        fits = {
            Doubt.HYPHEN: may_tie,
            Doubt.SECOND_I: is_a["short of an i"][tokens],
            Doubt.SLIP: is_a["maybe a slip"][tokens],
            Doubt.STOP: np.roll(self._is_word[tokens] & kept, -1),
        }
        for doubt, fit in fits.items():
            answers[sound & fit & in_words(_ASKED[doubt]), doubt] = 0

        cases = text.cases * ~in_sentences(_UNCASED)
        starts = text.starts()
        runs_on = self._running_on(text, random)
        seams = starts[runs_on]
        kept[np.concatenate([seams - 2, seams - 1, seams])] = False
        cases[seams + 1] = Case.SMALL
        answers[seams - 3, Doubt.STOP] = 1
        lengths = np.add.reduceat(kept.astype(np.intp), starts[~runs_on])
        return Typed(tokens[kept], cases[kept], altered[kept], answers[kept], lengths, text.weights[~runs_on])

    def _running_on(self, text: Corpus, random: np.random.Generator) -> NDArray[np.bool_]:
        """The sentences that are typed as part of the one before."""
        starts = text.starts()
        return (
            (np.arange(len(starts)) % 2 == 1)
            & (random.random(len(starts)) < 2 * _RUN_ON)
            & (text.lengths + np.roll(text.lengths, 1) <= LONGEST_SENTENCE // 2)
            & self._is["stop"][text.tokens[starts - 2]]
            & self._is_word[text.tokens[starts - 3]]
        )


def asked_shares() -> NDArray[np.float32]:
    return np.array([_ASKED[doubt] for doubt in Doubt], np.float32)


def _may_lose_i(lexicon: Lexicon, form: str) -> bool:
    return len(form) > 2 and form.endswith("ii") and lexicon.spelling(form).origin >= Origin.LISTED


def _slips_of(lexicon: Lexicon, form: str) -> list[str]:
    """The other words that a slip makes of a common one."""
    if not (1 < len(form) <= doubts.LONGEST_SLIP and form.isalpha()):
        return []
    if lexicon.spelling(form).log_p < doubts.COMMON:
        return []
    return [key for key in doubts.near_keys(key_of(form)) if lexicon.has(key)]
