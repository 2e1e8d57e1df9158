"""Telling languages apart: the common words of each, and letter trigrams for its other words."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from crainic._analysis import find_languages
from crainic._core.folding import compose, standardize, without_diacritics
from crainic._core.storage import save_model
from crainic._languages.detection import evidence
from crainic._languages.detection.evidence import KNOWN, LETTERS, costs_of, has_trigrams, key_of, trigrams_of
from crainic.lexical._hashed import code_of
from crainic.training._common.data import read_lines, read_rows
from crainic.training._common.figures import Figure, share

Shares = Mapping[str, float]

_WORD = re.compile(r"[^\W\d_]+(?:['’-][^\W\d_]+)*")
_WRITTEN = ("text/blogs", "text/news-2024", "text/subtitles-xed", "text/mozilla", "text/software-manuals")
_TYPED = tuple(
    f"informal/{name}" for name in ("comments-news", "comments-sport", "tweets-roff", "reviews-rosent")
)
_HELD_OUT = 12
"""One line in so many of the typed texts."""
_RAREST_LETTER = -9.0
_SMOOTHING = 0.05


def train(data: Path, out: Path) -> None:
    from wordfreq import get_frequency_dict

    languages = [each for each in KNOWN if each.words]
    shares = {
        each.code: get_frequency_dict(each.code, "large" if each.code == "en" else "small")
        for each in languages
    }
    typed = (line for line in _lines(data, _TYPED) if code_of(line) % _HELD_OUT)
    shares["ro"] = _mixed(shares["ro"], _counted(_lines(data, _WRITTEN)), _counted(typed))
    shares["en"] = _mixed(shares["en"], _in_shares(_subtitles(data)), shares["en"])
    records: defaultdict[str, bytes] = defaultdict(bytes)
    trigrams = []
    for number, language in enumerate(languages):
        keys: Counter[str] = Counter()
        for word, part in shares[language.code].items():
            if _WORD.fullmatch(word):
                keys[key_of(word)] += part  # type: ignore[assignment]
        for key, part in keys.most_common(language.words):
            records[key] += bytes([number, int(costs_of([math.log(part)])[0])])
        trigrams.append(_trigram_costs(key for key, _ in keys.most_common(60_000) if has_trigrams(key)))
    letters = [_letter_shares(shares[each.code]) for each in languages]
    letters[0] |= {"ã": letters[0]["ă"] / 20, "ǎ": letters[0]["ă"] / 20}
    names = sorted({letter for own in letters for letter, part in own.items() if part > 1e-4})
    table = np.array([[own.get(letter, 1e-12) for own in letters] for letter in names])
    save_model(
        out / "languages",
        evidence.FORMAT,
        tries={"words": marisa_trie.BytesTrie(records.items())},
        arrays={
            "trigrams": np.stack(trigrams, axis=1),
            "letters": costs_of(np.log(table / table.max(axis=1, keepdims=True)).clip(_RAREST_LETTER)),
        },
        settings={"letters": "".join(names)},
    )


def evaluate(data: Path, *, development: bool = False) -> list[Figure]:
    """Each sentence stands alone, with no hint. It is right only if all of it gets its language."""
    pairs = [
        row
        for name in (("wmt16",) if development else ("tatoeba", "ntrex"))
        for row in read_rows(data / f"english/{name}-eng-ron.tsv.xz")
    ]
    typed = [line for line in _lines(data, _TYPED) if not code_of(line) % _HELD_OUT]
    english = [row[0] for row in pairs] + list(_lines(data, ["english/common-voice-en"]))[::8] * development
    sets = {
        "English": ("en", english),
        "Romanian without diacritics": ("ro", [without_diacritics(standardize(row[1])) for row in pairs]),
        "Romanian as people type it": (
            "ro",
            [line for line in typed if code_of(line) // _HELD_OUT % 2 == development],
        ),
    }
    figures = []
    for name, (code, lines) in sets.items():
        right = {line: {found for *_, found in find_languages(line)} == {code} for line in lines}
        sizes = {line: len(_WORD.findall(line)) for line in right}
        for size, fits in (("five words or more", range(5, 1000)), ("two to four words", range(2, 5))):
            figures.append(
                share(f"{name}, {size}", (right[each] for each in right if sizes[each] in fits), unit="lines")
            )
    romanian = {row[1] for row in pairs} | set(sets["Romanian without diacritics"][1])
    others = ({found for *_, found in find_languages(line)} != {"ro"} for line in sorted(romanian))
    return [
        *figures,
        share("Romanian, with and without marks, taken for another language", others, unit="lines"),
    ]


def _lines(data: Path, names: Iterable[str]) -> Iterator[str]:
    return (line for name in names for line in read_lines(data / f"{name}.txt.xz"))


def _subtitles(data: Path) -> dict[str, int]:
    return {word: int(count) for word, count in read_rows(data / "lists/opensubtitles-en-50k.tsv.xz")}


def _counted(lines: Iterable[str]) -> Shares:
    counts = Counter(word for line in lines for word in _WORD.findall(compose(line.lower())))
    return _in_shares({word: count for word, count in counts.items() if count > 1})


def _in_shares(counts: Mapping[str, int]) -> Shares:
    total = sum(counts.values())
    return {word: count / total for word, count in counts.items()}


def _mixed(*lists: Shares) -> dict[str, float]:
    words = sorted({word for own in lists for word in own})
    return {word: sum(own.get(word, 0) for own in lists) / len(lists) for word in words}


def _trigram_costs(keys: Iterable[str]) -> NDArray[np.uint8]:
    counts = np.bincount([number for key in keys for number in trigrams_of(key)], minlength=LETTERS**3)
    smoothed = counts.reshape(-1, LETTERS) + _SMOOTHING
    return costs_of(np.log(smoothed / smoothed.sum(axis=1, keepdims=True)).ravel())


def _letter_shares(shares: Shares) -> dict[str, float]:
    letters: defaultdict[str, float] = defaultdict(float)
    for word, part in shares.items():
        for letter in set(compose(word)):
            if not letter.isascii() and letter.isalpha():
                letters[letter] += part
    return dict(letters)
