"""Repair of what people type: diacritics, capitals, spelling, stretched letters and missing hyphens."""

import math
from collections.abc import Collection, Sequence

from crainic._core.errors import OptionError
from crainic._core.folding import bare_lower, without_diacritics
from crainic._core.options import Diacritics, check_length
from crainic._core.translation import tr
from crainic._languages.ro.repair.pieces import is_word, symbol_of
from crainic._languages.ro.repair.restorer import METHODS, shipped_restorer
from crainic._languages.ro.repair.sentence import mark_sentence, repair_sentence
from crainic._languages.ro.repair.spellings import UNSEEN, Origin
from crainic._languages.ro.repair.whole_text import has_diacritics, restore_text

__all__ = [
    "METHODS",
    "add_diacritics",
    "has_diacritics",
    "is_hyphenated",
    "is_in_use",
    "looks_romanian",
    "repair_words",
    "restore_diacritics",
    "word_frequency",
]

_RARE_ENGLISH = -14.0
_MOST_LEAD = 4.0
"""In nats. No one word decides the language of its sentence."""


def restore_diacritics(text: str, *, case: bool = False, method: str | None = None) -> str:
    """The text with its missing diacritics, line for line; with `case`, with its capitals too.

    `method` is `network` (the default), `viterbi` or `cascade`. A text over 1 MB raises `TextTooLongError`.
    """
    if method is not None and method not in METHODS:
        raise OptionError(
            tr(
                "method must be one of {choices}, not {method}",
                choices=", ".join(METHODS),
                method=repr(method),
            )
        )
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
    return repair_sentence(shipped_restorer(), tokens, diacritics, keep, marked_text).tokens


def add_diacritics(
    tokens: Sequence[str],
    *,
    diacritics: Diacritics = "auto",
    keep: Collection[int] = (),
    marked_text: bool = False,
) -> list[str]:
    """As `repair_words`, but only marks are added, and only to words that some list or text has."""
    if diacritics == "never":
        return list(tokens)
    return mark_sentence(shipped_restorer(), tokens, diacritics, keep, marked_text)


def looks_romanian(words: Sequence[str]) -> bool:
    """Whether the words, together, are likelier in Romanian than in English."""
    lexicon, lead = shipped_restorer().lexicon, 0.0
    for word in words:
        key = bare_lower(word).partition("-")[0]
        romanian = max((each.log_p for each in lexicon.stored(key)), default=UNSEEN)
        lead += max(-_MOST_LEAD, min(romanian - max(lexicon.english_log_p(key), UNSEEN), _MOST_LEAD))
    return lead >= 0


def is_hyphenated(first: str, second: str) -> bool:
    """Whether texts often join these two words, given in bare small letters."""
    stored = shipped_restorer().lexicon.stored(first + second)
    return any(each.origin == Origin.JOINED and each.form.find("-") == len(first) for each in stored)


def is_in_use(word: str) -> bool:
    """Whether Romanian's lists have it, or English speakers say it."""
    lexicon, key = shipped_restorer().lexicon, bare_lower(word)
    return lexicon.english_log_p(key) > _RARE_ENGLISH or any(
        each.origin >= Origin.LISTED for each in lexicon.stored(key)
    )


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
