"""Syllables for a foreign word: the phones are its respelling's, and the letters are its own."""

from bisect import bisect_right
from itertools import pairwise

from crainic._core.folding import in_alphabet
from crainic._core.patterns import lazy
from crainic._languages.ro.loans.respellings import read_respelling
from crainic._languages.ro.pronunciation.syllables import starts_by_rule
from crainic.utterance import Syllable

_VOWEL_RUN = lazy("[aeiouăâî]+[yw]?(?![aeiou])|[aeiouăâî]+|y(?![aeiou])")
_ONSET = lazy("(?:[cstp]h|[bcdfgpt][lr]|qu|[^-'])(?:e?[-'])?$")


def syllables_of_respelling(text: str, respelling: str) -> tuple[tuple[Syllable, ...], int]:
    phones, stress = read_respelling(respelling)
    starts = starts_by_rule([(phone,) for phone in phones])
    sounds = pairwise([*starts, len(phones)])
    letters = pairwise([*_letter_starts(in_alphabet(text), len(starts)), len(text)])
    syllables = tuple(
        Syllable(text[a:b], tuple(phones[c:d])) for (a, b), (c, d) in zip(letters, sounds, strict=True)
    )
    return syllables, bisect_right(starts, stress) - 1


def _letter_starts(word: str, count: int) -> list[int]:
    """One syllable for each group of vowel letters where that works out, else equal shares."""
    runs = list(_VOWEL_RUN.finditer(word))
    # A final e is the likeliest to be silent: "site-ul", "online".
    spoken = [run for run in runs if run[0] != "e" or word[run.end() : run.end() + 1].isalpha()]
    runs = spoken if len(runs) > count <= len(spoken) else runs
    if len(runs) < count:
        return [len(word) * index // count for index in range(count)]
    onsets = [
        (_ONSET.search(word, left.end(), right.start()), right) for left, right in pairwise(runs[:count])
    ]
    return [0, *(onset.start() if onset else run.start() for onset, run in onsets)]
