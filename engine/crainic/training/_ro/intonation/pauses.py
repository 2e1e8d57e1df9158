"""Pauses: boosted trees that learn where a native reader falls silent, and for how long."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import marisa_trie
import numpy as np

from crainic._core.options import DEFAULT_RATE, PAUSE_ELASTICITY
from crainic._core.storage import save_model
from crainic._languages.ro.grammar.tagger import tag
from crainic._languages.ro.intonation.breaks import VOCABULARY, place_breaks, shipped_tree, stretch_of
from crainic._languages.ro.loans.foreign_words import respell_foreign
from crainic._languages.ro.pronunciation.pronounce import pronounce
from crainic.prosody._gaps import PAUSE_CATEGORIES, describe_gaps
from crainic.prosody._phrases import INTERMEDIATE
from crainic.prosody._tree import FORMAT
from crainic.training._common.data import read_rows
from crainic.training._common.figures import Figure
from crainic.training._ro.intonation.punctuation_habits import count_habits
from crainic.training._ro.intonation.scoring import score
from crainic.utterance import Lexeme, PhrasedWord, Word

# No Gospel but John, since the other three share whole passages.
HELD_OUT = frozenset({"John", "Romans", "Hebrews", "James", "1Peter"})
SHORTEST_PAUSE = 0.15
_FOLDS = 5
_HIDDEN_EVERY = 3
"""Every so many sentences are also shown without their punctuation, as people type."""
_QUICK_QUARTER = 25
"""The reading is solemn, so a pause is taken as the percentile of its kind that a quarter stay under."""
_MARKS = {"?": "?", "!": "!", ".": ".", ":": ":", ";": ";", "–": "—", ",": ",", "(": ",", ")": ","}


class Read(NamedTuple):
    text: str
    mark: str
    pause: float
    """Seconds of silence after it."""
    length: float


def read_books(data: Path) -> Iterator[tuple[str, list[Read]]]:
    """Each sentence, with its book."""
    for chapter, rows in groupby(read_rows(data / "speech/mass-alignments.tsv.xz"), key=lambda row: row[0]):
        sentence: list[Read] = []
        for _, _, word, marks, _, length, pause, _ in rows:
            mark = next((mark for typed, mark in _MARKS.items() if typed in marks), "")
            sentence.append(Read(word, mark, int(pause or 0) / 1000, int(length) / 1000))
            if mark in (".", "?", "!"):
                yield chapter.partition("-")[0], sentence
                sentence = []


def train(data: Path, out: Path) -> None:
    train_on([sentence for book, sentence in read_books(data) if book not in HELD_OUT], out / "pauses")


def train_on(sentences: Sequence[Sequence[Read]], folder: Path) -> None:
    from crainic.training._common.boosting import grow_forest

    writers, rows, paused = shipped_tree(), [], []
    passages = [[(word.text, "," * (word.pause >= SHORTEST_PAUSE)) for word in own] for own in sentences]
    for fold in range(_FOLDS):
        # In blocks, since neighbouring verses repeat each other as new text would not.
        own = range(fold * len(sentences) // _FOLDS, (fold + 1) * len(sentences) // _FOLDS)
        habits = count_habits(passages[: own.start] + passages[own.stop :])
        for at in own:
            for hidden in (False, True)[: 2 - bool(at % _HIDDEN_EVERY)]:
                stretch = stretch_of(_lexemes(sentences[at], hidden=hidden), writers)
                for gap, word in zip(describe_gaps(stretch, writers, habits), sentences[at], strict=False):
                    if gap.features:
                        rows.append(gap.features)
                        paused.append(word.pause >= SHORTEST_PAUSE)
    save_model(
        folder,
        FORMAT,
        arrays=grow_forest(np.array(rows, np.uint8), np.array(paused), PAUSE_CATEGORIES),
        tries={
            "habits": marisa_trie.RecordTrie(
                "<BBB", ((key, own) for key, [own] in count_habits(passages).items())
            )
        },
        settings={"vocabulary": VOCABULARY.signature, "seconds": _lengths(sentences)},
    )


def _lengths(sentences: Sequence[Sequence[Read]]) -> dict[str, float]:
    """After each mark; at a `breath`, which has none; and at a `catch`, a break too short to count."""
    words = [word for sentence in sentences for word in sentence]
    rate = 60 * len(words) / sum(word.length + word.pause for word in words)
    to_default_rate = (rate / DEFAULT_RATE) ** PAUSE_ELASTICITY

    def usual(marks: Sequence[str]) -> float:
        pauses = [word.pause for word in words if word.mark in marks and word.pause >= SHORTEST_PAUSE]
        return max(float(np.percentile(pauses or [0], _QUICK_QUARTER)) * to_default_rate, SHORTEST_PAUSE)

    kinds = {"breath": [""], ",": [","], "—": ["—", ","], "…": [".", "?"]} | {
        mark: [mark] for mark in ":;.!?"
    }
    lengths = {name: usual(marks) for name, marks in kinds.items()}
    lengths["catch"] = float(
        np.median([word.pause for word in words if 0 < word.pause < SHORTEST_PAUSE] or [0])
    )
    return {name: round(seconds, 2) for name, seconds in lengths.items()}


def _lexemes(sentence: Sequence[Read], *, hidden: bool = False) -> Sequence[Lexeme]:
    words = [
        Word(word.text.lower(), (at, at + 1))
        if hidden
        else Word(word.text, (at, at + 1), punctuation=word.mark)
        for at, word in enumerate(sentence)
    ]
    return pronounce(respell_foreign(tag(words)))


def falls_silent(word: PhrasedWord) -> bool:
    return word.break_index >= INTERMEDIATE and word.silent


def evaluate(data: Path) -> list[Figure]:
    sentences = [sentence for book, sentence in read_books(data) if book in HELD_OUT]
    gaps = [word for sentence in sentences for word in sentence[:-1]]
    paused = [word.pause >= SHORTEST_PAUSE for word in gaps]

    def ours(hidden: bool) -> list[bool]:
        return [
            falls_silent(word)
            for own in sentences
            for word in place_breaks(_lexemes(own, hidden=hidden))[:-1]
        ]

    return [
        *score("held-out books", paused, ours(False)),
        *score("held-out books, a pause at every mark", paused, [bool(word.mark) for word in gaps]),
        *score("held-out books, with their punctuation hidden", paused, ours(True)),
    ]
