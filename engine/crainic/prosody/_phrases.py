"""The strengths of breaks, and the phrases that they make."""

from collections.abc import Sequence
from itertools import pairwise

from crainic.utterance import PhrasedWord

Words = Sequence[PhrasedWord]

CLITIC, WORD, SLIGHT, INTERMEDIATE, INTONATIONAL = range(5)
"""The ToBI break indices."""


def split_phrases(words: Words) -> list[Words]:
    return cut_after(words, [at for at, word in enumerate(words) if word.break_index >= INTERMEDIATE])


def cut_after(words: Words, ends: list[int]) -> list[Words]:
    edges = [0, *(end + 1 for end in ends), len(words)]
    return [words[start:end] for start, end in pairwise(edges) if start < end]
