"""The feed-forward net, run left to right over a sentence's tokens."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from crainic._storage import Model
from crainic.lexical._tagger._lexicon import Guesser, word_features

FORMAT = 1
REACH = 2
"""Words on each side of the one being tagged."""
_SURE_AFTER = 30
_Vector = NDArray[np.float32]


class _Token(NamedTuple):
    vector: _Vector
    seen: NDArray[np.intp]
    """The tags that it has in the treebank."""
    trust: _Vector
    """How much to favour each of them."""
    only_tag: int | None
    """Set for a common token that never had another, which spares it the net."""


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
        self._possible, self._window, self._last, self._second_last, self._output = (
            model.array(name).astype(np.float32) for name in ("possible", "window", "last", "second_last", "output")
        )
        self._seen_bonus, self._count_weight = model.settings["trust"]
        self._describe = lru_cache(maxsize=8192)(self._describe_token)

    def frequency(self, form: str) -> int:
        """How often the treebank has this token."""
        return sum(count for _, count in self._counts.get(form.lower(), ()))

    def forget_words(self) -> None:
        """Empty the cache, for measurements."""
        self._describe.cache_clear()

    def tag(self, forms: Sequence[str]) -> list[str]:
        if not forms:
            return []
        first = next((at for at, form in enumerate(forms) if form[-1].isalnum() or form[0].isalnum()), 0)
        tokens = [self._describe(form, at == first) for at, form in enumerate(forms)]
        edge = [self._edge] * REACH
        vectors = np.array([*edge, *(token.vector for token in tokens), *edge])
        windows = np.concatenate([vectors[at : at + len(forms)] for at in range(2 * REACH + 1)], axis=1)
        second_last = last = len(self.tags)  # The row for "before the sentence".
        chosen = []
        for hidden, (_, seen, trust, best) in zip(windows @ self._window + self._bias, tokens, strict=True):
            if best is None:
                hidden += self._last[last]
                hidden += self._second_last[second_last]
                scores = self._output @ np.maximum(hidden, 0) + self._output_bias
                scores[seen] += trust
                best = int(scores.argmax())
            second_last, last = last, best
            chosen.append(self.tags[best])
        return chosen

    def _describe_token(self, form: str, starts_sentence: bool) -> _Token:
        known = map(self._features.get, word_features(form, starts_sentence, self._guessers))
        rows = self._embeddings.take([row for row in known if row is not None], axis=0)
        vector = np.add.reduce(rows, dtype=np.float32) * self._step
        uses = self._counts.get(form.lower(), ())
        seen, counts = np.array([tag for tag, _ in uses], np.intp), np.array([n for _, n in uses], np.float32)
        total = sum(count for _, count in uses)
        if uses:
            vector += counts / (total + 1) @ self._possible.take(seen, axis=0)
        # A capital inside a sentence may make a name of any word.
        is_sure = len(uses) == 1 and total >= _SURE_AFTER and (starts_sentence or form == form.lower())
        trust = self._seen_bonus + self._count_weight * np.log(counts)
        return _Token(np.tanh(vector), seen, trust, uses[0][0] if is_sure else None)
