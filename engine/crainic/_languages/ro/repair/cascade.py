"""The cascade of Burileanu and Ungurean's patent: each filter drops spellings, and never all of them."""

from collections.abc import Callable, Sequence
from itertools import product

from crainic._languages.ro.repair.spellings import Spelling
from crainic._languages.ro.repair.trigrams import CLOSING, OPENING, Trigrams
from crainic.lexical._hashed import EMPTY, BloomFilter, code_of, extend

ENDING_LETTERS = 3


def ending_code(form: str) -> int:
    return code_of(form[-ENDING_LETTERS:])


def run_cascade(
    alternatives: Sequence[Sequence[Spelling]], bigrams: Trigrams, endings: BloomFilter
) -> list[Spelling]:
    """Filter by word bigrams, then by trigrams of endings, then take the commonest form."""

    def endings_were_seen(*words: Spelling) -> bool:
        hashed = EMPTY
        for word in words:
            hashed = extend(hashed, ending_code(word.form))
        return hashed in endings

    left = [(OPENING,), *alternatives, (CLOSING,)]
    _filter(left, 2, bigrams.has_bigram)
    _filter(left, 3, endings_were_seen)
    return [max(choices, key=lambda spelling: spelling.log_p) for choices in left[1:-1]]


def _filter(left: list[Sequence[Spelling]], width: int, was_seen: Callable[..., bool]) -> None:
    for start in range(len(left) - width + 1):
        window = left[start : start + width]
        if all(len(choices) == 1 for choices in window):
            continue
        if seen := [words for words in product(*window) if was_seen(*words)]:
            left[start : start + width] = [tuple(dict.fromkeys(column)) for column in zip(*seen, strict=True)]
