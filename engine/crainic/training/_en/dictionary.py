"""English prompts in phones, by the CMU dictionary."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise, takewhile

from crainic._core.tables import table_beside
from crainic._languages.en.phones import Arpabet, in_ipa, is_consonant
from crainic._languages.en.pronunciation.syllables import BEFORE_VOWEL, WEAK_FORMS, divide
from crainic.synthesis._acoustic.contexts import ACCENTED, STRESSED, UNSTRESSED, SpokenWord
from crainic.training._voice.transcript import TranscribedWord, Transcript

TEACHER_SYMBOLS = dict(table_beside(__file__, "phones"))
_LETTER_A = ("EY1",)
_STRESSES = {"0": UNSTRESSED, "1": ACCENTED, "2": STRESSED}
_WORD = re.compile(r"([A-Za-z']+)([,.?!]?)")
_LEAST_ONSET = 60
"""Consonants that open fewer words than this are those of foreign names."""


class Dictionary:
    def __init__(self, rows: Iterable[list[str]]) -> None:
        """Each row is a word and one of its pronunciations in ARPAbet, the usual one first."""
        entries: defaultdict[str, list[Arpabet]] = defaultdict(list)
        for word, phones in rows:
            entries[word].append(tuple(phones.split()))
        onsets = Counter(tuple(takewhile(is_consonant, own[0])) for own in entries.values())
        self.onsets = {onset for onset, count in onsets.items() if count >= _LEAST_ONSET}
        self._entries = {word: own for word, own in entries.items() if not all(map(is_consonant, own[0]))}

    def is_unambiguous(self, text: str) -> bool:
        """Whether it has every word, and none is like "read" or "record", whose sound only sense decides."""
        words = [word.lower() for word, _ in _WORD.findall(text)]
        return all(
            word in WEAK_FORMS or len(set(map(_accent, self._entries.get(word, ())))) == 1 for word in words
        )

    def transcribe(self, text: str) -> tuple[str, Transcript]:
        """No phones if a word is missing, or if the text has a digit, which nothing here can word."""
        pieces = _WORD.findall(text)
        words = [word.lower() for word, _ in pieces]
        if not all(word in self._entries for word in words) or any(map(str.isdigit, text)):
            return text, ()
        transcript = tuple(
            TranscribedWord(self._syllables(self._said(word, "" if mark else following)), mark)
            for (word, following), (_, mark) in zip(pairwise([*words, ""]), pieces, strict=True)
        )
        return " ".join(map("".join, pieces)), transcript

    def _said(self, word: str, following: str) -> Arpabet:
        """`following` is the next word of the same phrase, if there is one."""
        if following and word in BEFORE_VOWEL and not is_consonant(self._entries[following][0][0]):
            return BEFORE_VOWEL[word]
        if following and word in WEAK_FORMS:
            return WEAK_FORMS[word]
        return _LETTER_A if word == "a" else self._usual(word)

    def _usual(self, word: str) -> Arpabet:
        return next(filter(_accent, self._entries[word]), self._entries[word][0])

    def usual_sounds(self) -> dict[str, Arpabet]:
        return {word: self._usual(word) for word in self._entries}

    def _syllables(self, phones: Arpabet) -> SpokenWord:
        return tuple(
            (tuple(map(in_ipa, own)), _STRESSES[stress]) for own, stress in divide(phones, self.onsets)
        )


def _accent(phones: Arpabet) -> tuple[int, str] | None:
    """The number and the vowel of the syllable with the main stress."""
    vowels = (phone for phone in phones if not is_consonant(phone))
    return next(((at, vowel) for at, vowel in enumerate(vowels) if vowel.endswith("1")), None)
