"""The spellings that a word without diacritics can stand for, and how common each is."""

import math
from enum import IntEnum
from functools import lru_cache
from typing import Any, NamedTuple

from crainic._core.folding import without_diacritics
from crainic._core.patterns import lazy
from crainic._core.tables import table_beside
from crainic._languages.ro.repair.diacritics import MARKS_OF, modern_readings
from crainic._languages.ro.repair.unknown_words import LetterModel
from crainic.lexical._hashed import EMPTY, BloomFilter, ByteTable, code_of, extend

STEPS_A_NAT = 10
"""Log probabilities are stored in a byte, negated, in tenths."""
UNSEEN = -20.0
"""The log probability of a word that training never met."""
_HYPHEN_COST = 5.0
_OLD_SPELLING_COST = 5.0
_HYPHEN_AT = 128
_CACHED_KEYS = 4096
# A capitalised word rarer than this may be a name that has no marks.
_SURELY_A_WORD = -11.0
_WITH_ENDING = lazy("([a-z]{4,}?)(?:ul|ului|uri|urile|urilor)")
_COMMON_LOAN = -11.5
_BRAND_LOG_P = -15.0
_BRANDS = frozenset(word for (line,) in table_beside(__file__, "brands") for word in line.split())


class Origin(IntEnum):
    """Who vouches for a spelling. Numbers from `PARADIGM` up are inflection classes of hunspell-ro."""

    TYPED = 0
    TYPED_ENGLISH = 1
    GUESSED = 2
    GUESSED_RARE = 3
    """The marks are guessed, but some list has the letters."""
    SEEN = 4
    """Only the training text has it."""
    JOINED = 5
    """It has a hyphen that was not typed: s-a for sa."""
    LISTED = 6
    PARADIGM = 7


class Spelling(NamedTuple):
    form: str
    log_p: float
    code: int
    origin: int = Origin.TYPED


def unseen(form: str, log_p: float = UNSEEN, origin: int = Origin.TYPED) -> Spelling:
    return Spelling(form, log_p, code_of(form), origin)


def key_of(form: str) -> str:
    """The letters that are typed for a form. A part before a hyphen keeps the hyphen."""
    return without_diacritics(form[:-1].replace("-", "") + form[-1])


def pack(form: str, log_p: float, origin: int) -> bytes:
    """One record of the trie: cost, origin, then the place and kind of each mark."""
    marks = [
        _HYPHEN_AT + place if letter == "-" else 2 * place + (letter == "â")
        for place, letter in enumerate(form.rstrip("-"))
        if letter in "ăâîșț-"
    ]
    return bytes([min(round(-log_p * STEPS_A_NAT), 254), origin, *marks])


def _unpack(key: str, record: bytes) -> Spelling:
    form = key
    for mark in record[2:]:
        if mark >= _HYPHEN_AT:
            form = f"{form[: mark - _HYPHEN_AT]}-{form[mark - _HYPHEN_AT :]}"
        else:
            place = mark >> 1
            form = form[:place] + MARKS_OF[form[place]][mark & 1] + form[place + 1 :]
    return Spelling(form, -record[0] / STEPS_A_NAT, code_of(form), record[1])


class Lexicon:
    """Common words in a trie; rare ones only in a filter, since their marks can be guessed."""

    def __init__(self, words: Any, rare: BloomFilter, english: ByteTable, letters: LetterModel) -> None:
        self._words, self._rare, self._english, self._letters = words, rare, english, letters
        self.stored = lru_cache(_CACHED_KEYS)(self._find)

    def has(self, key: str) -> bool:
        return key in self._words

    def has_silent_article(self, key: str) -> bool:
        """Whether it is written as people say it: "anu" for "anul"."""
        return len(key) > 2 and key[-1] == "u" and self.has(key + "l")

    def is_inflected_loan(self, key: str) -> bool:
        """Whether it is an English word with our ending and no hyphen: "cashului", "shorturi"."""
        found = _WITH_ENDING.fullmatch(key)
        return found is not None and self.english_log_p(found[1]) > _COMMON_LOAN

    def has_start(self, letters: str) -> bool:
        return next(self._words.iterkeys(letters), None) is not None

    def _find(self, key: str) -> tuple[Spelling, ...]:
        """The spellings that the trie has for a key, the commonest first."""
        if records := self._words.get(key):
            return tuple([_unpack(key, record) for record in sorted(records)])
        if key.endswith("-"):
            alone = (each for each in self.stored(key[:-1]) if each.origin != Origin.JOINED)
            return tuple([unseen(each.form + "-", each.log_p - _HYPHEN_COST, each.origin) for each in alone])
        return ()

    def spellings(self, key: str, capital: bool) -> tuple[Spelling, ...]:
        """All that a folded word without marks can be: stored, in the old spelling, or guessed."""
        found = list(self.stored(key))
        if found and found[0].log_p >= _SURELY_A_WORD:
            return tuple(found)
        if key.rstrip("-") in _BRANDS and all(each.origin < Origin.LISTED for each in found):
            return (unseen(key, _BRAND_LOG_P, Origin.LISTED),)
        if not key.isascii() or not key[0].isalpha():
            return tuple(found) or (unseen(key),)
        # Old books in the training text have "sint" too, so only a list vouches for a word as it stands.
        cost = _OLD_SPELLING_COST if found and found[0].origin >= Origin.LISTED else _OLD_SPELLING_COST - 2
        if found and not capital:
            return self._in_old_spelling(key, found[0].log_p + cost) or tuple(found)
        english = self.english_log_p(key) > -math.inf
        least = _SURELY_A_WORD if capital or english else UNSEEN + _OLD_SPELLING_COST
        if old := self._in_old_spelling(key, found[0].log_p + cost + 1 if found else least):
            return old
        if not found:
            origin = Origin.GUESSED_RARE if self.is_rare_word(key) else Origin.GUESSED
            found = [unseen(form, UNSEEN + log_p, origin) for form, log_p in self._letters.likeliest(key)]
            if english:
                found = [
                    each._replace(origin=Origin.TYPED_ENGLISH) if each.form == key else each for each in found
                ]
        if all(each.form != key for each in found):
            found.append(unseen(key, origin=Origin.TYPED_ENGLISH if english else Origin.TYPED))
        return tuple(found)

    def _in_old_spelling(self, key: str, least: float) -> tuple[Spelling, ...]:
        for modern in modern_readings(key):
            stored = self.stored(without_diacritics(modern))
            places = [place for place, letter in enumerate(modern) if letter == "â"]
            found = tuple(
                each
                for each in stored
                if each.origin >= Origin.LISTED and all(each.form[place] == "â" for place in places)
            )
            if found and found[0].log_p > least:
                return found
        return ()

    def spelling(self, form: str) -> Spelling:
        """A form as it stands, with its probability."""
        return next((each for each in self.stored(key_of(form)) if each.form == form), None) or unseen(form)

    def is_rare_word(self, key: str) -> bool:
        """Whether some list has these letters, although the trie does not."""
        return extend(EMPTY, code_of(key.rstrip("-"))) in self._rare

    def english_log_p(self, key: str) -> float:
        """How common the word is in English; minus infinity if it is not English."""
        cost = self._english.get(extend(EMPTY, code_of(key.rstrip("-"))))
        return -math.inf if cost is None else -cost / STEPS_A_NAT
