"""What the three evaluations share."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from crainic.lexical._lexicon import Reading
from crainic.lexical._reader import Request, predict
from crainic.training._report import Figure

_CHUNK = 2000
_Item = TypeVar("_Item")


def in_chunks(items: Sequence[_Item]) -> Iterator[Sequence[_Item]]:
    """As many words at a time as the labeller can hold in memory."""
    return (items[start : start + _CHUNK] for start in range(0, len(items), _CHUNK))


def predict_all(words: Sequence[str], stresses: Sequence[int | None] | None = None) -> list[Reading]:
    """The models' readings, with no tag and no lexicon."""
    requests = [
        Request(word, stress=at) for word, at in zip(words, stresses or [None] * len(words), strict=True)
    ]
    return [reading for chunk in in_chunks(requests) for reading in predict(chunk)]


def share(name: str, outcomes: Iterable[bool], note: str = "") -> Figure:
    results = list(outcomes)
    size = f"{len(results)} words"
    return Figure(name, 100 * sum(results) / max(len(results), 1), note=f"{size}; {note}" if note else size)
