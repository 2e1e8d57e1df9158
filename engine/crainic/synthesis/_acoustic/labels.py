"""What grammar and intonation say of each phone. Every label is 0 where it is not known."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from crainic.utterance import Phrase

# The columns.
ENDING, OPENING, CATEGORY, UNHEARD_MARK = range(4)
RUNS_ON, CONTINUES, ENDS, ASKS, EXCLAIMS = range(1, 6)
OPENS_SENTENCE, FOLLOWS_PHRASE = 1, 2
CATEGORIES = "NVARMPDTSCQI"
"""The first letters of MULTEXT-East tags."""
LABEL_SIZES = EXCLAIMS + 1, FOLLOWS_PHRASE + 1, len(CATEGORIES) + 1, 2
ENDINGS = {"": RUNS_ON, ".": ENDS, "…": ENDS, "?": ASKS, "!": EXCLAIMS} | dict.fromkeys(",;:—", CONTINUES)
"""By the punctuation after a recorded phrase."""

Labels = NDArray[np.uint8]


def label_phones(ending: int, opens_sentence: bool, tags: Sequence[str], sizes: Sequence[int]) -> Labels:
    """`sizes` are the words' numbers of phones."""
    opening = OPENS_SENTENCE if opens_sentence else FOLLOWS_PHRASE
    rows = [(ending, opening, CATEGORIES.find(tag[:1] or "?") + 1, 0) for tag in tags]
    return np.array(rows, np.uint8).repeat(sizes, axis=0)


def ending_of(phrase: Phrase) -> int:
    last = phrase.words[-1]
    mark, tone = last.lexeme.word.punctuation, last.boundary or "%"
    if not tone.endswith("%"):
        return CONTINUES if mark else RUNS_ON
    return ASKS if tone.endswith("H%") else ENDINGS[mark or "."]
