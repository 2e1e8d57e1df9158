"""Faults that only the sentence shows: a hyphen typed as a space, one i for two, a slip that is a word.

The network gives the odds of each. Where the writer uses marks and it is not reading the sentence anyway,
trigrams first tell whether it is worth asking.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from crainic._core.folding import without_diacritics
from crainic._languages.ro.repair import doubts
from crainic._languages.ro.repair.diacritics import keeps_marks
from crainic._languages.ro.repair.doubts import Doubt
from crainic._languages.ro.repair.network import Reading
from crainic._languages.ro.repair.pieces import NUMBER
from crainic._languages.ro.repair.spellings import Lexicon, Origin, Spelling
from crainic._languages.ro.repair.trigrams import CLOSING, OPENING, Trigrams
from crainic._languages.ro.repair.typed_words import CACHED_WORDS, Word
from crainic._languages.ro.wording import word_list

# In nats: the network's odds, the trigrams' gain, and their sum, that a change must reach.
_NEEDED = {
    Doubt.HYPHEN: (-2.5, -2.0, 0.0),
    Doubt.SECOND_I: (-1.3, 0.0, 2.8),
    Doubt.SLIP: (-3.0, 8.0, 10.5),
}
_CAREFUL_WRITER = 0.3
"""The share of the sentence's margin that is added to the sum."""
_LEAD = 1.5
_MOST_ODDS = 4.0
"""The network is too sure about words that edited text lacks, such as slang."""
_STRANDED = 2.5
"""The least gain for a clitic that has nothing else to lean on: trigrams know few of its hosts."""
_RAREST_RIVAL = -14.0
_REAL_WORD = 4.0
"""What more it takes to call a listed word of four letters or more a slip."""
_WORTH_READING = 1.0
_WEAKEST = frozenset(("i", "l", "mi", "ti"))
_SECOND_CLITICS = frozenset(("se", "s", "sa", "sau", "sar", "l", "le", "te"))


