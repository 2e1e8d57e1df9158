"""The consonants that the letter rules cannot settle: x, w, h after a consonant, and doubled letters."""

import re
from collections.abc import Sequence
from functools import cache

from crainic._core.storage import SHIPPED, Model
from crainic._languages.ro.pronunciation.letter_rules import Sounds
from crainic.lexical._labeller import Labeller, Sample

FORMAT = 1
_AMBIGUOUS = re.compile(r"[xw]|(?<=[kprt])h|(?<=([bdflmnprstz]))\1")


def sample_of(word: str, sounds: Sounds) -> Sample | None:
    """None if the word has no such letter. The track tells the labeller what the rules say."""
    places = [match.start() for match in _AMBIGUOUS.finditer(word)]
    if not places:
        return None
    return Sample(word, tracks=("".join(sound[0][0] if sound else "-" for sound in sounds),), places=places)


def settle_letters(words: Sequence[tuple[str, Sounds]]) -> None:
    """Replace, in place, the sounds that the rules gave to each word's ambiguous letters."""
    doubtful = [(sample, sounds) for word, sounds in words if (sample := sample_of(word, sounds))]
    if not doubtful:
        return
    labelled = _shipped_labeller().label([sample for sample, _ in doubtful])
    for (sample, sounds), labels in zip(doubtful, labelled, strict=True):
        for at, label in zip(sample.places or (), labels, strict=True):
            sounds[at] = tuple(label.split())


@cache
def _shipped_labeller() -> Labeller:
    return Labeller.load(Model(SHIPPED / "phones", FORMAT))
