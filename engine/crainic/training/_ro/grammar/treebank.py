"""The tagged sentences that the tagger and the lemmas learn from."""

from collections.abc import Sequence
from pathlib import Path

from crainic._core.tables import table_beside
from crainic.training._common.data import read_tagged

TaggedSentence = Sequence[tuple[str, str, str]]
Treebank = Sequence[TaggedSentence]

_MESSAGE_REPEATS = 2


def read_part(data: Path, part: str) -> Treebank:
    return list(read_tagged(data / f"tagged/rrt-{part}.tsv.xz"))


def read_training(data: Path) -> Treebank:
    """The training part, without the few sentences that the test part has too."""
    tested = {_forms(sentence) for sentence in read_part(data, "test")}
    return [sentence for sentence in read_part(data, "train") if _forms(sentence) not in tested]


def add_messages(treebank: Treebank) -> Treebank:
    """Spread our own everyday sentences, which have no lemmas, evenly through a treebank."""
    messages = [
        [(form, "", tag) for form, tag in (token.split("/") for token in line.split())]
        for (line,) in table_beside(__file__, "messages")
    ]
    # Copies stay side by side, so that they fall in one fold of the word counts.
    placed: list[tuple[float, TaggedSentence]] = [
        (at / len(treebank), own) for at, own in enumerate(treebank)
    ]
    placed += [(at * 0.618 % 1, message) for at, message in enumerate(messages)] * _MESSAGE_REPEATS
    return [sentence for _, sentence in sorted(placed, key=lambda entry: entry[0])]


def _forms(sentence: TaggedSentence) -> tuple[str, ...]:
    return tuple(form for form, _, _ in sentence)
