"""Spelling correction as in Boroș's thesis: edits and splits of unknown words, re-ranked by trigrams.

A noisy channel weighs each candidate against the word as it stands, which may be a name, a loan or a rare
form. The word changes only if one candidate clearly beats both that and the other candidates.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from crainic._core.folding import without_diacritics
from crainic._core.storage import Model
from crainic._languages.ro.repair.diacritics import keeps_marks
from crainic._languages.ro.repair.edits import LONG_WORD, Edit, edits_of
from crainic._languages.ro.repair.spellings import STEPS_A_NAT, Lexicon, Origin, Spelling, unseen
from crainic._languages.ro.repair.trigrams import Trigrams
from crainic._languages.ro.repair.typed_words import ENGLISH_COST, Word

FORMAT = 1
LETTERS, ORDER = 27, 4
"""The letter model's alphabet, where 0 is the edge of a word, and the length of its n-grams."""

_SHORTEST = 3
_SUSPECT = -15.5
"""A word that no list has is taken as meant if the training text has it more often than this."""
_SLIP = -7.0
"""The log probability of a letter left out at a given place."""
_NEW_WORD = -4.5
_LETTERS_WEIGHT = 0.85
_NAME_MARGIN, _SHORT_MARGIN, _RARE_MARGIN = 2.5, 2.0, 3.0
_SAFE_EDIT = 2.5
_LEAD = 0.5
_RAREST_HALF = -12.5
_CANDIDATES = 6
_COMMON_ENGLISH, _LISTED_ENGLISH = -10.6, -14.6
_LONGEST_BY_CHANCE = 4
"""A slip seldom makes a longer English word."""


class _Candidate(NamedTuple):
    likelihood: float
    edit: Edit
    filling: tuple[Spelling, ...]


class Speller:
    def __init__(self, model: Model, lexicon: Lexicon, trigrams: Trigrams) -> None:
        self._letters = model.array("letters").data
        self._lexicon, self._trigrams = lexicon, trigrams
        self._candidates = lru_cache(512)(self._find_candidates)

    def mend(self, words: Sequence[Word], place: int) -> list[str] | None:
        """The one or two pieces that the word at `place` was meant to be; None if it is to stay."""
        word = words[place]
        if self._is_english(words, place):
            return None
        own_log_p, candidates = self._candidates(word.typed.form, word.spellings[0])
        if not candidates:
            return None
        start = max(place - 2, 0)
        around = [each.choices[0] for each in words[start : place + 3]]
        own = word.spellings[0]._replace(log_p=own_log_p)
        to_beat = self._trigrams.log_p_between(around, place - start, [own])
        to_beat += _NAME_MARGIN * bool(word.case) + _SHORT_MARGIN * (len(word.key) == _SHORTEST)
        scores: dict[str, tuple[float, Edit]] = {}
        for _, edit, filling in candidates:
            score = self._trigrams.log_p_between(around, place - start, filling) + edit.log_p + _SLIP
            key = edit.apply(word.key)
            if key not in scores or score > scores[key][0]:
                scores[key] = score, edit
        (best, edit), *others = sorted(scores.values(), key=lambda pair: -pair[0])
        if best <= to_beat or (others and best - others[0][0] < _LEAD):
            return None
        return [self._with_fitting_marks(part) for part in edit.apply(word.typed.form).split()]

    def _is_english(self, words: Sequence[Word], place: int) -> bool:
        """A common or a long English word, or any other beside one that is not Romanian either."""
        english = self._lexicon.english_log_p
        if (own := english(words[place].key)) < _LISTED_ENGLISH:
            return False
        if len(words[place].key) > _LONGEST_BY_CHANCE:
            return True
        beside = (*words[max(place - 1, 0) : place], *words[place + 1 : place + 2])
        return own > _COMMON_ENGLISH or any(
            each.spellings[0].origin <= Origin.SEEN and english(each.key) > _LISTED_ENGLISH for each in beside
        )

    def _with_fitting_marks(self, part: str) -> str:
        """The typed marks stay, unless the slip itself made them."""
        key = without_diacritics(part)
        stored = (each.form for each in self._lexicon.stored(key) if each.origin != Origin.JOINED)
        return part if any(keeps_marks(part, form) for form in stored) else key

    def _find_candidates(self, typed: str, likeliest: Spelling) -> tuple[float, list[_Candidate]]:
        key = without_diacritics(typed)
        # The list of rare words has common misspellings too.
        is_rare = self._lexicon.is_rare_word(key)
        if (
            (is_rare and len(key) < LONG_WORD)
            or self._lexicon.has_silent_article(key)
            or self._lexicon.is_inflected_loan(key)
        ):
            return 0.0, []
        own = self._log_p_as_meant(key, likeliest) + _RARE_MARGIN * is_rare
        found = []
        for edit in edits_of(self._lexicon, key):
            if edit.is_safe(key):
                edit = edit._replace(log_p=edit.log_p + _SAFE_EDIT)
            elif is_rare:
                continue
            parts = [self._spellings(part) for part in edit.apply(typed).split()]
            if len(parts) == 1:
                fillings: list[tuple[Spelling, ...]] = [(each,) for each in parts[0][:2]]
            elif all(parts) and (edit.new != " " or all(map(_stands_alone, parts))):
                fillings = [(parts[0][0], parts[1][0])]
            else:
                continue
            found += [_Candidate(edit.log_p + sum(each.log_p for each in f), edit, f) for f in fillings]
        found.sort(key=lambda each: -each.likelihood)
        return own, found[:_CANDIDATES]

    def _spellings(self, part: str) -> list[Spelling]:
        stored = self._lexicon.stored(without_diacritics(part))
        listed = [each for each in stored if each.origin >= Origin.LISTED]
        return [each for each in listed if keeps_marks(part, each.form)] or [
            unseen(each.form, each.log_p - 2, each.origin) for each in listed
        ]

    def _log_p_as_meant(self, key: str, likeliest: Spelling) -> float:
        cost = history = 0
        for letter in (*key.encode(), 96):
            history = (history * LETTERS + letter - 96) % LETTERS**ORDER
            cost += self._letters[history]
        as_new = _NEW_WORD - _LETTERS_WEIGHT * cost / STEPS_A_NAT
        known = likeliest.log_p if likeliest.origin == Origin.SEEN else -math.inf
        return max(as_new, known, self._lexicon.english_log_p(key) - ENGLISH_COST)


def is_suspect(word: Word) -> bool:
    """Whether a word is unknown, and so may be a slip."""
    likeliest = word.spellings[0]
    return (
        likeliest.origin <= Origin.SEEN
        and likeliest.log_p < _SUSPECT
        and len(word.key) >= _SHORTEST
        and word.key.isascii()
        and word.key.isalpha()
        and word.key == without_diacritics(word.typed.form)
    )


def _stands_alone(spellings: Sequence[Spelling]) -> bool:
    best = spellings[0]
    return best.log_p > (_RAREST_HALF if len(best.form) > 2 else _RAREST_HALF + 5)
