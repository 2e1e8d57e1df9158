"""The consonants that the letter rules cannot settle: x, w, h after a consonant, and doubled letters."""

from collections.abc import Sequence
from functools import cache

from crainic._core.patterns import lazy
from crainic._core.storage import SHIPPED, Model
from crainic._languages.ro.pronunciation.letter_rules import Sounds
from crainic.lexical._labeller import Labeller, Sample

FORMAT = 1
_AMBIGUOUS = lazy(r"[xw]|(?<=[kprt])h|(?<=([bdflmnprstz]))\1")

# Only names and loans have these, save where a prefix ends: deshidratat, transhumanță.
_DIGRAPH = lazy(r"(?<!de)(?<!tran)(?<!di)sh|ph")
_DIGRAPH_SOUNDS = {"sh": "ʃ", "ph": "f"}


def sample_of(word: str, sounds: Sounds) -> Sample | None:
    """None if the word has no such letter. The track tells the labeller what the rules say."""
    places = [match.start() for match in _AMBIGUOUS.finditer(word)]
    if not places:
        return None
    return Sample(word, tracks=("".join(sound[0][0] if sound else "-" for sound in sounds),), places=places)


def settle_letters(words: Sequence[tuple[str, Sounds]]) -> None:
    """Replace, in place, the sounds that the rules gave to each word's ambiguous letters."""
    doubtful = [(word, sample, sounds) for word, sounds in words if (sample := sample_of(word, sounds))]
    labelled = _shipped_labeller().label([sample for _, sample, _ in doubtful]) if doubtful else []
    for (word, sample, sounds), labels in zip(doubtful, labelled, strict=True):
        for at, label in zip(sample.places or (), labels, strict=True):
            # In a name unlike any word, the labeller may give a letter another's sound.
            if word[at] in "xw" or label in ("", word[at]):
                sounds[at] = tuple(label.split())
    for word, sounds in words:
        for found in _DIGRAPH.finditer(word) if "h" in word else ():
            sounds[found.start() : found.end()] = (_DIGRAPH_SOUNDS[found[0]],), ()


@cache
def _shipped_labeller() -> Labeller:
    return Labeller.load(Model(SHIPPED / "phones", FORMAT))
