"""Which words are foreign: each on its own evidence, then in the light of its neighbours."""

from collections.abc import Sequence
from enum import IntEnum
from itertools import groupby
from typing import Any, NamedTuple

from crainic._core.folding import without_diacritics
from crainic._core.patterns import lazy
from crainic._core.tables import table_beside
from crainic._languages.ro.loans.english_trigrams import ODDS_STEP, letter_odds

_LISTED = dict(table_beside(__file__, "loans"))
LOANS = {word: respelling for word, respelling in _LISTED.items() if respelling != "-"}
ENDINGS = dict(table_beside(__file__, "endings"))
UN_ROMANIAN = lazy("|".join(group for group, _ in table_beside(__file__, "letter_groups")))

NEUTRAL = -0.1
"""The odds of a word that both languages use: with nothing else to go by, it is Romanian."""
HINT = 2.5
"""The most that a Romanian word can speak for English ("to", "for"). Alone, they make no stretch."""
# A doubled letter is a common slip, so a word with no other English mark must look more English.
_SURE_LETTERS, _SURE_IF_DOUBLED = 2.5, 5.0
_UNLISTED_ODDS, _ROMANIAN_ODDS, _UN_ROMANIAN_ODDS, _CONTRACTION_ODDS = -2.5, -8.0, 2.0, 7.0
# Changing language costs more inside a clause than at punctuation or at a sentence's edge.
_SWITCH, _EDGE_SWITCH = 5.5, 2.75

_LONGEST_ENDING = max(map(len, ENDINGS))
_SHORTEST_STEM = 4
_PLAIN_LETTERS = lazy(r"[a-z]+(?:['-][a-z]+)*")
_DOUBLED = lazy(r"(.)\1")
_CONTRACTION = lazy(r"([a-z]+?)(?:n't|'(?:s|m|d|re|ve|ll))")
# Romanian writes a hyphen before an article only where the stem's last letter is not said as written.
_SILENT_E = lazy(r"[a-z]{2,}[b-df-hj-np-tv-z]e(?=-(?:ul|uri))")
# Drawn-out words of chat, acronyms, and names that end as Italian or Romanian ones do.
_NOT_ENGLISH = lazy(r"(.)\1\1|([^sfl])\2$|^.?[^aeiouy]*$|[aiou]$")


class Kind(IntEnum):
    ROMANIAN = 0
    """Never respelled."""
    SHARED = 1
    """Respelled only among English words."""
    FOREIGN = 2
    """Respelled wherever it stands."""


class Verdict(NamedTuple):
    kind: Kind
    odds: float
    """The natural logarithm of how much likelier it is in English text than in Romanian."""
    ending: str = ""
    """The Romanian ending after a foreign stem."""


ROMANIAN = Verdict(Kind.ROMANIAN, _ROMANIAN_ODDS)


