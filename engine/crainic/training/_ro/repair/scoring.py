"""Scoring restored text against the text as it was written."""

import re
from collections.abc import Callable, Sequence

from crainic._core.folding import standard_lower, standardize, without_diacritics
from crainic._languages.ro.repair.spellings import Lexicon, Origin
from crainic.training._common.figures import Figure, share

_WORD = re.compile(r"[^\W\d_]+")
_LETTER_SETS = ("aăâ", "iî", "sș", "tț")
# A spelling this many nats under the commonest does not make a word ambiguous.
_NEGLIGIBLE = 6.0

Pairs = list[tuple[str, str]]
"""Words as they were written, and as they came out."""


def stripped(text: str) -> str:
    return without_diacritics(standardize(text))


def word_pairs(lines: Sequence[str], convert: Callable[[str], str]) -> Pairs:
    """A word is a run of letters, so s-a counts as two; numbers and punctuation do not count."""
    return [
        pair
        for line in map(standardize, lines)
        for pair in zip(_WORD.findall(line), _WORD.findall(convert(line)), strict=True)
    ]


def right(name: str, pairs: Pairs) -> Figure:
    return share(name, [written == restored for written, restored in pairs])


def changed(name: str, pairs: Pairs) -> Figure:
    return share(name, [written != restored for written, restored in pairs])


def in_detail(name: str, pairs: Pairs, lexicon: Lexicon) -> list[Figure]:
    """All words, the ambiguous ones, those that the lexicon lacks, and each set of letters."""

    def rivals(word: str) -> int:
        stored = [
            each
            for each in lexicon.stored(without_diacritics(standard_lower(word)))
            if each.origin != Origin.JOINED
        ]
        return sum(each.log_p > stored[0].log_p - _NEGLIGIBLE for each in stored)

    counts = {word: rivals(word) for word in {written for written, _ in pairs}}
    letters = [
        pair for written, restored in pairs for pair in zip(written.lower(), restored.lower(), strict=False)
    ]
    return [
        right(f"{name}, words", pairs),
        right(f"{name}, ambiguous words", [pair for pair in pairs if counts[pair[0]] > 1]),
        right(f"{name}, words outside the lexicon", [pair for pair in pairs if not counts[pair[0]]]),
        *(
            share(
                f"{name}, {'/'.join(own)}", [old == new for old, new in letters if old in own], unit="letters"
            )
            for own in _LETTER_SETS
        ),
    ]
