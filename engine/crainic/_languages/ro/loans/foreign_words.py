"""Foreign words, respelled as a Romanian would say them."""

from collections.abc import Sequence
from functools import cache, lru_cache

import marisa_trie

from crainic._core.folding import without_diacritics
from crainic._core.patterns import lazy
from crainic._core.storage import SHIPPED, Model
from crainic._core.tables import table_beside
from crainic._languages.ro.loans.detector import (
    ENDINGS,
    HINT,
    LOANS,
    ROMANIAN,
    Detector,
    Kind,
    Verdict,
    find_english,
)
from crainic._languages.ro.loans.respeller import Respeller
from crainic._languages.ro.loans.respellings import STRESS, VOWEL_LETTERS
from crainic.lexical._labeller import Labeller
from crainic.utterance import Origin, Tagged, Word

FORMAT = 1
_ENGLISH = {word: (sound, tag) for word, sound, tag in table_beside(__file__, "english")}
_FOREIGN_TAG = "X"
# The treebank has too few loans for the tagger to learn these, and they leave no doubt.
_NOUN_TAGS = {"ul": "Ncmsry", "ului": "Ncmsoy", "uri": "Ncfp-n", "urile": "Ncfpry", "urilor": "Ncfpoy"}
_NO_EVIDENCE = Verdict(Kind.ROMANIAN, 0)
_PART = lazy(r"[A-Z]?[^A-Z-]+|[A-Z]+(?![^A-Z-])")
"""A part of a compound: "OneDrive" has two, as "one-drive" does."""
_CACHE_SIZE = 12_000
_sounds: dict[str, str] = {}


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
    """Respell the foreign words of a sentence, and give those in a stretch of English an English tag."""
    verdicts = [_judge_word(item.word) for item in tagged]
    if not any(verdict.kind is Kind.FOREIGN or verdict.odds > HINT for verdict in verdicts):
        return tuple(tagged)
    english = find_english(
        [verdict.odds for verdict in verdicts], [bool(item.word.punctuation) for item in tagged]
    )
    items = list(tagged)
    stems: dict[int, list[str]] = {}
    for at, (item, verdict, among_english) in enumerate(zip(tagged, verdicts, english, strict=True)):
        if verdict.kind is Kind.FOREIGN or (verdict.kind is Kind.SHARED and among_english):
            text = item.word.text.replace("’", "'")
            stem = text[: len(text) - len(verdict.ending)].removesuffix("-")
            if among_english and not verdict.ending:
                sound, tag = _ENGLISH.get(_plain(stem), (None, _FOREIGN_TAG))
                items[at] = Tagged(item.word, tag, _plain(stem), sound)
            elif noun_tag := _NOUN_TAGS.get(verdict.ending):
                items[at] = Tagged(item.word, noun_tag, stem.lower())
            if not items[at].respelling:
                stems[at] = _split_stem(stem)
        elif among_english and _is_lone_i(tagged, at):
            sound, tag = _ENGLISH["i"]
            items[at] = Tagged(item.word._replace(origin=Origin.TYPED), tag, "i", sound)
    if stems:
        sounds = _sound_out({part for parts in stems.values() for part in parts})
        for at, parts in stems.items():
            item, stem = items[at], _join_parts([sounds[part] for part in parts])
            items[at] = Tagged(item.word, item.tag, item.lemma, _add_ending(stem, verdicts[at].ending))
    return tuple(items)


def forget_words() -> None:
    """Empty the cache, for measurements."""
    _judge_text.cache_clear()
    _sounds.clear()


def _sound_out(stems: set[str]) -> dict[str, str]:
    sounds = {stem: LOANS.get(stem) or _sounds.get(stem, "") for stem in stems}
    if new := [stem for stem, sound in sounds.items() if not sound]:
        fresh = dict(zip(new, shipped_respeller().respell(new), strict=True))
        if len(_sounds) > _CACHE_SIZE:
            _sounds.clear()
        _sounds.update(fresh)
        sounds |= fresh
    return sounds


def _judge_word(word: Word) -> Verdict:
    if word.typed_stress is not None:
        return ROMANIAN
    if word.origin is Origin.LETTER:
        return _NO_EVIDENCE
    verdict = _judge_text(word.text)
    # An expansion may hold a brand ("fb" is "Facebook"), but a number's wording is Romanian in any company.
    return verdict if word.origin is Origin.TYPED or verdict.kind is Kind.FOREIGN else _NO_EVIDENCE


@lru_cache(maxsize=_CACHE_SIZE)
def _judge_text(text: str) -> Verdict:
    detector = shipped_detector()
    verdict = detector.judge(text.lower().replace("’", "'"))
    if verdict.kind is Kind.SHARED and len(parts := _PART.findall(text)) > 1 and "-" not in text:
        joined = detector.judge("-".join(parts).lower())
        return joined if joined.kind is Kind.FOREIGN and not joined.ending else verdict
    return verdict


def _is_lone_i(tagged: Sequence[Tagged], at: int) -> bool:
    """Normalization takes the English "I" for a letter. Beside other letters, it is one."""
    letters = [item for item in tagged[max(at - 1, 0) : at + 2] if item.word.origin is Origin.LETTER]
    return letters == [tagged[at]] and tagged[at].word.text.lower() == "i"


def _plain(text: str) -> str:
    lower = text.lower()
    return lower if lower in LOANS else without_diacritics(lower)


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
