"""Phrase breaks: a cost-weighted tree that learns from where writers put punctuation."""

import random
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from crainic._storage import save_model
from crainic.lexical._foreign import respell_foreign
from crainic.lexical._pronounce import pronounce
from crainic.lexical._tagger import tag
from crainic.prosody._breaks import INTERMEDIATE, place_breaks
from crainic.prosody._classes import class_of_tag
from crainic.prosody._tree import FORMAT, VOCABULARY, Stretch, Token
from crainic.training._data import read_lines, read_rows
from crainic.training._grammar.cart import grow_tree
from crainic.training._report import Figure
from crainic.utterance import Lexeme, Word

# Today's prose and talk, each with the most words to take from it.
_TEXTS = {
    "ronec": 120_000,
    "presidential-speeches": 100_000,
    "social": 70_000,
    "tatoeba": 50_000,
    "parliament": 50_000,
    "subtitles-xed": 45_000,
    "ro-sts": 40_000,
    "ntrex": 40_000,
    "mlqe-wikipedia": 40_000,
    "apps-and-sites": 25_000,
    "opensource-guide": 20_000,
    "flores": 20_000,
    "children-stories": 7_000,
}
_WORD = re.compile(r"([^\W\d_]+(?:-[^\W\d_]+)*)([ ]?[,;:.?!…–—]+| -(?= ))?")
_PLAIN_SENTENCE = re.compile(r"[A-ZĂÂÎȘȚ](?:[^\W\d_]|[- ,;:–—])+[.?!…]+")
_SENTENCE_END = re.compile(r"(?<=[a-zăâîșț]{2}[.?!…]) (?=[A-ZĂÂÎȘȚ])")
_NUCLEUS = re.compile(r"[aeiouăâî]+(?<![^aeiouăâî]i)|i(?!$)")
_RUN_ON_WORDS = 25
_SHORTEST_PAUSE_MS = 100
"""Shorter silences of the automatic alignment are mostly the closures of stops."""
_PUBLISHED = ("published: 92.53, on Basque text marked by its speakers", "published: 0.71")
_FUNCTION_TAGS = ("S", "T", "C", "Q", "P", "D", "Va", "Rw")


def train(data: Path, out: Path) -> None:
    """The tagger must be trained first."""
    train_on((line for name, most in _TEXTS.items() for line in _passages(data, name, most)), out / "breaks")


def train_on(passages: Iterable[str], folder: Path) -> None:
    rows, marked = [], []
    for number, passage in enumerate(passages):
        # A hasty writer who leaves out punctuation often leaves out capitals too.
        found = _WORD.findall(passage.lower() if number % 2 else passage)
        tagged = tag([Word(text, (0, 0)) for text, _ in found])
        tokens = [_token(item.word.text.lower(), item.tag) for item in tagged]
        stretch, start = Stretch(tokens, sum(token.syllables for token in tokens)), 0
        for gap, (_, mark) in enumerate(found[:-1]):
            rows.append(stretch.features(gap, start))
            marked.append(bool(mark))
            start = gap + 1 if mark else start
    arrays = grow_tree(np.array(rows, np.uint8, order="F"), np.array(marked))
    save_model(folder, FORMAT, arrays=arrays, settings={"vocabulary": VOCABULARY})


def _token(text: str, msd: str) -> Token:
    # Counting vowel groups is close enough for lengths, and spares training the whole front end.
    return Token(text, class_of_tag(msd).name, max(len(_NUCLEUS.findall(text)), 1))


def _passages(data: Path, name: str, most_words: int) -> Iterator[str]:
    """Plain sentences. Some short ones run on into the next, as in a message with no full stops."""
    lines = read_lines(data / f"text/{name}.txt.xz")
    sentences = [s for line in lines for s in _SENTENCE_END.split(line) if _PLAIN_SENTENCE.fullmatch(s)]
    chance = random.Random(0)
    chance.shuffle(sentences)
    while len(sentences) > 1 and most_words > 0:
        passage = sentences.pop()
        while sentences and passage.count(" ") < _RUN_ON_WORDS and chance.random() < 0.5:
            following = sentences.pop()
            passage += f" {following[0].lower()}{following[1:]}"
        most_words -= passage.count(" ") + 1
        yield passage


def evaluate(data: Path) -> list[Figure]:
    paused, ours, by_rule = [], [], []
    for _, group in groupby(read_rows(data / "lexicon/pauses.tsv.xz"), key=lambda row: row[0]):
        rows = list(group)
        words = [Word(row[2], (at, at + 1)) for at, row in enumerate(rows)]
        lexemes = pronounce(respell_foreign(tag(words)))
        paused += [int(row[4]) >= _SHORTEST_PAUSE_MS for row in rows[:-1]]
        ours += [word.break_index >= INTERMEDIATE for word in place_breaks(lexemes)[:-1]]
        by_rule += [_is_function(right) and not _is_function(left) for left, right in pairwise(lexemes)]
    return [
        *score("breaks", paused, ours, _PUBLISHED),
        *score("never break", paused, [False] * len(paused)),
        *score("break between a content word and a function word", paused, by_rule),
    ]


def _is_function(lexeme: Lexeme) -> bool:
    return lexeme.tag.startswith(_FUNCTION_TAGS)


def score(name: str, paused: Sequence[bool], placed: Sequence[bool], notes: Sequence[str] = ("", "")) -> list[Figure]:
    """Accuracy, F1, and κ as the paper has it: the gain in accuracy over never breaking."""
    truth, guess = np.array(paused), np.array(placed)
    accuracy, unbroken, hits = float((truth == guess).mean()), 1 - float(truth.mean()), int((truth & guess).sum())
    counts = f"{hits} of {truth.sum()} pauses found with {guess.sum()} breaks, in {len(truth)} gaps"
    return [
        Figure(f"{name}: accuracy", 100 * accuracy, note=notes[0]),
        Figure(f"{name}: F1", 200 * hits / int(truth.sum() + guess.sum()), note=counts),
        Figure(f"{name}: κ", (accuracy - unbroken) / (1 - unbroken), "", notes[1]),
    ]
