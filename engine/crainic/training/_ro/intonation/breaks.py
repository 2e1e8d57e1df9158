"""Phrase breaks: a cost-weighted tree that learns from where writers put punctuation."""

import random
import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path

import marisa_trie
import numpy as np

from crainic._core.storage import save_model
from crainic._languages.ro.grammar.tagger import tag
from crainic._languages.ro.grammar.word_classes import class_of_tag
from crainic._languages.ro.intonation.breaks import VOCABULARY, place_breaks
from crainic._languages.ro.loans.foreign_words import respell_foreign
from crainic._languages.ro.pronunciation.pronounce import pronounce
from crainic.prosody._tree import FORMAT, GapWord, Stretch
from crainic.training._common.cart import grow_tree
from crainic.training._common.data import read_lines, read_rows
from crainic.training._common.figures import Figure
from crainic.training._ro.intonation import pauses
from crainic.training._ro.intonation.pauses import falls_silent
from crainic.training._ro.intonation.punctuation_habits import Passage, count_habits
from crainic.training._ro.intonation.scoring import score
from crainic.utterance import Lexeme, Word

# Today's prose and talk, each with the most words that the tree grows on. The rest is only counted.
_TEXTS = {
    "ronec": 150_000,
    "presidential-speeches": 200_000,
    "social": 70_000,
    "tatoeba": 110_000,
    "parliament": 50_000,
    "subtitles-xed": 45_000,
    "ro-sts": 40_000,
    "ntrex": 40_000,
    "mlqe-wikipedia": 40_000,
    "apps-and-sites": 25_000,
    "opensource-guide": 20_000,
    "flores": 20_000,
    "children-stories": 7_000,
    "plays": 0,
    "mozilla": 0,
    "wordpress": 0,
}
_WORD = re.compile(r"([^\W\d_]+(?:-[^\W\d_]+)*)([ ]?[,;:.?!…–—]+| -(?= ))?")
_PLAIN_SENTENCE = re.compile(r"[A-ZĂÂÎȘȚ](?:[^\W\d_]|[- ,;:–—])+[.?!…]+")
_SENTENCE_END = re.compile(r"(?<=[a-zăâîșț]{2}[.?!…]) (?=[A-ZĂÂÎȘȚ])")
_NUCLEUS = re.compile(r"[aeiouăâî]+(?<![^aeiouăâî]i)|i(?!$)")
_RUN_ON_WORDS = 25
_FOLDS = 4
_SHARED_WORDS = 6
"""A passage that shares this many words in a row with a test sentence is not trained on."""
_SHORTEST_PAUSE_MS = 100
"""Shorter silences of the automatic alignment are mostly the closures of stops."""
_PUBLISHED = ("published: 92.53, on Basque text marked by its speakers", "published: 0.71")
_FUNCTION_TAGS = ("S", "T", "C", "Q", "P", "D", "Va", "Rw")


def train(data: Path, out: Path) -> None:
    """The tagger must be trained first."""
    tested = {run for rows in _read_pauses(data) for run in _runs([row[2] for row in rows])}
    taught: list[Passage] = []
    counted: list[Passage] = []
    for name, most_words in _TEXTS.items():
        for passage in _passages(data, name):
            if tested.isdisjoint(_runs([text.lower() for text, _ in passage])):
                (taught if most_words > 0 else counted).append(passage)
                most_words -= len(passage)
    train_on(taught, counted, out / "breaks")


def train_on(taught: Sequence[Passage], counted: Sequence[Passage], folder: Path) -> None:
    """The tree grows on `taught`; the habits of words are counted in both."""
    rows, marked = bytearray(), []
    for fold in range(_FOLDS):
        # With its own passages among the counts, the tree would trust rare pairs too far.
        habits = count_habits(
            [*counted, *(passage for at, passage in enumerate(taught) if at % _FOLDS != fold)]
        )
        for number, passage in enumerate(taught[fold::_FOLDS]):
            tagged = tag(_hide_punctuation(passage, is_hasty=bool(number % 2)))
            tokens = [_token(item.word.text.lower(), item.tag) for item in tagged]
            stretch, start = Stretch(tokens, sum(token.syllables for token in tokens), habits, VOCABULARY), 0
            for gap, (_, mark) in enumerate(passage[:-1]):
                rows.extend(stretch.features(gap, start))
                marked.append(bool(mark))
                start = gap + 1 if mark else start
    arrays = grow_tree(
        np.asfortranarray(np.frombuffer(rows, np.uint8).reshape(len(marked), -1)), np.array(marked)
    )
    table = marisa_trie.RecordTrie(
        "<BBB", ((key, own) for key, [own] in count_habits([*counted, *taught]).items())
    )
    save_model(
        folder, FORMAT, arrays=arrays, tries={"habits": table}, settings={"vocabulary": VOCABULARY.signature}
    )


def split_passage(text: str) -> Passage:
    return _WORD.findall(text)


def _hide_punctuation(passage: Passage, *, is_hasty: bool) -> list[Word]:
    # A hasty writer who leaves out punctuation often leaves out capitals too.
    return [Word(text.lower() if is_hasty else text, (at, at + 1)) for at, (text, _) in enumerate(passage)]


def _runs(words: Sequence[str]) -> Iterator[tuple[str, ...]]:
    return zip(*(words[start:] for start in range(_SHARED_WORDS)), strict=False)


def _read_pauses(data: Path) -> list[list[Sequence[str]]]:
    return [
        list(rows) for _, rows in groupby(read_rows(data / "lexicon/pauses.tsv.xz"), key=lambda row: row[0])
    ]


def _token(text: str, msd: str) -> GapWord:
    # Counting vowel groups is close enough for lengths, and spares training the whole front end.
    return GapWord(text, class_of_tag(msd).name, max(len(_NUCLEUS.findall(text)), 1))


def _passages(data: Path, name: str) -> Iterator[Passage]:
    """Plain sentences. Some short ones run on into the next, as in a message with no full stops."""
    lines = read_lines(data / f"text/{name}.txt.xz")
    sentences = [s for line in lines for s in _SENTENCE_END.split(line) if _PLAIN_SENTENCE.fullmatch(s)]
    chance = random.Random(0)
    chance.shuffle(sentences)
    while sentences:
        passage = sentences.pop()
        while sentences and passage.count(" ") < _RUN_ON_WORDS and chance.random() < 0.5:
            following = sentences.pop()
            passage += f" {following[0].lower()}{following[1:]}"
        yield split_passage(passage)


def evaluate(data: Path) -> list[Figure]:
    paused, ours, by_rule = [], [], []
    for rows in _read_pauses(data):
        words = [Word(row[2], (at, at + 1)) for at, row in enumerate(rows)]
        lexemes = pronounce(respell_foreign(tag(words)))
        paused += [int(row[4]) >= _SHORTEST_PAUSE_MS for row in rows[:-1]]
        ours += [falls_silent(word) for word in place_breaks(lexemes)[:-1]]
        by_rule += [_is_function(right) and not _is_function(left) for left, right in pairwise(lexemes)]
    return [
        *pauses.evaluate(data),
        *score("breaks", paused, ours, _PUBLISHED),
        *score("never break", paused, [False] * len(paused)),
        *score("break between a content word and a function word", paused, by_rule),
    ]


def _is_function(lexeme: Lexeme) -> bool:
    return lexeme.tag.startswith(_FUNCTION_TAGS)
