"""Letters repeated for emphasis: daaaa, suuuper, nuu."""

import re
from itertools import product

from crainic._core.folding import standard_lower, standardize, without_diacritics
from crainic._core.patterns import lazy
from crainic._languages.ro.repair.spellings import UNSEEN, Lexicon, Origin

_STRETCH = lazy(r"(.)\1(?:\1|$)", re.IGNORECASE)
# "pupăăăa" stretches one letter, whether or not each copy has the mark.
_RUN = lazy(r"[aă]+|(.)\1*", re.IGNORECASE)
_ROMAN = lazy(r"[lx]*v?i{2,3}|[cm]*x{2,3}[iv]*|m*c{2,3}[lxvi]*")
_MOST_RUNS = 4
_RAREST, _RAREST_IN_CAPITALS, _RAREST_FROM_DOUBLE = -17.0, -12.5, -11.0
_ENGLISH_COST = 3.0
_PLAINLY_ENGLISH = -8.0
"""Such words as see and too are no stretched "se" and "to"."""


def unstretch(lexicon: Lexicon, piece: str) -> str:
    """The commonest word that shorter runs give. Copiii, XIII and www stay."""
    if not _STRETCH.search(piece) or not piece.isalpha():
        return piece
    key = without_diacritics(standard_lower(piece))
    if len(set(key)) == 1 or _ROMAN.fullmatch(key):
        return piece
    stored = lexicon.stored(key)
    if any(each.origin >= Origin.LISTED for each in stored) or (
        key.endswith("ii") and lexicon.is_rare_word(key)
    ):
        return piece
    runs = [match[0] for match in _RUN.finditer(standardize(piece))]
    doubled = max(map(len, runs)) == 2
    # Capitals or a double consonant after a capital are a name's own: CEE, Inn.
    if doubled and not (piece.islower() or (piece.istitle() and key[-1] in "aeou")):
        return piece
    if doubled and lexicon.english_log_p(key) > _PLAINLY_ENGLISH:
        return piece
    lengths = [range(1, min(len(run), 2) + 1) for run in runs]
    if sum(len(run) > 1 for run in runs) > _MOST_RUNS:
        lengths = [range(1, 2)] * len(runs)
    best = piece if doubled or piece.isupper() else "".join([run[:2] for run in runs])
    least = max(
        _RAREST_FROM_DOUBLE if doubled else _RAREST_IN_CAPITALS if piece.isupper() else _RAREST,
        stored[0].log_p if stored else UNSEEN,
        lexicon.english_log_p(key) - _ENGLISH_COST if doubled else UNSEEN,
    )
    for kept in product(*lengths):
        word = "".join([run[:length] for run, length in zip(runs, kept, strict=True)])
        if (found := lexicon.stored(without_diacritics(standard_lower(word)))) and found[0].log_p > least:
            best, least = word, found[0].log_p
    return best
