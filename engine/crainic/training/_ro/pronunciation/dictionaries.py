"""The pronouncing dictionaries of the data folder."""

import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from crainic._languages.ro.phones import PHONES, VOWELS
from crainic._languages.ro.pronunciation.letter_rules import STRESS_MARK, VOWEL_LETTERS, Sounds
from crainic.training._common.data import read_lines, read_rows
from crainic.training._ro.pronunciation.paradigms import Stressed

_WORD = re.compile("[a-zăâîșț]+")
_IMPERFECT = re.compile("e(a)(?:m|i|u|ți)?$")
# RACAI puts the mark before the whole diphthong in "locuˈiesc"; ours stands before its vowel.
_MARKED_GLIDE = re.compile("(?<=[aeiouăâ])i[ae]|ea.|oa.")
_COMMON_LEVEL = 88
_SPECIALIST_TEXTS = ("law.txt.xz", "juro.txt.xz", "novels-pre1993.txt.xz")
# What each letter may sound like in a dictionary, likeliest first; "-" is silence.
_READINGS = {
    letter: [tuple(each.split("+")) if each != "-" else () for each in readings.split()]
    for letter, readings in {
        **{letter: f"{letter} -" for letter in "bdfhklmnprtvz"},
        "a": "a",
        "ă": "ə",
        "â": "ɨ",
        "î": "ɨ",
        "j": "ʒ j",
        "ș": "ʃ",
        "ț": "t͡s",
        "q": "k",
        "s": "s z -",
        "c": "k t͡ʃ -",
        "g": "ɡ d͡ʒ -",
        "x": "k+s ɡ+z",
        "w": "v w",
        "y": "i j",
        "e": "e e̯ j j+e -",
        "i": "i j ʲ - j+i",
        "o": "o o̯ w w+o",
        "u": "u w v",
    }.items()
}


class Transcribed(NamedTuple):
    word: str
    phones: tuple[str, ...]
    stressed_vowel: int | None
    """Counted among the vowels of `phones`."""


def is_word(text: str) -> bool:
    return bool(_WORD.fullmatch(text)) and not VOWEL_LETTERS.isdisjoint(text)


def lexicon_rows(data: Path, name: str) -> Iterator[list[str]]:
    return read_rows(data / "lexicon" / f"{name}.tsv.xz")


@lru_cache(maxsize=1)
def common_forms(data: Path) -> frozenset[str]:
    """The hundred thousand or so forms that a phone's keyboard ranks highest."""
    rows = read_rows(data / "lists" / "aosp-ro.tsv.xz", header=False)
    return frozenset(form.lower() for form, level in rows if int(level) >= _COMMON_LEVEL)


@lru_cache(maxsize=1)
def used_forms(data: Path) -> frozenset[str]:
    """The common forms, and all that occur in the texts: the keyboard ranks many everyday words low."""
    found = set(common_forms(data))
    for path in sorted((data / "text").glob("*.txt.xz")):
        if path.name not in _SPECIALIST_TEXTS:
            found.update(_WORD.findall(" ".join(set(" ".join(read_lines(path)).lower().split()))))
    return frozenset(found)


def read_syllables(data: Path, name: str) -> dict[str, list[str]]:
    rows = lexicon_rows(data, name)
    return {word: row.split("-") for word, row in rows if is_word(word) and row.replace("-", "") == word}


def read_stressed(data: Path, name: str) -> list[Stressed]:
    """A RACAI stress list as it stands. Of a compound's marks, the last is its main stress."""
    return [
        Stressed(form, kind, stress)
        for form, kind, marked in lexicon_rows(data, name)
        if is_word(form) and (stress := stress_of(form, marked)) is not None
    ]


def stress_of(form: str, marked: str) -> int | None:
    at = marked.rfind(STRESS_MARK) + 1 - marked.count(STRESS_MARK)
    sound = STRESS_MARK in marked and marked.replace(STRESS_MARK, "") == form
    if not sound or form[at : at + 1] not in VOWEL_LETTERS:
        return None
    return at + bool(_MARKED_GLIDE.match(form, at))


def mend_imperfect(entry: Stressed) -> Stressed:
    """RACAI stresses the third conjugation's imperfect on the root ("mérgea"); it is "mergeá"."""
    match = entry.kind == "V" and _IMPERFECT.search(entry.word)
    return entry._replace(stress=match.start(1)) if match else entry


@lru_cache(maxsize=1)
def read_wiktionary(data: Path) -> list[Transcribed]:
    entries = []
    for form, ipa in lexicon_rows(data, "ipa-wiktionary"):
        symbols = ipa.replace("iː", "i j").replace("d ʒ", "d͡ʒ").split()
        phones = tuple(symbol for symbol in symbols if symbol != STRESS_MARK)
        if is_word(form) and all(phone in PHONES for phone in phones):
            head = ipa.rpartition(STRESS_MARK)[0].split()
            stressed = sum(symbol in VOWELS for symbol in head) if STRESS_MARK in symbols else None
            entries.append(Transcribed(form, phones, stressed))
    return entries


def align(word: str, phones: tuple[str, ...]) -> Sounds | None:
    """The phones of each letter, or None for a foreign spelling or a faulty row."""
    if not word:
        return None if phones else []
    for reading in _READINGS[word[0]]:
        if (
            phones[: len(reading)] == reading
            and (rest := align(word[1:], phones[len(reading) :])) is not None
        ):
            return [reading, *rest]
    return None


def nuclei_of(sounds: Sounds) -> list[int]:
    return [at for at, sound in enumerate(sounds) if sound and sound[-1] in VOWELS]