class Inspector:
    def __init__(self, lexicon: Lexicon, trigrams: Trigrams) -> None:
        self._lexicon, self._trigrams = lexicon, trigrams
        self._rivals = lru_cache(CACHED_WORDS)(self._find_rivals)

    def faults(
        self, reading: Reading, chosen: Sequence[Spelling], free: Sequence[bool], margin: float
    ) -> dict[int, Spelling]:
        """What was meant, by place. Only the words that are `free` may change."""
        if margin and not reading.is_begun and not self._is_worth_reading(reading.words, chosen, free):
            return {}
        found = []
        for place, odds in enumerate(reading.odds()):
            for doubt, (least_odds, least_gain, least_sum) in _NEEDED.items():
                if odds[doubt] > least_odds and (rivals := self._meant(reading.words, free, place, doubt)):
                    gain, lead, meant = self._best(chosen, place, rivals)
                    if doubt is Doubt.HYPHEN and _is_stranded(reading.words, place + 1):
                        gain = max(gain, _STRANDED)
                    excess = min(odds[doubt], _MOST_ODDS) + gain - least_sum - _CAREFUL_WRITER * margin
                    if doubt is Doubt.SLIP and len(meant.form) > 3 and chosen[place].origin >= Origin.LISTED:
                        excess -= _REAL_WORD
                    if gain > least_gain and lead > _LEAD and excess > 0:
                        found.append((excess, place, meant))
        faults: dict[int, Spelling] = {}
        # One fault makes its neighbours look wrong too.
        for _, place, meant in sorted(found, reverse=True):
            if faults.keys().isdisjoint((place - 1, place, place + 1)):
                faults[place] = meant
        return faults

    def _is_worth_reading(
        self, words: Sequence[Word], chosen: Sequence[Spelling], free: Sequence[bool]
    ) -> bool:
        seen, around = self._trigrams.has_bigram, [OPENING, *chosen, CLOSING]
        is_usual = [seen(*pair) for pair in pairwise(around)]
        for place in range(len(words)):
            if not free[place] or (is_usual[place] and is_usual[place + 1]):
                continue
            for doubt in _NEEDED:
                rivals = self._meant(words, free, place, doubt)
                fitting = [
                    each for each in rivals if seen(around[place], each) or seen(each, around[place + 2])
                ]
                if rivals and doubt is Doubt.HYPHEN and _is_stranded(words, place + 1):
                    return True
                if fitting and self._best(chosen, place, fitting)[0] > max(_NEEDED[doubt][1], _WORTH_READING):
                    return True
        return False

    def _meant(
        self, words: Sequence[Word], free: Sequence[bool], place: int, doubt: Doubt
    ) -> Sequence[Spelling]:
        """What may have been meant in the word's place, if the doubt fits it."""
        word = words[place]
        # Inside a sentence a capital is a name or a label, as in "vitamina C a".
        if not free[place] or (word.case and any(each.key[0].isalpha() for each in words[:place])):
            return ()
        if place and words[place - 1].key == NUMBER and len(word.key) <= 1 + (doubt is Doubt.SLIP):
            return ()  # A unit.
        if doubt is not Doubt.HYPHEN and place and not free[place - 1] and len(words[place - 1].key) > 4:
            return ()  # The word before may be our own wording of an abbreviation.
        if doubt is Doubt.HYPHEN:
            if place + 1 == len(words) or not free[place + 1] or words[place + 1].case:
                return ()
            if not _may_tie(*[each.key for each in words[place : place + 3]]):
                return ()
        return self._rivals(word.typed.form, doubt)

    def _find_rivals(self, typed: str, doubt: Doubt) -> list[Spelling]:
        key = without_diacritics(typed)
        if doubt is Doubt.HYPHEN:
            return self._spellings(typed + "-", Origin.SEEN)
        if key in word_list("colloquial"):
            return []
        if doubt is Doubt.SECOND_I:
            longer = self._spellings(typed + "i") if doubts.with_second_i(self._lexicon, key) else []
            return [each for each in longer if each.log_p > _RAREST_RIVAL]
        if not 1 < len(key) <= doubts.LONGEST_SLIP or key != typed or not self._lexicon.has(key):
            return []
        if key in word_list("negation") or self._lexicon.has_silent_article(key):
            return []
        near = filter(self._lexicon.has, doubts.near_keys(key))
        return [each for other in near for each in self._spellings(other) if each.log_p > doubts.COMMON]

    def _spellings(self, typed: str, least: int = Origin.LISTED) -> list[Spelling]:
        stored = self._lexicon.stored(without_diacritics(typed))
        whole = (each for each in stored if each.origin >= least and each.origin != Origin.JOINED)
        return [each for each in whole if keeps_marks(typed, each.form)]

    def _best(
        self, chosen: Sequence[Spelling], place: int, rivals: Sequence[Spelling]
    ) -> tuple[float, float, Spelling]:
        """The likeliest rival: its gain over the word, its lead over those of other letters, and itself."""
        own = self._trigrams.log_p_between(chosen, place, [chosen[place]])
        scores = sorted([(self._trigrams.log_p_between(chosen, place, [each]), each) for each in rivals])
        score, best = scores.pop()
        key = without_diacritics(best.form)
        others = [other for other, each in scores if without_diacritics(each.form) != key]
        return score - own, score - max(others, default=-math.inf), best


def _may_tie(first: str, second: str, third: str = ".") -> bool:
    """In "și i a dat" the clitic belongs to the auxiliary after it, and "s ne" has no vowel to lean on."""
    if second in doubts.LEADING and third in word_list("auxiliary"):
        return False
    if first in doubts.LEADING and second[0] in "aeiou":
        return True
    return second in doubts.TRAILING and (len(first) > 1 or first in "aeiou")


def _is_stranded(words: Sequence[Word], place: int) -> bool:
    """Whether the word is a clitic that cannot lean on the next one: "mi vine", but not "mi se" or "mi a"."""
    following = words[place + 1].key if place + 1 < len(words) else "."
    is_host = following[0] in "aeiou" or following.rstrip("-") in _SECOND_CLITICS
    return words[place].key in _WEAKEST and following[0].isalpha() and not is_host
