"""Learning from word lists how far each word speaks for English or for Romanian."""

import math
import re
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from crainic._core.folding import without_diacritics
from crainic._languages.ro.loans.detector import (
    ENDINGS,
    HINT,
    LOANS,
    NEUTRAL,
    UN_ROMANIAN,
    Detector,
    Kind,
    Verdict,
)
from crainic._languages.ro.loans.english_trigrams import ODDS_STEP, letter_odds
from crainic.training._common.data import read_rows
from crainic.training._common.hunspell import read_hunspell
from crainic.training._ro.loans.english_trigrams import learn_letters

Records = dict[str, list[tuple[int, int]]]

_COMMONEST = 400
_COMMON, _COMMON_IF_SHORT = 20_000, 1000
_MOST_ODDS, _MOST_ODDS_OF_COMMONEST, _LEAST_ODDS = 5.0, 8.0, -8.0
# Romanian subtitles leave some English untranslated, which makes its commonest words look less telling.
_UNTRANSLATED = 2.0
_LEAST_FOREIGN_ODDS = -1.5
_LOAN_LETTERS = 3.0
_HAS_SYLLABLE = re.compile("[aeiou]|.y")
_FREE_PREFIX = re.compile("re|ne|auto")


def read_shares(path: Path) -> dict[str, float]:
    """Each word's share of running text, commonest first."""
    counts = {word: int(count) for word, count in read_rows(path, header=False)}
    total = sum(counts.values())
    return {word: count / total for word, count in counts.items()}


def learn_words(data: Path) -> tuple[Records, NDArray[np.int8]]:
    """The words and the letters of a `Detector`. Only the words of cmudict count as English."""
    pronounced = {word for word, _ in read_rows(data / "lexicon/english-cmudict.tsv.xz")}
    english = read_shares(data / "lists/opensubtitles-en-50k.tsv.xz")
    romanian = read_shares(data / "lists/opensubtitles-ro-50k.tsv.xz")
    unlisted = min(romanian.values()) / 2
    words, names = _romanian_forms(data)
    records: Records = {}
    for rank, (word, share) in enumerate(english.items()):
        if word in pronounced:
            odds = max(math.log(share / romanian.get(word, unlisted)), _LEAST_ODDS)
            kind, odds = _classify(word, rank, odds, is_word=word in words, is_name=word in names)
            records[word] = [(kind, round(odds / ODDS_STEP))]
    letters = learn_letters(
        [word for word in records if word not in words and word not in names],
        [word for word in romanian if word in words and word not in records],
    )
    weights = letters.tolist()
    detector = Detector(records, weights)
    # A common Romanian word whose letters could be English must still end a stretch of English.
    mistaken = [
        word
        for word in islice(romanian, _COMMON)
        if word in words and word not in records and word.isascii() and _could_pass(detector.judge(word))
    ]
    for form in _suspects(words | names, records):
        verdict = detector.judge(form)
        stem = form.removesuffix(verdict.ending)
        # The dictionary has loans too: "joburi" under "job", and "downloadez" as an entry of its own.
        is_inflected = verdict.ending and (words.get(form) == stem or "w" in stem or stem.endswith("-"))
        looks_english = ("-" in stem or _has_inner_mark(stem)) and letter_odds(stem, weights) > _LOAN_LETTERS
        is_loan = form in words and (is_inflected or looks_english)
        if verdict.kind is Kind.FOREIGN and not is_loan:
            mistaken.append(form)
    return records | {form: [(Kind.ROMANIAN, round(_LEAST_ODDS / ODDS_STEP))] for form in mistaken}, letters


def _has_inner_mark(word: str) -> bool:
    """An English-looking end is not enough for a word of the dictionary: "resping", "bastion"."""
    return bool(UN_ROMANIAN.search(f"{word} "))


def _could_pass(verdict: Verdict) -> bool:
    return verdict.kind is not Kind.FOREIGN and verdict.odds > _LEAST_ODDS / 2


def _classify(word: str, rank: int, odds: float, *, is_word: bool, is_name: bool) -> tuple[Kind, float]:
    is_marked = _has_inner_mark(word) if is_word else bool(UN_ROMANIAN.search(word))
    looks_english = is_marked and bool(_HAS_SYLLABLE.search(word))
    # Romanians read Italian, Spanish and their own names as they are written.
    if word[-1] in "aiou" and rank > _COMMONEST and not (looks_english and word[-1] == "o" and not is_name):
        return Kind.ROMANIAN if is_name else Kind.SHARED, min(odds, NEUTRAL)
    if is_word and rank < _COMMONEST:
        return Kind.FOREIGN if looks_english else Kind.SHARED, min(odds, HINT if odds > HINT else NEUTRAL)
    if is_word or (is_name and rank > _COMMONEST):
        return Kind.FOREIGN if looks_english else Kind.SHARED, min(odds, NEUTRAL)
    # The shorter a word, the likelier that it is a Romanian abbreviation or a slip.
    is_common = len(word) > 2 and rank < (_COMMON if len(word) > 3 else _COMMON_IF_SHORT)
    alone = looks_english or (is_common and odds > _LEAST_FOREIGN_ODDS)
    if rank < _COMMONEST and odds > 0 and len(word) > 1:
        odds = min(odds + _UNTRANSLATED, _MOST_ODDS_OF_COMMONEST if alone else _MOST_ODDS)
    else:
        odds = min(odds, _MOST_ODDS if alone else NEUTRAL)
    return Kind.FOREIGN if alone else Kind.SHARED, odds


def _romanian_forms(data: Path) -> tuple[dict[str, str], dict[str, str]]:
    """Common words and names, each with its dictionary entry, with and without diacritics."""
    words: dict[str, str] = {}
    names: dict[str, str] = {}
    for form, stem, _, _ in read_hunspell():
        (words if stem.islower() else names).setdefault(form.lower(), stem)
    for form, _ in read_rows(data / "lists/aosp-ro.tsv.xz", header=False):
        if (prefix := _FREE_PREFIX.match(form)) and len(rest := form[prefix.end() :]) > 3 and rest in words:
            words.setdefault(form, form)
    for kind in ("person", "place", "localities"):
        names |= {name.lower(): name for (name,) in read_rows(data / f"lexicon/names-{kind}.tsv.xz")}
    for forms in (words, names):
        bare = without_diacritics("\n".join(forms))
        for form, stem in zip(bare.split("\n"), list(forms.values()), strict=True):
            forms.setdefault(form, stem)
    return words, names


def _suspects(forms: Mapping[str, str], records: Records) -> Iterator[str]:
    """Romanian forms that could pass for foreign: by their letters, or as a foreign stem and an ending."""
    stems = LOANS.keys() | {word for word, [(kind, _)] in records.items() if kind == Kind.FOREIGN}
    suspects = {form for stem in stems for ending in ENDINGS if (form := stem + ending) in forms}
    suspects.update(form for form in forms if "-" in form or UN_ROMANIAN.search(form))
    return iter(sorted(suspects - records.keys() - LOANS.keys()))
