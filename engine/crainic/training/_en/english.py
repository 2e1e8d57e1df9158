"""English sounds: a labeller over letters, and the words of the CMU dictionary that it gets wrong."""

import re
from collections import Counter
from collections.abc import Mapping
from itertools import accumulate, pairwise
from pathlib import Path

import marisa_trie
import numpy as np

from crainic._analysis import normalize
from crainic._core.options import SpeechOptions
from crainic._core.storage import save_model
from crainic._core.tables import table_beside
from crainic._languages.en.phones import Arpabet
from crainic._languages.en.pronunciation.lexicon import FORMAT, guess, shipped_lexicon
from crainic.lexical._hashed import EMPTY, BloomFilter, code_of, extend
from crainic.lexical._labeller import Labeller, Sample
from crainic.training._common.data import read_rows
from crainic.training._common.figures import Figure, share
from crainic.training._common.letter_alignment import align
from crainic.training._common.mira import train_labeller
from crainic.training._en.dictionary import Dictionary

_TEMPLATES = [
    *(f"w{-left}..{right}" for left in range(4) for right in range(5) if left + right <= 5),
    *(f"w0 after last{length}" for length in (2, 3, 4)),
    "w-1..1 after last2",
    "w0 before first3",
    "w0 before after",
    "w-1..1 before",
]
_WEIGHTS = 1_000_000
_LEAST_LABEL = 25
_HELD_OUT = 25
"""One word in so many is kept from the labeller, and serves to score it."""
_COMMON_WORDS = 8000


def train(data: Path, out: Path, *, epochs: int = 5) -> None:
    dictionary = Dictionary(read_rows(data / "lexicon/english-cmudict.tsv.xz"))
    sounds = _plain(dictionary)
    labeller = _learn({word: own for word, own in sounds.items() if code_of(word) % _HELD_OUT}, epochs)
    phones = sorted({phone for sound in sounds.values() for phone in sound})
    exceptions = [
        (word, bytes(map(phones.index, sound)))
        for (word, sound), guessed in zip(sounds.items(), _guesses(labeller, list(sounds)), strict=True)
        if guessed != sound
    ]
    common = [word for word, _ in read_rows(data / "lists/opensubtitles-en-50k.tsv.xz") if word in sounds]
    arrays, settings = labeller.parts()
    save_model(
        out / "english",
        FORMAT,
        arrays=arrays | {"known": _filter(list(sounds)), "common": _filter(common[:_COMMON_WORDS])},
        tries={"exceptions": marisa_trie.BytesTrie(exceptions)},
        settings=settings | {"phones": phones, "onsets": sorted(map(" ".join, dictionary.onsets))},
    )


def evaluate(data: Path) -> list[Figure]:
    sounds = _plain(Dictionary(read_rows(data / "lexicon/english-cmudict.tsv.xz")))
    unseen = [word for word in sounds if not code_of(word) % _HELD_OUT]
    pairs = list(zip(_guesses(shipped_lexicon()._labeller, unseen), map(sounds.get, unseen), strict=True))
    worded = [is_worded_as(text, reading) for text, reading in table_beside(__file__, "messages")]
    return [
        share("sounds of unseen words", (guessed == right for guessed, right in pairs)),
        share(
            "the same without stress", (_unstressed(one) == _unstressed(other or ()) for one, other in pairs)
        ),
        share("model-written messages and labels, worded right", worded, unit="texts"),
    ]


def _plain(dictionary: Dictionary) -> dict[str, Arpabet]:
    return {word: sound for word, sound in dictionary.usual_sounds().items() if re.fullmatch("[a-z']+", word)}


def _learn(sounds: Mapping[str, Arpabet], epochs: int) -> Labeller:
    entries = [(word, sound) for word, sound in sounds.items() if len(sound) <= 2 * len(word)]
    takes = align([(word, _unstressed(sound)) for word, sound in entries])
    answers = [
        [" ".join(sound[start:end]) for start, end in pairwise(accumulate(own, initial=0))]
        for (_, sound), own in zip(entries, takes, strict=True)
    ]
    counts = Counter(label for answer in answers for label in answer)
    kept = [at for at, answer in enumerate(answers) if min(map(counts.__getitem__, answer)) >= _LEAST_LABEL]
    return train_labeller(
        [Sample(entries[at][0]) for at in kept],
        [answers[at] for at in kept],
        _TEMPLATES,
        size=_WEIGHTS,
        epochs=epochs,
        chained=False,
        by_letter=True,
    )


def _guesses(labeller: Labeller, words: list[str]) -> list[Arpabet]:
    return [sound for at in range(0, len(words), 500) for sound in guess(labeller, words[at : at + 500])]


def _filter(words: list[str]) -> np.ndarray:
    return BloomFilter.build(np.array([extend(EMPTY, code_of(word)) for word in words], np.uint64), 16).array


def _unstressed(sound: Arpabet) -> Arpabet:
    return tuple(phone.rstrip("012") for phone in sound)


def is_worded_as(text: str, reading: str) -> bool:
    spoken = normalize(text, SpeechOptions(language="en")).lower().replace("’", "'")
    pattern = reading.lower().replace("[", "(?:").replace("]", ")")
    return bool(re.fullmatch(pattern, " ".join(re.findall(r"[\w']+", spoken))))
