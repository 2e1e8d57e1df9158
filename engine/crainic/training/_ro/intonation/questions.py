"""Unmarked questions: a logistic regression that learns from where writers put a question mark."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import marisa_trie
import numpy as np
from scipy import optimize, sparse, special

from crainic._core.folding import bare_lower
from crainic._core.storage import save_model
from crainic._languages.ro.intonation.questions import FORMAT, LENGTHS, STEPS_A_NAT, cues_of, plainly_asks
from crainic._languages.ro.intonation.tunes import ROLES
from crainic.training._common.data import read_lines
from crainic.training._common.figures import Figure, share

_TEXTS = (
    "subtitles-xed",
    "tatoeba",
    "social",
    "plays",
    "novels",
    "common-voice",
    "mozilla",
    "wordpress",
    "software-manuals",
    "apps-and-sites",
    "parliament",
    "presidential-speeches",
)
_TYPED = ("reddit-poprero", "tweets-roff", "reviews-rosent")
_SENTENCE = re.compile(r"([^.?!…:;]+)([.?!…]+)")
_WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]+)*")
_ASKING = {bare_lower(word) for word, role in ROLES.items() if role in ("asks", "relative")}
_RAREST = 3
_SHRINKAGE = 0.6

Example = tuple[list[str], bool]


def _examples(lines: Iterable[str]) -> Iterator[Example]:
    """Without what opens like a wh-question, which has a rule of its own."""
    for line in lines:
        for text, mark in _SENTENCE.findall(line):
            words = _WORD.findall(bare_lower(text))
            if len(words) in LENGTHS and _ASKING.isdisjoint(word.partition("-")[0] for word in words[:3]):
                yield words, "?" in mark


def train(data: Path, out: Path) -> None:
    lines = (line for name in _TEXTS for line in read_lines(data / f"text/{name}.txt.xz"))
    train_on(list(_examples(lines)), out / "questions")


def train_on(examples: Sequence[Example], folder: Path) -> None:
    cues = [cues_of(words) for words, _ in examples]
    common = sorted(
        cue for cue, count in Counter(cue for own in cues for cue in own).items() if count >= _RAREST
    )
    numbers = {cue: at for at, cue in enumerate(common)}
    cells = np.array([(row, numbers[cue]) for row, own in enumerate(cues) for cue in own if cue in numbers])
    table = sparse.csr_array((np.ones(len(cells)), tuple(cells.T)), (len(cues), len(common)))
    asks = np.array([asks for _, asks in examples])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = table @ weights
        cost = np.logaddexp(0, odds).sum() - odds[asks].sum() + _SHRINKAGE * weights @ weights
        return cost, table.T @ (special.expit(odds) - asks) + 2 * _SHRINKAGE * weights

    weights = optimize.minimize(loss, np.zeros(len(common)), jac=True, method="L-BFGS-B", tol=1e-6).x
    steps = np.rint(weights * STEPS_A_NAT).clip(-127, 127).astype(int).tolist()
    kept = ((cue, (step,)) for cue, step in zip(common, steps, strict=True) if abs(step) > 1)
    save_model(folder, FORMAT, tries={"cues": marisa_trie.RecordTrie("<b", kept)})


def evaluate(data: Path) -> list[Figure]:
    """On typed sentences with their marks hidden. A writer's full stop after a question counts against us."""
    lines = (line for name in _TYPED for line in read_lines(data / f"informal/{name}.txt.xz"))
    found = [(asks, plainly_asks(words)) for words, asks in _examples(lines)]
    return [
        share(
            "heard as questions, and typed as such",
            (asks for asks, heard in found if heard),
            unit="sentences",
        ),
        share("questions that are heard", (heard for asks, heard in found if asks), unit="sentences"),
        share(
            "others that are heard as questions",
            (heard for asks, heard in found if not asks),
            unit="sentences",
        ),
    ]
