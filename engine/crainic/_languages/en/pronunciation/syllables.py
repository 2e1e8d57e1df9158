"""Syllables, and the forms that short words take inside a phrase."""

from collections.abc import Container
from itertools import pairwise

from crainic._core.tables import table_beside
from crainic._languages.en.phones import Arpabet, is_consonant

WEAK_FORMS = {word: tuple(phones.split()) for word, phones in table_beside(__file__, "weak_forms")}
BEFORE_VOWEL = {"the": ("DH", "IY0"), "to": ("T", "UW0")}


def divide(phones: Arpabet, onsets: Container[Arpabet]) -> list[tuple[Arpabet, str]]:
    """Each syllable with its stress. It takes as many consonants before its vowel as could open a word."""
    nuclei = [at for at, phone in enumerate(phones) if not is_consonant(phone)]
    starts = [
        next((at for at in range(left + 1, right) if phones[at:right] in onsets), right)
        for left, right in pairwise(nuclei)
    ]
    return [
        (phones[start:end], phones[nucleus][-1])
        for (start, end), nucleus in zip(pairwise([0, *starts, len(phones)]), nuclei, strict=True)
    ]
