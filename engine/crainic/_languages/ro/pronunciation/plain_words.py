"""Reads plain words: from the lexicon if it has them, otherwise stress first, then syllables, then phones."""

from collections.abc import Sequence
from typing import NamedTuple

from crainic._languages.ro.pronunciation.ambiguous_letters import settle_letters
from crainic._languages.ro.pronunciation.letter_rules import VOWEL_LETTERS, sounds_by_rule
from crainic._languages.ro.pronunciation.lexicon import Reading, common_words, parse_entry
from crainic._languages.ro.pronunciation.stress import PAST, shipped_stress
from crainic._languages.ro.pronunciation.syllables import shipped_syllabifier


class Request(NamedTuple):
    word: str
    """Folded, with no hyphen or apostrophe."""
    kind: str = ""
    """Its stress class."""
    stress: int | None = None
    """The letter that the writer accented. It is ignored unless it is a vowel of the word."""
    entry: str | None = None
    """An entry to use in place of the lexicon's."""


def read_words(requests: Sequence[Request]) -> list[Reading]:
    known = [_look_up(request) for request in requests]
    guessed = iter(
        predict([request for request, reading in zip(requests, known, strict=True) if not reading])
    )
    return [reading or next(guessed) for reading in known]


def _look_up(request: Request) -> Reading | None:
    word = request.word
    if VOWEL_LETTERS.isdisjoint(word):
        return Reading(sounds_by_rule(word, ()), [0], 0)
    entry = request.entry or common_words().get(word)
    if entry is None:
        return None
    reading = parse_entry(entry)
    if _typed_stress(request) not in (None, reading.stress):
        return None
    # The lexicon lists "cântă" as a present; the model knows whether it can be a simple past too.
    if request.kind == PAST and word.endswith("ă") and not request.entry and len(reading.starts) > 1:
        return None
    return reading


def _typed_stress(request: Request) -> int | None:
    word, _, stress, _ = request
    return (
        stress if stress is not None and 0 <= stress < len(word) and word[stress] in VOWEL_LETTERS else None
    )


def predict(requests: Sequence[Request]) -> list[Reading]:
    """What the models say, with no look at the lexicon. Each word has a vowel letter."""
    if not requests:
        return []
    placed = shipped_stress().place([(request.word, request.kind) for request in requests])
    stressed = [
        (request.word, guess if (typed := _typed_stress(request)) is None else typed)
        for request, guess in zip(requests, placed, strict=True)
    ]
    divisions = shipped_syllabifier().divide(stressed)
    readings = [
        Reading(sounds_by_rule(word, set(division.nuclei)), division.starts, stress)
        for (word, stress), division in zip(stressed, divisions, strict=True)
    ]
    settle_letters([(word, reading.sounds) for (word, _), reading in zip(stressed, readings, strict=True)])
    for (word, _), (sounds, starts, _) in zip(stressed, readings, strict=True):
        for at in starts:
            # The one sound of two letters opens the next syllable: "Mül-ler" is /mu.ler/.
            if not sounds[at] and at and word[at] in (word[at - 1], "h"):
                sounds[at - 1], sounds[at] = (), sounds[at - 1]
    return readings
