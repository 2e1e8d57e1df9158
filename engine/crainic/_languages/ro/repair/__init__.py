"""Repair of what people type: diacritics, capitals, spelling, stretched letters and missing hyphens."""

import math
from collections.abc import Collection, Sequence

from crainic._core.errors import OptionError
from crainic._core.folding import without_diacritics
from crainic._core.options import Diacritics, check_length
from crainic._languages.ro.repair.pieces import is_word, symbol_of
from crainic._languages.ro.repair.restorer import METHODS, shipped_restorer
from crainic._languages.ro.repair.sentence import repair_sentence
from crainic._languages.ro.repair.spellings import UNSEEN, Origin
from crainic._languages.ro.repair.whole_text import has_diacritics, restore_text

__all__ = ["METHODS", "has_diacritics", "repair_words", "restore_diacritics", "word_frequency"]


def restore_diacritics(text: str, *, case: bool = False, method: str | None = None) -> str:
    """The text with its missing diacritics, line for line; with `case`, with its capitals too.

    `method` is `network` (the default), `viterbi` or `cascade`. A text over 1 MB raises `TextTooLongError`.
    """
    if method is not None and method not in METHODS:
        raise OptionError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    check_length(text)
    return restore_text(shipped_restorer(), text, method or METHODS[0], case)


def repair_words(
    tokens: Sequence[str],
    *,
    diacritics: Diacritics = "auto",
    keep: Collection[int] = (),
    marked_text: bool = False,
) -> list[str]:
    """A sentence's tokens as they should be spoken, one for one; those at the indexes `keep` as typed.

    A token that was two words comes back with a space in it, and one that was joined to the token before it
    comes back empty. `marked_text` tells that the text around the sentence has its diacritics.
    """
    return repair_sentence(shipped_restorer(), tokens, diacritics, keep, marked_text)


def word_frequency(word: str) -> float:
    """Occurrences in a million words; 0 for what no list has. A word without marks counts every spelling."""
    if not is_word(word):
        return 0.0
    lexicon, form = shipped_restorer().lexicon, symbol_of(word)
    key = without_diacritics(form)
    found = [
        each for each in lexicon.stored(key) if each.origin != Origin.JOINED and form in (key, each.form)
    ]
    if not found:
        return 1e6 * math.exp(UNSEEN) * lexicon.is_rare_word(key)
    return 1e6 * sum(math.exp(each.log_p) for each in found)
