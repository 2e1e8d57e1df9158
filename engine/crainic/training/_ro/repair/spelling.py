"""Spelling correction: the letter model that tells a new word from a slip of the finger."""

import random
import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np

from crainic._core.folding import standardize, without_diacritics
from crainic._core.storage import save_model
from crainic._languages.ro.repair import repair_words
from crainic._languages.ro.repair.diacritics import modernize
from crainic._languages.ro.repair.keyboard import NEIGHBOURS
from crainic._languages.ro.repair.speller import FORMAT, LETTERS, ORDER
from crainic._languages.ro.repair.spellings import STEPS_A_NAT
from crainic.training._common.figures import Figure, share
from crainic.training._ro.repair.corpus import held_out_lines, messages, read_corpus, treebank_sentences
from crainic.training._ro.repair.scoring import stripped
from crainic.training._ro.repair.word_lists import read_lists

_DISCOUNT = 0.8
_TOKEN = re.compile(r"\w+(?:-\w+)*|\S")
_SHORTEST_MISTYPED = 4
_JOINED = re.compile(r"(?:[smnlvi]|ne|te|le|mi|ți|într|dintr)-(?:a|am|ai|au|ați|ar|o|un)|\w+-(?:mi|mă|l)")


def train(data: Path, out: Path) -> None:
    train_on(read_corpus(data, read_lists(data)).symbols, out / "spelling")


def train_on(words: Iterable[str], folder: Path) -> None:
    """Letter n-grams of distinct words, since a new word is like the rare ones, not like the common ones."""
    keys = sorted({key for key in map(without_diacritics, words) if key.isascii() and key.isalpha()})
    edge = "`" * (ORDER - 1)
    letters = np.frombuffer((edge + edge.join(keys) + edge).encode(), np.uint8).astype(np.intp) - ord("`")
    windows = np.lib.stride_tricks.sliding_window_view(letters, ORDER)
    windows = windows[windows[:, -2:].any(axis=1)]
    p = np.full(LETTERS, 1 / LETTERS)
    for length in range(1, ORDER + 1):
        counts = np.zeros((LETTERS,) * length)
        np.add.at(counts, tuple(windows[:, -length:].T), 1)
        totals = counts.sum(axis=-1, keepdims=True)
        kept = np.maximum(counts - _DISCOUNT, 0) / np.maximum(totals, 1)
        p = kept + (1 - kept.sum(axis=-1, keepdims=True)) * p
    costs = np.minimum(np.rint(-np.log(p) * STEPS_A_NAT), 255).astype(np.uint8)
    save_model(folder, FORMAT, arrays={"letters": costs.ravel()})


def evaluate(data: Path) -> list[Figure]:
    texts = {
        "rrt-test": treebank_sentences(data, "test"),
        "held-out news": held_out_lines(data, "news"),
        "model-written messages": messages("dev"),
    }
    return [figure for name, lines in texts.items() for figure in score(name, lines)]


def score(name: str, lines: Sequence[str]) -> list[Figure]:
    sentences = [_TOKEN.findall(standardize(line)) for line in lines]
    changed = [
        modernize(typed.lower()) != modernize(repaired.lower())
        for tokens in sentences
        for typed, repaired in zip(tokens, repair_words(tokens, marked_text=True), strict=True)
        if typed[0].isalpha()
    ]
    slips = random.Random(0)

    def mistyped(word: str) -> str | None:
        fits = word.isalpha() and word.islower() and len(word) >= _SHORTEST_MISTYPED
        return mistype(word, slips) if fits else None

    def unhyphenated(word: str) -> str | None:
        return word.replace("-", "") if _JOINED.fullmatch(word.lower()) else None

    figures = [share(f"{name}, correct words changed", changed)]
    for kind, spoil in (("one-edit typos", mistyped), ("missing hyphens", unhyphenated)):
        for how, write in (("with", str), ("without", stripped)):
            outcomes = _outcomes(sentences, spoil, write)
            figures.append(
                share(f"{name} {how} diacritics, {kind} mended", [new == meant for meant, _, new in outcomes])
            )
            if spoil is mistyped:
                wrong = [
                    stripped(new) not in (stripped(meant), stripped(typed)) for meant, typed, new in outcomes
                ]
                figures.append(share(f"{name} {how} diacritics, {kind} made another word", wrong))
    return figures


def mistype(word: str, slips: random.Random) -> str:
    """One letter dropped, added, changed or swapped; half of the wrong letters are neighbouring keys."""
    while True:
        place = slips.randrange(len(word))
        near = NEIGHBOURS.get(without_diacritics(word[place]))
        letter = slips.choice(near if near and slips.random() < 0.5 else sorted(NEIGHBOURS))
        head, own, tail = word[:place], word[place], word[place + 1 :]
        typo = head + slips.choice([tail, own + letter + tail, letter + tail, tail[:1] + own + tail[1:]])
        if without_diacritics(typo) != without_diacritics(word):
            return typo


def _outcomes(
    sentences: Sequence[list[str]], spoil: Callable[[str], str | None], write: Callable[[str], str]
) -> list[tuple[str, str, str]]:
    """Spoil one word of each sentence: the word as meant, as typed and as repaired."""
    outcomes, places = [], random.Random(0)
    for tokens in sentences:
        if spoiled := [(place, typo) for place, token in enumerate(tokens) if (typo := spoil(token))]:
            place, typo = places.choice(spoiled)
            typed = [write(each) for each in (*tokens[:place], typo, *tokens[place + 1 :])]
            outcomes.append((tokens[place], typed[place], repair_words(typed)[place]))
    return outcomes
