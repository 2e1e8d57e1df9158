"""Diacritics: the lexicon and trigrams that all three methods use, and the network that is the default."""

import random
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from crainic._core.folding import without_diacritics
from crainic._core.options import SpeechOptions
from crainic._languages.ro.repair import METHODS, restore_diacritics
from crainic._languages.ro.repair.restorer import Restorer, shipped_restorer
from crainic.pipeline import read_sentences
from crainic.training._common.figures import Figure
from crainic.training._ro.repair import informal
from crainic.training._ro.repair.corpus import (
    HELD_OUT,
    blog,
    encode,
    held_out_lines,
    messages,
    read_corpus,
    treebank_sentences,
)
from crainic.training._ro.repair.counts import train_counts
from crainic.training._ro.repair.drills import drills
from crainic.training._ro.repair.network_examples import Examples
from crainic.training._ro.repair.scoring import changed, in_detail, right, stripped, word_pairs
from crainic.training._ro.repair.word_lists import read_lists

_DRILL_WEIGHT = 1.5
_WORD = re.compile(r"[^\W\d_]+")


def train(data: Path, out: Path, *, rounds: int = 35, checkpoint: Path | None = None) -> None:
    """A round takes over a minute. With `checkpoint`, a run cut short goes on from its last round."""
    # Imported here, so that evaluation does without torch.
    from crainic.training._ro.repair.network import train_network

    lists = read_lists(data)
    corpus = read_corpus(data, lists)
    train_counts(corpus, lists, out / "diacritics")
    drilled = encode((line, _DRILL_WEIGHT) for line in drills())
    examples = Examples(corpus.extended(drilled), Restorer(out).lexicon, len(drilled.lengths))
    train_network(examples, out / "diacritics-network", rounds, checkpoint)


def evaluate(data: Path) -> list[Figure]:
    test = treebank_sentences(data, "test")
    others = {f"held-out {register} text": held_out_lines(data, register) for register in HELD_OUT}
    others["model-written messages"] = messages("dev")
    others["model-written blog"] = blog("dev")
    figures = []
    for method in METHODS:
        restored = partial(_restored, method, stripped)
        figures += in_detail(
            f"{method}, stripped rrt-test", word_pairs(test, restored), shipped_restorer().lexicon
        )
        figures += [
            right(f"{method}, stripped {name}", word_pairs(lines, restored)) for name, lines in others.items()
        ]
        for how, write in (
            ("half of the words stripped", _halved()),
            ("as a phone keyboard leaves it", _autocorrected),
        ):
            figures.append(
                right(f"{method}, rrt-test, {how}", word_pairs(test, partial(_restored, method, write)))
            )
        figures.append(
            changed(f"{method}, correct rrt-test, changed", word_pairs(test, partial(_restored, method, str)))
        )
    for half in ("dev", "test"):
        figures += informal.score(f"informal {half} sentences", list(informal.labelled(data, half)), _spoken)
    return figures


def _spoken(text: str) -> str:
    sentences = read_sentences(text, SpeechOptions(), None)
    return " ".join(word.text for sentence in sentences for word in sentence.words)


def _restored(method: str, write: Callable[[str], str], line: str) -> str:
    return restore_diacritics(write(line), method=method)


def _halved() -> Callable[[str], str]:
    coin = random.Random(0)
    return partial(_WORD.sub, lambda word: stripped(word[0]) if coin.random() < 0.5 else word[0])


def _autocorrected(line: str) -> str:
    """Bare wherever the bare letters are a common word too, since a keyboard then sees nothing to correct."""

    def typed(word: re.Match[str]) -> str:
        bare = shipped_restorer().lexicon.spelling(without_diacritics(word[0].lower()))
        return stripped(word[0]) if bare.log_p > -12 else word[0]

    return _WORD.sub(typed, line)
