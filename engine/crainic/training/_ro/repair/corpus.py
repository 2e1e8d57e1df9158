"""The training text as arrays of pieces, free of test sentences and of sentences that lack marks."""

import re
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._core.folding import standardize, without_diacritics
from crainic._core.tables import read_table, table_beside
from crainic._languages.ro.repair.pieces import (
    END,
    PIECE,
    START,
    Case,
    case_of,
    is_word,
    sentence_ranges,
    symbol_of,
)
from crainic.lexical._hashed import EMPTY, Hashes, code_of, extend
from crainic.training._common.data import read_lines, read_tagged
from crainic.training._ro.repair.informal import drawn_lines
from crainic.training._ro.repair.word_lists import WordLists

HERE = Path(__file__).parent
HELD_OUT = {"news": ("ronec", "ntrex"), "everyday": ("social", "tatoeba"), "blog": ("blogs",)}
"""One line in twelve of these files is kept out of training."""
_TREEBANK_WEIGHT = 2.0
_MESSAGES_WEIGHT = 4.0
_SHARED_RUN = 7
# The files of informal/ whose lines are learned if they have all their marks.
_INFORMAL = ("comments-facebook", "comments-news", "comments-referendum", "comments-sport", "tweets-roff")
_INFORMAL_WEIGHT = 2.5
_CHARACTERS_A_MARK = 24
_LEFT_BARE = re.compile(r"\b(?:sa|si|in|ca|daca)\b", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Corpus:
    """Sentences end to end, each between `START` and `END`, which are symbols 0 and 1."""

    symbols: list[str]
    tokens: NDArray[np.int32]
    cases: NDArray[np.int8]
    lengths: NDArray[Any]
    weights: NDArray[np.float32]
    """Of each sentence."""

    def token_weights(self) -> NDArray[np.float32]:
        return np.repeat(self.weights, self.lengths)

    def counts(self) -> NDArray[Any]:
        return np.bincount(self.tokens, self.token_weights(), len(self.symbols))

    def starts(self) -> NDArray[Any]:
        return np.cumsum(self.lengths) - self.lengths

    def sentences_with(self, flagged: NDArray[np.bool_]) -> NDArray[np.bool_]:
        return np.logical_or.reduceat(flagged, self.starts())

    def select(self, sentences: NDArray[np.bool_]) -> "Corpus":
        kept = np.repeat(sentences, self.lengths)
        return Corpus(
            self.symbols,
            self.tokens[kept],
            self.cases[kept],
            self.lengths[sentences],
            self.weights[sentences],
        )

    def extended(self, other: "Corpus") -> "Corpus":
        numbers = {symbol: number for number, symbol in enumerate(self.symbols)}
        renumbered = np.array([numbers.setdefault(each, len(numbers)) for each in other.symbols], np.int32)
        return Corpus(
            list(numbers),
            np.concatenate([self.tokens, renumbered[other.tokens]]),
            np.concatenate([self.cases, other.cases]),
            np.concatenate([self.lengths, other.lengths]),
            np.concatenate([self.weights, other.weights]),
        )


def codes_of(words: Iterable[str]) -> Hashes:
    return np.fromiter(map(code_of, words), dtype=np.uint64)


def word_hashes(words: Iterable[str]) -> Hashes:
    codes = codes_of(words)
    return extend(np.full_like(codes, EMPTY), codes)


def run_hashes(codes: Hashes, length: int) -> Hashes:
    """The hash of every run of so many codes, by where it starts."""
    count = max(len(codes) - length + 1, 0)
    hashes = np.full(count, EMPTY, dtype=np.uint64)
    for offset in range(length):
        hashes = extend(hashes, codes[offset : offset + count])
    return hashes


def treebank_sentences(data: Path, part: str) -> list[str]:
    """Sentences of the treebank, with clitics and punctuation joined to their words again."""
    spaced = (
        " ".join(form for form, _, _ in each) for each in read_tagged(data / f"tagged/rrt-{part}.tsv.xz")
    )
    return [
        re.sub(r"(?<=\w-) | (?=-\w|[,.;:!?)”])|(?<=[(„]) ", "", each).replace("_", " ") for each in spaced
    ]


def messages(part: str) -> list[str]:
    """Model-written messages: `train` or `dev`."""
    return [row[0] for row in read_table(HERE / f"messages-{part}.txt")]


def blog(part: str) -> list[str]:
    """Model-written sentences of a personal blog: `train` or `dev`."""
    return [row[0] for row in read_table(HERE / f"blog-{part}.txt")]


def held_out_lines(data: Path, register: str) -> list[str]:
    lines = (line for name in HELD_OUT[register] for line in read_lines(data / f"text/{name}.txt.xz"))
    return [line for line in lines if code_of(line) % 12 == 0]


def read_corpus(data: Path, lists: WordLists) -> Corpus:
    tests = [
        *treebank_sentences(data, "test"),
        *treebank_sentences(data, "dev"),
        *messages("dev"),
        *blog("dev"),
        *drawn_lines(data),
    ]
    tests += [line for register in HELD_OUT for line in held_out_lines(data, register)]
    return clean(encode(_weighted_lines(data)), tests, lists)


def clean(corpus: Corpus, tests: Iterable[str], lists: WordLists) -> Corpus:
    leaked = _overlapping(corpus, encode((line, 1.0) for line in tests))
    return corpus.select(~leaked & ~_lacking_marks(corpus, lists))


def _weighted_lines(data: Path) -> Iterator[tuple[str, float]]:
    talk = [row[0] for row in read_table(HERE / "talk-train.txt")]
    yield from ((line, _MESSAGES_WEIGHT) for line in (*messages("train"), *blog("train"), *talk))
    for name in _INFORMAL:
        lines = map(standardize, read_lines(data / f"informal/{name}.txt.xz"))
        yield from ((line, _INFORMAL_WEIGHT) for line in lines if _is_fully_marked(line))
    yield from ((line, _TREEBANK_WEIGHT) for line in treebank_sentences(data, "train"))
    for name, share, weight in table_beside(__file__, "sources"):
        for line in read_lines(data / f"text/{name}.txt.xz"):
            if code_of(line) % 1000 < 1000 * float(share):
                yield line, float(weight)


def _is_fully_marked(line: str) -> bool:
    """A keyboard's own marks are not enough: it leaves "sa" and most words in -ă bare."""
    marks = sum(map(line.count, "ăâîșț"))
    return marks * _CHARACTERS_A_MARK > len(line) and "ă " in line and not _LEFT_BARE.search(line)


def encode(lines: Iterable[tuple[str, float]]) -> Corpus:
    """Cut lines into sentences and pieces. A sentence that comes again is left out."""
    numbers = {START: 0, END: 1}
    tokens, lengths, weights, seen = array("i"), [], [], set()
    for line, weight in lines:
        pieces = PIECE.findall(line)
        numbered = [numbers.setdefault(piece, len(numbers)) for piece in pieces]
        for start, end in sentence_ranges(pieces):
            sentence = (0, *numbered[start:end], 1)
            if (hashed := hash(sentence)) not in seen:
                seen.add(hashed)
                tokens.extend(sentence)
                lengths.append(len(sentence))
                weights.append(weight)
    symbols = {START: 0, END: 1}
    typed = list(numbers)
    folded = np.array(
        [0, 1, *(symbols.setdefault(symbol_of(each), len(symbols)) for each in typed[2:])], np.int32
    )
    cases = np.array([case_of(each) if is_word(each) else 0 for each in typed], np.int8)
    order = np.asarray(tokens)
    return Corpus(
        list(symbols), folded[order], cases[order], np.array(lengths), np.array(weights, np.float32)
    )


def _overlapping(corpus: Corpus, tests: Corpus) -> NDArray[np.bool_]:
    """The sentences that have the words of a test sentence, or a long run of them."""

    def fingerprints(text: Corpus) -> tuple[NDArray[np.intp], Hashes]:
        places = np.flatnonzero(
            np.array([is_word(each) or each in (START, END) for each in text.symbols])[text.tokens]
        )
        codes = codes_of(map(without_diacritics, text.symbols))[text.tokens[places]]
        edges = text.tokens[places] <= 1
        found = []
        for length in range(3, _SHARED_RUN + 2):
            hashes = run_hashes(codes, length)
            inside = run_hashes(edges[1:-1].astype(np.uint64), length - 2) == run_hashes(
                np.zeros(length - 2, np.uint64), length - 2
            )
            whole = edges[: len(hashes)] & edges[length - 1 :]
            starts = np.flatnonzero(inside & (whole | (length > _SHARED_RUN)))
            found.append((places[starts + 1], hashes[starts]))
        return np.concatenate([each for each, _ in found]), np.concatenate([each for _, each in found])

    places, hashes = fingerprints(corpus)
    known = np.unique(fingerprints(tests)[1])
    flagged = np.zeros(len(corpus.tokens), dtype=bool)
    flagged[places[known[np.searchsorted(known, hashes) % len(known)] == hashes]] = True
    return corpus.sentences_with(flagged)


def _lacking_marks(corpus: Corpus, lists: WordLists) -> NDArray[np.bool_]:
    """The sentences with a word in small letters that is far commoner with more marks."""
    counts = corpus.counts()
    usual: dict[str, float] = {}
    for symbol, count in zip(corpus.symbols, counts.tolist(), strict=True):
        if not symbol.isascii() and symbol.rstrip("-") in lists.origins:
            usual[without_diacritics(symbol)] = max(usual.get(without_diacritics(symbol), 0.0), count)
    odds = np.array([usual.get(without_diacritics(symbol), 0.0) for symbol in corpus.symbols]) / (
        counts + 1e-3
    )
    listed = np.array([symbol.rstrip("-") in lists.origins or len(symbol) == 1 for symbol in corpus.symbols])
    marked = np.array([not symbol.isascii() for symbol in corpus.symbols])
    small = corpus.cases == Case.SMALL
    no_word = corpus.sentences_with((~listed & (odds > 3))[corpus.tokens] & small)
    # "in" is also flax, so it counts as a slip only where marks are few.
    unlikely = corpus.sentences_with((odds > 60)[corpus.tokens])
    marks = np.add.reduceat(marked[corpus.tokens].astype(np.int32), corpus.starts())
    return no_word | (unlikely & (marks * 6 < corpus.lengths))