class Detector:
    def __init__(self, words: Any, letters: Sequence[int]) -> None:
        """`words` maps English words, and Romanian ones that would pass for them, to `[(kind, odds)]`."""
        self._words, self._letters = words, letters

    def judge(self, word: str) -> Verdict:
        """The verdict on a lower-case word out of context."""
        if word in _LISTED:
            return Verdict(Kind.FOREIGN if word in LOANS else Kind.ROMANIAN, self._loan_odds(word))
        if verdict := self._look_up(word):
            return verdict
        if ending := self._find_ending(word):
            return Verdict(Kind.FOREIGN, _ROMANIAN_ODDS, ending)
        if not _PLAIN_LETTERS.fullmatch(word):
            return self._judge_marked(word)
        if (match := _CONTRACTION.fullmatch(word)) and self.judge(match[1]).odds >= _UNLISTED_ODDS:
            return Verdict(Kind.FOREIGN, _CONTRACTION_ODDS)
        if "-" in word:
            return self._judge_compound(word)
        if self._looks_english(word):
            return Verdict(Kind.FOREIGN, _UN_ROMANIAN_ODDS)
        # Few English words end in these vowels, and most Romanian names do.
        odds = max(min(letter_odds(word, self._letters) - 1, NEUTRAL), _ROMANIAN_ODDS)
        return Verdict(Kind.ROMANIAN if word[-1] in "aiu" else Kind.SHARED, odds)

    def _looks_english(self, word: str) -> bool:
        if not UN_ROMANIAN.search(word) or _NOT_ENGLISH.search(word):
            return False
        return letter_odds(word, self._letters) > (
            _SURE_LETTERS if _has_english_mark(word) else _SURE_IF_DOUBLED
        )

    def _look_up(self, word: str) -> Verdict | None:
        found = self._words.get(word)
        return Verdict(Kind(found[0][0]), found[0][1] * ODDS_STEP) if found else None

    def _loan_odds(self, word: str) -> float:
        listed = self._look_up(word)
        # One loan is not enough to make its neighbours English.
        return min(max(listed.odds, NEUTRAL), 2 * HINT) if listed and word in LOANS else NEUTRAL

    def _judge_marked(self, word: str) -> Verdict:
        # Restoring diacritics may have turned the "in" of an English sentence into "în".
        bare = self._look_up(without_diacritics(word))
        if bare and bare.kind is not Kind.ROMANIAN:
            return Verdict(
                Kind.SHARED, min(bare.odds, HINT) if bare.kind is Kind.FOREIGN else min(bare.odds, 0) - 1
            )
        if "-" in word:
            return Verdict(Kind.SHARED, _UNLISTED_ODDS) if self._judge_compound(word).kind else ROMANIAN
        return ROMANIAN

    def _judge_compound(self, word: str) -> Verdict:
        parts = {part: self.judge(part) for part in word.split("-")}
        odds = min(verdict.odds for verdict in parts.values())
        foreign = [
            part for part, verdict in parts.items() if verdict.kind is Kind.FOREIGN and not verdict.ending
        ]
        # A clitic group has a part that is plainly Romanian, or none that is foreign.
        if odds > _UNLISTED_ODDS and len("".join(foreign)) >= _SHORTEST_STEM:
            return Verdict(Kind.FOREIGN, max(odds, NEUTRAL))
        return Verdict(Kind.SHARED if odds >= NEUTRAL else Kind.ROMANIAN, min(odds, _UNLISTED_ODDS))

    def _find_ending(self, word: str) -> str:
        for size in range(min(_LONGEST_ENDING, len(word) - 2), 0, -1):
            ending = word[-size:]
            if ending in ENDINGS and self._takes_ending(word, word[:-size]):
                return ending
        return ""

    def _takes_ending(self, word: str, stem: str) -> bool:
        hyphenated, stem = stem.endswith("-"), stem.removesuffix("-")
        if stem in _LISTED:
            return stem in LOANS and (hyphenated or len(stem) >= _SHORTEST_STEM or word[len(stem)] == "u")
        if hyphenated and (match := _SILENT_E.match(word)) and match[0] == stem:
            return True
        if len(stem) < _SHORTEST_STEM - hyphenated or not _PLAIN_LETTERS.fullmatch(stem):
            return False
        before_article = word[len(stem) :].lstrip("-").startswith(("ul", "uri"))
        if listed := self._look_up(stem):
            # Any other ending is too easily the tail of a Romanian word: "bloch" and "ez".
            is_marked = len(word) - len(stem) > 1 and _has_english_mark(word)
            is_sure = hyphenated or before_article or stem.endswith("er") or is_marked
            return is_sure and listed.kind is Kind.FOREIGN
        if "-" in stem:
            return hyphenated and self._judge_compound(stem).kind is Kind.FOREIGN
        return before_article and self._looks_english(stem)


def _has_english_mark(word: str) -> bool:
    return bool(UN_ROMANIAN.search(_DOUBLED.sub(r"\1", word)))


def find_english(odds: Sequence[float], punctuated: Sequence[bool]) -> list[bool]:
    """Which words stand in a stretch of English."""
    if max(odds, default=0) <= HINT:
        return [False] * len(odds)
    found: list[bool] = []
    for english, run in groupby(best_languages(odds, punctuated)):
        own = odds[len(found) : len(found) + len(list(run))]
        found += [english and max(own) > HINT] * len(own)
    return found


def best_languages(odds: Sequence[float], punctuated: Sequence[bool]) -> list[bool]:
    """The best path through the two languages, true where it is in English."""
    # The lead of English over Romanian after each word; past the cost of a switch, the paths merge.
    costs = [_EDGE_SWITCH if mark else _SWITCH for mark in punctuated[:-1]] + [_EDGE_SWITCH]
    leads, carried = [], -_EDGE_SWITCH
    for value, cost in zip(odds, costs[: len(odds)], strict=True):
        leads.append(carried + value)
        carried = max(-cost, min(cost, leads[-1]))
    english, path = False, []
    for lead, cost in zip(reversed(leads), reversed(costs), strict=False):
        english = lead > (-cost if english else cost)
        path.append(english)
    return path[::-1]
