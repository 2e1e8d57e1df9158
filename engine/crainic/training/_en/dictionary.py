"""English prompts in phones, by the CMU dictionary."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import pairwise, takewhile

from crainic._core.phones import PhoneSet
from crainic._core.tables import table_beside
from crainic.synthesis._acoustic.contexts import ACCENTED, STRESSED, UNSTRESSED, SpokenWord
from crainic.training._voice.transcript import TranscribedWord, Transcript

Arpabet = tuple[str, ...]

PHONE_SET = PhoneSet(
    vowels=("ɑ", "æ", "ʌ", "ə", "ɔ", "aʊ", "aɪ", "ɛ", "ɝ", "ɚ", "eɪ", "ɪ", "i", "oʊ", "ɔɪ", "ʊ", "u"),
    glides=("j", "w"),
    stops=("p", "b", "t", "d", "k", "ɡ"),
    affricates=("t͡ʃ", "d͡ʒ"),
    fricatives=("f", "v", "θ", "ð", "s", "z", "ʃ", "ʒ", "h"),
    sonorants=("m", "n", "ŋ", "l", "ɹ"),
    by_likeness=tuple(
        "aʊ aɪ æ ɑ ʌ ə ɚ ɝ ɹ w u ʊ oʊ ɔ ɔɪ ɛ eɪ ɪ i j l ŋ n m ð v b d ɡ k t p f θ h s z ʒ d͡ʒ t͡ʃ ʃ".split()  # noqa: SIM905
    ),
)
_PHONE_ROWS = table_beside(__file__, "phones")
TEACHER_SYMBOLS = {phone: symbol for _, phone, symbol in _PHONE_ROWS}
_IPA = {arpabet: phone for arpabet, phone, _ in _PHONE_ROWS}
_WEAK_FORMS = {word: tuple(phones.split()) for word, phones in table_beside(__file__, "weak_forms")}
_BEFORE_VOWEL = {"the": ("DH", "IY0"), "to": ("T", "UW0")}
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
        onsets = Counter(tuple(takewhile(_is_consonant, own[0])) for own in entries.values())
        self._onsets = {onset for onset, count in onsets.items() if count >= _LEAST_ONSET}
        self._entries = {word: own for word, own in entries.items() if not all(map(_is_consonant, own[0]))}

    def is_unambiguous(self, text: str) -> bool:
        """Whether it has every word, and none is like "read" or "record", whose sound only sense decides."""
        words = [word.lower() for word, _ in _WORD.findall(text)]
        return all(
            word in _WEAK_FORMS or len(set(map(_accent, self._entries.get(word, ())))) == 1 for word in words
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
        if following and word in _BEFORE_VOWEL and not _is_consonant(self._entries[following][0][0]):
            return _BEFORE_VOWEL[word]
        if following and word in _WEAK_FORMS:
            return _WEAK_FORMS[word]
        return (
            _LETTER_A if word == "a" else next(filter(_accent, self._entries[word]), self._entries[word][0])
        )

    def _syllables(self, phones: Arpabet) -> SpokenWord:
        """Each takes as many consonants before its vowel as could open a word."""
        nuclei = [at for at, phone in enumerate(phones) if not _is_consonant(phone)]
        starts = [
            next((at for at in range(left + 1, right) if phones[at:right] in self._onsets), right)
            for left, right in pairwise(nuclei)
        ]
        return tuple(
            (
                tuple(_IPA.get(phone) or _IPA[phone[:-1]] for phone in phones[start:end]),
                _STRESSES[phones[nucleus][-1]],
            )
            for (start, end), nucleus in zip(pairwise([0, *starts, len(phones)]), nuclei, strict=True)
        )


def _is_consonant(phone: str) -> bool:
    return not phone[-1].isdigit()


def _accent(phones: Arpabet) -> tuple[int, str] | None:
    """The number and the vowel of the syllable with the main stress."""
    vowels = (phone for phone in phones if not _is_consonant(phone))
    return next(((at, vowel) for at, vowel in enumerate(vowels) if vowel.endswith("1")), None)
