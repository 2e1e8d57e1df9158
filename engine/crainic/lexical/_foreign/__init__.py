"""Foreign words, respelled as a Romanian would say them."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path

import marisa_trie

from crainic._storage import SHIPPED, Model
from crainic._tables import read_table
from crainic.lexical._foreign._alphabet import STRESS, VOWEL_LETTERS
from crainic.lexical._foreign._detector import (
    ENDINGS,
    LOANS,
    ROMANIAN,
    WITHOUT_DIACRITICS,
    Detector,
    Kind,
    Verdict,
    find_english,
)
from crainic.lexical._foreign._english import Respeller
from crainic.lexical._mira import Labeller
from crainic.utterance import Origin, Tagged, Word

FORMAT = 1
_ENGLISH = {word: (sound, tag) for word, sound, tag in read_table(Path(__file__).with_name("english.tsv"))}
_FOREIGN_TAG = "X"
_PART = re.compile(r"[A-Z]?[^A-Z-]+|[A-Z]+(?![^A-Z-])")
"""A part of a compound: "OneDrive" has two, as "one-drive" does."""


@cache
def _shipped_model() -> Model:
    return Model(SHIPPED / "foreign", FORMAT)


@cache
def shipped_detector() -> Detector:
    model = _shipped_model()
    return Detector(model.trie("words", marisa_trie.RecordTrie("<Bb")), model.array("letters").tolist())


@cache
def shipped_respeller() -> Respeller:
    model = _shipped_model()
    exceptions = model.trie("exceptions", marisa_trie.BytesTrie())
    return Respeller(Labeller.load(model, "stress"), Labeller.load(model, "sounds"), exceptions)


def respell_foreign(tagged: Sequence[Tagged]) -> tuple[Tagged, ...]:
    """Give the foreign words of a sentence their respelling, and those in a stretch of English an English tag."""
    verdicts = [_judge_word(item.word) for item in tagged]
    english = find_english([verdict.odds for verdict in verdicts], [bool(item.word.punctuation) for item in tagged])
    items = list(tagged)
    stems: dict[int, list[str]] = {}
    for at, (item, verdict, among_english) in enumerate(zip(tagged, verdicts, english, strict=True)):
        if verdict.kind is Kind.FOREIGN or (verdict.kind is Kind.SHARED and among_english):
            text = item.word.text.replace("’", "'")
            stem = text[: len(text) - len(verdict.ending)].removesuffix("-")
            if among_english and not verdict.ending:
                sound, tag = _ENGLISH.get(_plain(stem), (None, _FOREIGN_TAG))
                items[at] = Tagged(item.word, tag, _plain(stem), sound)
            if not items[at].respelling:
                stems[at] = _split_stem(stem)
    if stems:
        unlisted = list({part for parts in stems.values() for part in parts if part not in LOANS})
        sounds = dict(zip(unlisted, shipped_respeller().respell(unlisted), strict=True)) if unlisted else {}
        for at, parts in stems.items():
            item, stem = items[at], _join_parts([LOANS.get(part) or sounds[part] for part in parts])
            items[at] = Tagged(item.word, item.tag, item.lemma, _add_ending(stem, verdicts[at].ending))
    return tuple(items)


def forget_words() -> None:
    """Empty the cache, for measurements."""
    _judge_text.cache_clear()


def _judge_word(word: Word) -> Verdict:
    if word.origin is not Origin.TYPED:
        # Our wording of a number says nothing about the language around it.
        return Verdict(Kind.ROMANIAN, 0)
    return _judge_text(word.text) if word.typed_stress is None else ROMANIAN


@lru_cache(maxsize=8192)
def _judge_text(text: str) -> Verdict:
    detector = shipped_detector()
    verdict = detector.judge(text.lower().replace("’", "'"))
    if verdict.kind is Kind.SHARED and len(parts := _PART.findall(text)) > 1 and "-" not in text:
        joined = detector.judge("-".join(parts).lower())
        return joined if joined.kind is Kind.FOREIGN and not joined.ending else verdict
    return verdict


def _plain(text: str) -> str:
    lower = text.lower()
    return lower if lower in LOANS else lower.translate(WITHOUT_DIACRITICS)


def _split_stem(stem: str) -> list[str]:
    whole = _plain(stem)
    parts = [_plain(part) for part in _PART.findall(stem)]
    return [whole] if whole in LOANS or ("-" not in whole and min(map(len, parts)) < 3) else parts


def _join_parts(sounds: Sequence[str]) -> str:
    """Romanians stress the last part of an English compound."""
    return "".join(sounds[:-1]).replace(STRESS, "") + sounds[-1]


def _add_ending(stem: str, ending: str) -> str:
    sound = ENDINGS.get(ending, "")
    if sound == "ĭ" and stem[-1] in VOWEL_LETTERS + "yw":
        sound = "y" * (stem[-1] != "y")
    return (stem.replace(STRESS, "") if STRESS in sound else stem) + sound
