"""The feed-forward net, run left to right over a sentence's tokens."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from crainic._core.storage import Model
from crainic._kernels import compiled
from crainic._kernels.layers import Dense, PlainDense, sum_runs
from crainic._languages.ro.grammar.word_features import (
    Guesser,
    ambiguities,
    reading_features,
    spelling_features,
)

FORMAT = 1
REACH = 2
"""Words on each side of the one being tagged."""
_WINDOW = np.arange(2 * REACH + 1)
_COMMON = 20
"""A token that the treebank has this often takes only the tags that it has there."""
_BATCH = 24
_CACHE_SIZE = 12_000
_ZERO = np.float32(0)
_Vector = NDArray[np.float32]
_Key = tuple[str, bool]
"""A form, and whether it starts its sentence."""


class _Token(NamedTuple):
    vector: _Vector
    only_tag: int | None
    """Set for a common token that never had another, which spares it the net."""
    seen: NDArray[np.intp]
    """The tags that it has in the treebank."""
    trust: _Vector
    """How much to favour each of them; for a common token, with the tag's own bias."""
    is_common: bool


class Network:
    """Tags are encoded by attribute; training folds that encoding into tables with a row for each tag."""

    def __init__(self, model: Model) -> None:
        self.tags: list[str] = model.settings["tags"].split()
        self._counts = model.trie("counts", marisa_trie.RecordTrie("<HH"))
        self._features = model.trie("features")
        self._guessers = [
            Guesser(model.trie(f"endings{at}", marisa_trie.RecordTrie("<H")), classes.split("|"))
            for at, classes in enumerate(model.settings["classes"])
        ]
        self._embeddings, self._step = model.array("embeddings"), model.array("embedding_step")[0]
        self._edge, self._bias, self._output_bias = map(model.array, ("edge", "bias", "output_bias"))
        self._possible, self._last, self._second_last, self._output = (
            model.array(name).astype(np.float32) for name in ("possible", "last", "second_last", "output")
        )
        self._read_window = Dense(model.array("window"), self._bias)
        self._score_all = Dense(self._output.T, self._output_bias)
        self._seen_bonus, self._count_weight = model.settings["trust"]
        self._reading_rows = cache(lambda source, ambiguity: self._rows(reading_features(source, ambiguity)))
        self._tokens: dict[_Key, _Token] = {}

    def frequency(self, form: str) -> int:
        """How often the treebank has this token."""
        return sum(count for _, count in self._counts.get(form.lower(), ()))

    def forget_words(self) -> None:
        """Empty the cache, for measurements."""
        self._tokens.clear()

    def tag(self, forms: Sequence[str]) -> list[str]:
        tokens = self._describe(forms)
        unsure = [at for at, token in enumerate(tokens) if token.only_tag is None]
        edge = [self._edge] * REACH
        vectors = np.array([*edge, *[token.vector for token in tokens], *edge])
        windows = vectors.take(np.array(unsure, np.intp)[:, None] + _WINDOW, axis=0)
        layers = self._read_window(windows.reshape(-1, len(_WINDOW) * len(self._edge)))
        choose = compiled.choose_tags if compiled else plain_choose_tags
        chosen = choose(tokens, layers, self._last, self._second_last, self._output, self._score_all)
        return [self.tags[best] for best in chosen]

    def _describe(self, forms: Sequence[str]) -> list[_Token]:
        first = next((at for at, form in enumerate(forms) if form[-1].isalnum() or form[0].isalnum()), 0)
        keys = [(form, at == first) for at, form in enumerate(forms)]
        known = {key: self._tokens.get(key) for key in keys}
        new = [key for key, token in known.items() if token is None]
        fresh: dict[_Key, _Token] = {}
        for start in range(0, len(new), _BATCH):
            batch = new[start : start + _BATCH]
            fresh.update(zip(batch, self._describe_new(batch), strict=True))
        if len(self._tokens) > _CACHE_SIZE:
            self._tokens.clear()
        self._tokens.update(fresh)
        return [known[key] or fresh[key] for key in keys]

    def _describe_new(self, keys: Sequence[_Key]) -> Iterator[_Token]:
        """All at once, since a call to numpy costs more than a word."""
        rows: list[int] = []
        row_starts, use_starts, shares = [], [0], []
        uses: list[tuple[int, int]] = []
        totals = []
        for form, starts_sentence in keys:
            row_starts.append(len(rows))
            rows += self._rows(spelling_features(form, starts_sentence))
            for source, ambiguity in enumerate(ambiguities(form, self._guessers)):
                rows += self._reading_rows(source, ambiguity)
            own = self._counts.get(form.lower(), ())
            totals.append(sum([count for _, count in own]))
            uses += own
            use_starts.append(len(uses))
            shares += [count / (totals[-1] + 1) for _, count in own]
        seen, counts = np.array(uses, np.intp).reshape(-1, 2).T
        vectors = sum_runs(self._embeddings, rows, [*row_starts, len(rows)]) * self._step
        vectors += sum_runs(self._possible, seen, use_starts, shares)
        trust = (self._seen_bonus + self._count_weight * np.log(counts)).astype(np.float32)
        biased = trust + self._output_bias.take(seen)
        spans = pairwise(use_starts)
        for (form, is_first), vector, total, (a, b) in zip(
            keys, np.tanh(vectors), totals, spans, strict=True
        ):
            # A capital inside a sentence may make a name of any word.
            is_common = total >= _COMMON and (is_first or form == form.lower())
            only_tag = uses[a][0] if is_common and b - a == 1 else None
            yield _Token(vector, only_tag, seen[a:b], (biased if is_common else trust)[a:b], is_common)

    def _rows(self, features: Sequence[str]) -> list[int]:
        return [row for row in map(self._features.get, features) if row is not None]


def plain_choose_tags(
    tokens: Sequence[_Token],
    layers: _Vector,
    after_last: _Vector,
    after_second_last: _Vector,
    output: _Vector,
    score_all: PlainDense,
) -> list[int]:
    """Left to right. `layers` has a row for each token that has no only tag."""
    rows = iter(layers)
    second_last = last = len(output)  # The row for "before the sentence".
    chosen = []
    for _, best, seen, trust, is_common in tokens:
        if best is None:
            hidden = np.maximum(next(rows) + after_last[last] + after_second_last[second_last], _ZERO)
            if is_common:
                best = int(seen[(output.take(seen, axis=0).dot(hidden) + trust).argmax()])
            else:
                scores = score_all(hidden[None])[0]
                scores[seen] += trust
                best = int(scores.argmax())
        second_last, last = last, best
        chosen.append(best)
    return chosen
