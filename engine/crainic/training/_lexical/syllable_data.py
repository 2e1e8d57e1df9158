"""The words that the syllable labeller learns from, each with a stress that agrees with its syllables."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from pathlib import Path

from crainic.lexical._letters import VOWEL_LETTERS
from crainic.lexical._stress import StressModel
from crainic.lexical._syllables import NUCLEUS, Division, division_of
from crainic.training._lexical import sources

_CHUNK = 2000
_STRESSED_FINAL_I = re.compile("(?<![bcdfghptv])[lr]i$|[^lr]i$")
# RoSyllabiDict runs these hiatuses together ("-țio-na") and splits these diphthongs ("ști-u", "pu-i").
_DOUBTFUL = re.compile("[^-aeiouăâîcgh]i[aeo]|[aeiouăâ]-[iu]$")


def read_syllables(data: Path, name: str) -> dict[str, list[str]]:
    rows = sources.lexicon_rows(data, name)
    return {
        word: cut.split("-") for word, cut in rows if sources.is_word(word) and cut.replace("-", "") == word
    }


def read_sound_rosyllabidict(data: Path) -> dict[str, list[str]]:
    words = read_syllables(data, "syllables-rosyllabidict")
    return {word: syllables for word, syllables in words.items() if not _DOUBTFUL.search("-".join(syllables))}


def with_stress(
    words: Mapping[str, Sequence[str]], model: StressModel
) -> Iterator[tuple[str, int, Division]]:
    """Each word with the likeliest stress that its syllables allow. Faulty divisions are left out."""
    names = list(words)
    for start in range(0, len(names), _CHUNK):
        chunk = names[start : start + _CHUNK]
        for word, ranked in zip(chunk, model.rank([(word, "") for word in chunk]), strict=True):
            syllables = words[word]
            nuclei = division_of(syllables, None).nuclei
            if len(nuclei) != len(syllables):
                continue
            allowed = {*nuclei, *(at - 1 for at in nuclei if word[at - 1 : at + 1] == "iu")}
            if nuclei[-1] == len(word) - 1 and _STRESSED_FINAL_I.search(word):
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
