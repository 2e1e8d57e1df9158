"""The words that the syllable labeller learns from, each with a stress that agrees with its syllables."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path

from crainic._languages.ro.pronunciation.letter_rules import VOWEL_LETTERS
from crainic._languages.ro.pronunciation.lexicon import common_words, parse_entry
from crainic._languages.ro.pronunciation.stress import StressModel
from crainic._languages.ro.pronunciation.syllables import NUCLEUS, Division, division_of, starts_by_rule
from crainic.training._ro.pronunciation import dictionaries
from crainic.training._ro.pronunciation.batches import in_chunks
from crainic.training._ro.pronunciation.held_out_words import held_out

_STRESSED_FINAL_I = re.compile("(?![bcdfghptv][lr])[^aeiouăâî]*i")
_TWO_VOWELS = re.compile("[aeiouăâî]{2}")


def read_divided(data: Path) -> dict[str, list[str]]:
    """RACAI's training words and the lexicon's. RoSyllabiDict has too many faults to help."""
    words = dictionaries.read_syllables(data, "syllables-racai")
    words |= {word: cut(word, parse_entry(entry).starts) for word, entry in common_words().items()}
    return {word: syllables for word, syllables in words.items() if word not in held_out(data).words}


def read_transcribed(data: Path) -> dict[str, list[str]]:
    """Wiktionary's words with neighbouring vowels. It tells hiatus from diphthong; rules do the rest."""
    return {
        word: cut(word, starts_by_rule(sounds))
        for word, phones, _ in dictionaries.read_wiktionary(data)
        if _TWO_VOWELS.search(word)
        and word not in held_out(data).words
        and (sounds := dictionaries.align(word, phones))
    }


def cut(word: str, starts: Sequence[int]) -> list[str]:
    return [word[start:end] for start, end in pairwise([*starts, len(word)])]


def has_stressed_final_i(syllables: Sequence[str]) -> bool:
    """A final i makes a syllable only under stress, or after a cluster as in "co-dri"."""
    return bool(_STRESSED_FINAL_I.fullmatch(syllables[-1]))


def with_stress(
    words: Mapping[str, Sequence[str]], model: StressModel
) -> Iterator[tuple[str, int, Division]]:
    """Each word with the likeliest stress that its syllables allow. Faulty divisions are left out."""
    for chunk in in_chunks(list(words)):
        for word, ranked in zip(chunk, model.rank([(word, "") for word in chunk]), strict=True):
            syllables = words[word]
            nuclei = division_of(syllables, None).nuclei
            if len(nuclei) != len(syllables):
                continue
            allowed = {*nuclei, *(at - 1 for at in nuclei if word[at - 1 : at + 1] == "iu")}
            if has_stressed_final_i(syllables):
                allowed = {len(word) - 1}
            stress = next(at for _, at in ranked if at in allowed)
            division = division_of(syllables, stress)
            if all(letter not in "aăâî" or at in division.nuclei for at, letter in enumerate(word)):
                yield word, stress, division


def labels_of(word: str, division: Division) -> list[str]:
    """Numbered onset, nucleus and coda tags. Glides count as onset or coda, so the nucleus is one letter."""
    labels = []
    for (start, end), nucleus in zip(pairwise([*division.starts, len(word)]), division.nuclei, strict=True):
        assert word[nucleus] in VOWEL_LETTERS
        labels += [f"O{min(count, 3)}" for count in range(1, nucleus - start + 1)]
        labels += [NUCLEUS, *(f"C{min(count, 3)}" for count in range(1, end - nucleus))]
    return labels
