"""Learning to respell English from cmudict."""

import re
import zlib
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from crainic._core.tables import table_beside
from crainic._languages.ro.loans.respeller import (
    AFTER,
    BEFORE,
    STRESSED,
    Respeller,
    sound_sample,
    stress_sample,
    tidy,
)
from crainic._languages.ro.loans.respellings import STRESS
from crainic.training._common.data import read_rows
from crainic.training._common.letter_alignment import align
from crainic.training._common.mira import train_labeller

_RULES = table_beside(__file__, "arpabet")
_WORD = re.compile(r"[a-z]+(?:'[a-z]+)?")
_RAREST_SOUND = 40
_STRESS_TEMPLATES = [
    *(
        "x0 y0",
        "x0 y0 w0..1",
        "y0 a1",
        "y0 w0..2",
        "y0 w-1..1",
        "x0 w-2..0",
        "x0 w-2..2",
        "y0 w0..3",
        "y0 w0..4",
    ),
    *("w-1..2", "w-3..1", "w-1..3", "w-2..3", "w0..5", "w0..6", "w-4..2", "w-3..3", "w-2..5", "w-5..0"),
    *(f"y0 last{n}" for n in range(1, 7)),
    *(f"x0 first{n}" for n in range(1, 7)),
    *("x0 y0 last2", "x0 y0 last3", "x0 y0 first2", "x0 y0 first3", "x0 first2 last2", "y0 first3 last1"),
]
_SOUND_TEMPLATES = [
    *(f"w{-left}..{right}" for left in range(5) for right in range(5) if left + right <= 6),
    *(f"y0 w{-left}..{right}" for left in range(3) for right in range(4) if left + right <= 4),
    *("w0..5", "w0..6", "w-5..0", "w-6..1", "w0 x-2..3 y0", "w0..1 x2..5 y0", "w0 x1..2 w2..3 y0"),
    *(
        "w0 y0 last1 a0",
        "w0 y0 last2 after",
        "w0..1 last1 y0 a0",
        "w0 last3 y0",
        "w-1..1 last2",
        "w0..1 last3",
    ),
    *("w0 first3 before", "w0..1 first2 y0", "w0 y-2..3", "w0 w2 y0 x1..4"),
]


class Entry(NamedTuple):
    word: str
    sounds: list[str]
    """What each letter makes, with the stress mark."""

    @property
    def respelling(self) -> str:
        return tidy("".join(self.sounds))


def is_held_out(word: str) -> bool:
    """A twentieth of the words are never trained on."""
    return zlib.crc32(word.encode()) % 20 == 0


def read_english(data: Path) -> list[Entry]:
    """The preferred pronunciation of each plain word that has a stressed vowel."""
    first: dict[str, list[str]] = {}
    for word, phones in read_rows(data / "lexicon/english-cmudict.tsv.xz"):
        first.setdefault(word, phones.split())
    usable = [
        (word, phones)
        for word, phones in first.items()
        if _WORD.fullmatch(word) and len(phones) <= 2 * len(word) and "1" in "".join(phones)
    ]
    takes = align([(word, [phone.rstrip("012") for phone in phones]) for word, phones in usable])
    return [Entry(word, _say(word, phones, own)) for (word, phones), own in zip(usable, takes, strict=True)]


def _say(word: str, phones: Sequence[str], takes: Sequence[int]) -> list[str]:
    stressed = next(at for at, phone in enumerate(phones) if phone.endswith("1"))
    sounds = [""] * len(word)
    for at, letter in enumerate(letter for letter, take in enumerate(takes) for _ in range(take)):
        marked = f"{word[:letter]}={word[letter:]}"
        sound = next((sound for fits, sound in _rules(phones[at]) if fits.search(marked)), phones[at].lower())
        sounds[letter] += STRESS * (at == stressed) + sound
    return sounds


@cache
def _rules(phone: str) -> list[tuple[re.Pattern[str], str]]:
    return [
        (re.compile(letters), sound)
        for name, letters, sound in _RULES
        if name in (phone, phone.rstrip("012"))
    ]


def train_respeller(entries: Sequence[Entry], size: int, epochs: int) -> Respeller:
    """A respeller with no exceptions yet, and `size` bytes of weights."""
    samples = [stress_sample(entry.word) for entry in entries]
    groups, stresses = [], []
    for entry, sample in zip(entries, samples, strict=True):
        letter = next(at for at, sound in enumerate(entry.sounds) if STRESS in sound)
        places = sample.places or ()
        groups.append(max(sum(place <= letter for place in places) - 1, 0))
        stresses.append([BEFORE] * groups[-1] + [STRESSED] + [AFTER] * (len(places) - groups[-1] - 1))
    stress = train_labeller(samples, stresses, _STRESS_TEMPLATES, size=size // 4, epochs=epochs)

    answers = [[sound.replace(STRESS, "") for sound in entry.sounds] for entry in entries]
    uses = Counter(sound for answer in answers for sound in answer)
    # A rare sound is a slip of the alignment, or a spelled-out abbreviation.
    kept = [at for at, answer in enumerate(answers) if all(uses[sound] >= _RAREST_SOUND for sound in answer)]
    sounds = train_labeller(
        [sound_sample(entries[at].word, groups[at]) for at in kept],
        [answers[at] for at in kept],
        _SOUND_TEMPLATES,
        size=size - size // 4,
        epochs=epochs,
        by_letter=True,
    )
    return Respeller(stress, sounds, {})
