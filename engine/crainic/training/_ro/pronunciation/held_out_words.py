"""The test words of the syllable, stress and phone models. None of the three learns any of them."""

import zlib
from collections.abc import Iterable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from crainic.training._ro.pronunciation import dictionaries

_TEST_SHARE = 10
_RACAI_SYMBOLS = {
    "@": "ə",
    "a@": "ɨ",
    "e@": "e̯",
    "o@": "o̯",
    "ij": "ʲ",
    "ch": "t͡ʃ",
    "dz": "d͡ʒ",
    "sh": "ʃ",
    "zh": "ʒ",
    "ts": "t͡s",
}

Transcriptions = dict[str, list[Sequence[str]]]


class HeldOut(NamedTuple):
    syllables: dict[str, list[str]]
    wiktionary: Transcriptions
    rare: Transcriptions
    """WikiPron's words that are not in common use."""
    racai: Transcriptions
    words: frozenset[str]
    """The words of all these, and of RACAI's stress test."""


def in_tenth(word: str) -> bool:
    return zlib.crc32(word.encode()) % _TEST_SHARE == 0


@lru_cache(maxsize=1)
def held_out(data: Path) -> HeldOut:
    syllables = {
        word: row
        for word, row in dictionaries.read_syllables(data, "syllables-racai").items()
        if in_tenth(word)
    }
    wiktionary = _gather(
        (word, phones) for word, phones, _ in dictionaries.read_wiktionary(data) if in_tenth(word)
    )
    common = dictionaries.common_forms(data)
    rare = _gather(
        (word, ipa.split())
        for word, ipa, _ in dictionaries.lexicon_rows(data, "ipa-wikipron")
        if word not in common
    )
    racai = _gather(
        (word, [_RACAI_SYMBOLS.get(symbol, symbol) for symbol in phones.split()])
        for word, phones, _ in dictionaries.lexicon_rows(data, "phones-racai")
        if in_tenth(word)
    )
    stress = (entry.word for entry in dictionaries.read_stressed(data, "stress-racai-test"))
    return HeldOut(
        syllables, wiktionary, rare, racai, frozenset([*syllables, *wiktionary, *rare, *racai, *stress])
    )


def _gather(rows: Iterable[tuple[str, Sequence[str]]]) -> Transcriptions:
    found: Transcriptions = {}
    for word, phones in rows:
        if dictionaries.is_word(word):
            found.setdefault(word, []).append(phones)
    return found
