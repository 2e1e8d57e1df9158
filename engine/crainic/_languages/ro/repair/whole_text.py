"""Restoring a whole text in place: all but its marks, and its capitals if asked, stays as it is."""

from crainic._core.patterns import lazy
from crainic._languages.ro.repair.diacritics import add_marks
from crainic._languages.ro.repair.digraphs import read_digraphs
from crainic._languages.ro.repair.pieces import PIECE, sentence_ranges
from crainic._languages.ro.repair.restorer import Restorer, margin_of

_SAMPLE = 2000
_MARK = lazy("[ăâîșțşţĂÂÎȘȚŞŢ\u0302\u0306\u0326\u0327]")
# Romanian has a mark in about 18 characters; text typed without them has a stray one in a pasted name.
_CHARACTERS_A_MARK = 60


def has_diacritics(text: str) -> bool:
    """Whether the text, to judge by its start, was written with diacritics."""
    sample = text[:_SAMPLE]
    return not sample.isascii() and len(_MARK.findall(sample)) * _CHARACTERS_A_MARK >= len(sample)


def restore_text(restorer: Restorer, text: str, method: str, case: bool = False) -> str:
    """Each line is a text of its own, so the result does not depend on how lines are batched."""
    return "\n".join([_restore_line(restorer, line, method, case) for line in text.split("\n")])


def _restore_line(restorer: Restorer, line: str, method: str, case: bool) -> str:
    matches = list(PIECE.finditer(line))
    typed = [match[0] for match in matches]
    marked_text = has_diacritics(line)
    restored, spellings = [], []
    for start, end in sentence_ranges(typed):
        pieces = [read_digraphs(restorer.lexicon, piece) for piece in typed[start:end]]
        words = (reading := restorer.read(pieces)).words
        chosen = restorer.choose(reading, margin_of(words, marked_text), method=method)
        restored += [
            piece if spelling is word.typed else add_marks(piece, spelling.form)
            for piece, word, spelling in zip(pieces, words, chosen, strict=True)
        ]
        spellings += chosen
    if case:
        restored = restorer.caser.recase(restored, spellings)
    parts, done = [], 0
    for match, piece in zip(matches, restored, strict=True):
        parts += [line[done : match.start()], piece]
        done = match.end()
    return "".join([*parts, line[done:]])
