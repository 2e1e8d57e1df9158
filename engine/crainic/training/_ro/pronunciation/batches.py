"""Asking the models about many words, a batch at a time."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from crainic._languages.ro.pronunciation.lexicon import Reading
from crainic._languages.ro.pronunciation.plain_words import Request, predict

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
