"""Repairing the tokens of one sentence before they are spoken."""

from collections.abc import Collection, Sequence

from crainic._options import Diacritics
from crainic.text._repair._digraphs import read_digraphs
from crainic.text._repair._marks import copy_case, standardize
from crainic.text._repair._pieces import is_word
from crainic.text._repair._restorer import Restorer, margin_of


def repair_sentence(
    restorer: Restorer,
    tokens: Sequence[str],
    diacritics: Diacritics,
    keep: Collection[int],
    marked_text: bool,
) -> list[str]:
    if diacritics == "never":
        return list(tokens)
    pieces, owners = [], []
    for index, token in enumerate(tokens):
        parts = token.replace("-", "- ").split() if is_word(token.replace("-", "")) else [token] * bool(token)
        pieces += [read_digraphs(restorer.lexicon, part) for part in parts]
        owners += [index] * len(parts)
    words = restorer.read(pieces)
    chosen = restorer.choose(words, 0.0 if diacritics == "always" else margin_of(words, marked_text))
    repaired = [""] * len(tokens)
    for owner, piece, word, spelling in zip(owners, pieces, words, chosen, strict=True):
        repaired[owner] += standardize(piece) if spelling is word.typed else copy_case(piece, spelling.form)
    return [token if index in keep else repaired[index] for index, token in enumerate(tokens)]
