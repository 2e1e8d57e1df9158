"""The network's examples: the corpus as rows of features, roughened in the ways that messages are."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from crainic._languages.ro.repair.doubts import with_second_i
from crainic._languages.ro.repair.network_features import (
    LOWEST_PRIOR,
    SPELLING_FEATURES,
    WORD_FEATURES,
    spelling_features,
    word_features,
)
from crainic._languages.ro.repair.pieces import Case
from crainic._languages.ro.repair.spellings import Lexicon, key_of
from crainic.training._ro.repair.corpus import Corpus
from crainic.training._ro.repair.counts import TEXT_SHARE
from crainic.training._ro.repair.damage import Typed, Typist, asked_shares

MOST_SPELLINGS = 5
_TOKENS_A_BATCH = 2048
_LEAST_WORD_FEATURE, _LEAST_SPELLING_FEATURE = 11, 11
# A word whose commonest spelling leads by so many nats teaches little, and is only sampled.
_EASY_LEAD, _EASY_RATE = 6.0, 0.125
# Drawing sentences in full proportion to their weight would have the small sources learned by heart.
_WEIGHT_POWER = 0.75
_CASES = len(Case)
_SHORT = 3
ENDINGS = 256
_COMMONEST_WORDS = 120
_BLANKED_RATE = 0.15


@dataclass(frozen=True, slots=True)
class Batch:
    """Sentences of one length, and the words in them whose spelling is asked."""

    kinds: NDArray[Any]
    """Sentences by words."""
    places: NDArray[np.intp]
    """Into the flattened `kinds`."""
    priors: NDArray[np.float32]
    """Minus infinity where a word has no more spellings."""
    weights: NDArray[np.float32]
    blanked: NDArray[np.intp]
    """The places of other words whose ending is hidden and asked: it teaches agreement and the article."""
    doubted: NDArray[np.intp]
    """The places of the words that the doubts in `doubts` are asked of."""
    doubts: NDArray[np.intp]
    answers: NDArray[np.float32]
    answer_weights: NDArray[np.float32]


class Examples:
    """A kind is a right spelling in one case: its number is the symbol's times three, plus the case."""

    def __init__(self, corpus: Corpus, lexicon: Lexicon, drills: int = 0) -> None:
        """So many sentences at the end of the corpus are `drills`."""
        self._corpus, self._drills = corpus, drills
        self._token_share = TEXT_SHARE / float(corpus.token_weights().sum(dtype=np.float64))
        self._typist = Typist(corpus, lexicon)
        symbols, joined = self._typist.symbols, self._typist.joined
        size = len(symbols) * _CASES
        counts = np.bincount(corpus.tokens * _CASES + corpus.cases, minlength=size)
        counts += np.bincount((joined * _CASES + corpus.cases)[joined > 0], minlength=size)
        # What damage makes is met in any case, and some of it often.
        counts[len(corpus.symbols) * _CASES :] += 1
        used = (counts > 0) | np.array([len(each) <= _SHORT for each in symbols]).repeat(_CASES)
        used[::_CASES] = True
        self._used = used

        self.labels = np.full(size, -1)
        self._log_p = np.full((size, MOST_SPELLINGS), -np.inf, np.float32)
        words, spellings = _Features(WORD_FEATURES), _Features(SPELLING_FEATURES)
        for kind in np.flatnonzero(used).tolist():
            form, case, count = symbols[kind // _CASES], Case(kind % _CASES), int(counts[kind])
            key = key_of(form)
            own = lexicon.spellings(key, case != Case.SMALL)
            words.add(kind, word_features(key, case, own, with_second_i(lexicon, key)), count)
            forms = [each.form for each in own[:MOST_SPELLINGS]]
            if len(forms) > 1 and form in forms:
                self.labels[kind] = forms.index(form)
                for rank, each in enumerate(own[:MOST_SPELLINGS]):
                    self._log_p[kind, rank] = each.log_p
                    spellings.add(kind * MOST_SPELLINGS + rank, spelling_features(key, case, each), count)
        self.word_names, self.word_rows = words.table(size, _LEAST_WORD_FEATURE)
        self.spelling_names, rows = spellings.table(size * MOST_SPELLINGS, _LEAST_SPELLING_FEATURE)
        self.spelling_rows = rows.reshape(size, MOST_SPELLINGS, -1)
        self.endings = _ending_numbers(corpus, len(symbols)).repeat(_CASES)
        self.survives_blanking = np.zeros(len(self.word_names) + 1, np.bool_)
        self.survives_blanking[
            [number + 1 for name, number in self.word_names.items() if name[0] in "pb"]
        ] = True
        self._easy = (self.labels == 0) & (self._log_p[:, 0] > self._log_p[:, 1] + _EASY_LEAD)

    def draw(self, tokens: int, random: np.random.Generator, *, drilling: bool = False) -> Iterator[Batch]:
        """About so many tokens, in sentences drawn by weight; with `drilling`, every drill too."""
        corpus = self._corpus
        hard = ((self.labels >= 0) & ~self._easy)[corpus.tokens * _CASES + corpus.cases]
        chances = corpus.weights**_WEIGHT_POWER * corpus.sentences_with(hard)
        drawn = random.random(len(chances)) < chances * tokens / (chances * corpus.lengths).sum()
        drawn[len(drawn) - self._drills :] |= drilling
        typed = self._typist.type(drawn, random)
        lengths = typed.lengths
        starts = np.cumsum(lengths) - lengths
        groups = []
        for length in np.unique(lengths).tolist():
            alike = random.permutation(np.flatnonzero(lengths == length))
            groups += np.array_split(alike, max(round(len(alike) * length / _TOKENS_A_BATCH), 1))
        for number in random.permutation(len(groups)):
            group = groups[number]
            yield self._batch(
                typed, starts[group, None] + np.arange(lengths[group[0]]), typed.weights[group], random
            )

    def _batch(
        self, typed: Typed, at: NDArray[Any], weights: NDArray[np.float32], random: np.random.Generator
    ) -> Batch:
        kinds = typed.tokens[at] * _CASES + typed.cases[at]
        # A kind that the corpus lacks has no features.
        kinds = np.where(self._used[kinds], kinds, kinds - kinds % _CASES)
        flat, intact = kinds.ravel(), ~typed.altered[at].ravel()
        rates = np.where(self._easy[flat], _EASY_RATE, self.labels[flat] >= 0) * intact
        places = np.flatnonzero(random.random(len(flat)) < rates)
        log_p = self._log_p[flat[places]]
        right = np.arange(len(places)), self.labels[flat[places]]
        # A word's frequency without this very use of it, as it will be for a text that training never saw.
        own_share = self._token_share * weights[places // kinds.shape[1]] / np.exp(log_p[right])
        was_counted = own_share < 1.1
        log_p[right] += np.log(np.maximum(1 - own_share * was_counted, 0.08))
        priors = np.where(
            np.isinf(log_p), log_p, np.maximum(log_p - log_p.max(axis=1, keepdims=True), LOWEST_PRIOR)
        )
        blanked = (self.endings[flat] >= 0) & intact & (random.random(len(flat)) < _BLANKED_RATE)
        known = typed.answers[at.ravel()]
        doubted, doubts = np.nonzero(known >= 0)
        answers = known[doubted, doubts].astype(np.float32)
        blanked[places] = blanked[doubted] = False
        return Batch(
            kinds,
            places,
            priors,
            (1 / rates[places]).astype(np.float32),
            np.flatnonzero(blanked),
            doubted,
            doubts,
            answers,
            np.where(answers > 0, 1, 1 / asked_shares()[doubts]).astype(np.float32),
        )


def _ending_numbers(corpus: Corpus, size: int) -> NDArray[np.intp]:
    """For each symbol, the rank of its last two letters; -1 for a rare ending or a word of grammar."""
    counts = corpus.counts()
    words = [at for at in np.argsort(-counts)[_COMMONEST_WORDS:].tolist() if corpus.symbols[at].isalpha()]
    endings = [corpus.symbols[at][-2:] for at in words]
    uses: Counter[str] = Counter()
    for at, ending in zip(words, endings, strict=True):
        uses[ending] += counts[at]
    ranks = {ending: rank for rank, (ending, _) in enumerate(uses.most_common(ENDINGS))}
    numbers = np.full(size, -1)
    numbers[words] = [ranks.get(ending, -1) for ending in endings]
    return numbers


class _Features:
    """Collects named features, and numbers those that are common enough to learn."""

    def __init__(self, width: int) -> None:
        self._width = width
        self._named: dict[int, Sequence[str]] = {}
        self._counts: Counter[str] = Counter()

    def add(self, owner: int, names: Sequence[str], count: int) -> None:
        self._named[owner] = names
        for name in names:
            self._counts[name] += count

    def table(self, size: int, least: int) -> tuple[Any, NDArray[np.int32]]:
        # An ending of five letters is nearly a word: it earns a vector only where many words share it.
        trie = marisa_trie.Trie(
            name for name, count in self._counts.items() if count >= least * (1 if name[0] in "wf" else 6)
        )
        numbers = {name: number + 1 for name, number in trie.items()}
        rows = np.zeros((size, self._width), np.int32)
        for owner, names in self._named.items():
            rows[owner, : len(names)] = [numbers.get(name, 0) for name in names]
        return trie, rows
