"""Words with hyphens or apostrophes: clitic groups ("ți-am", "dă-mi-l") and compounds ("prim-ministru")."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from crainic._core.patterns import lazy
from crainic._languages.ro.clitics import CLITICS
from crainic._languages.ro.pronunciation.letter_rules import Sounds, glide, vowel_places
from crainic._languages.ro.pronunciation.lexicon import Reading
from crainic._languages.ro.pronunciation.syllables import has_vowel, starts_by_rule

_PART = lazy("[^-']+")
_WHISPERED = ("ʲ",)


class Part(NamedTuple):
    letters: str
    """With its lost first vowel put back, in "ntreb"."""
    start: int
    """The place in the group of its first letter."""
    restored: int = 0
    """How many of `letters` are not in the group."""


def split_parts(word: str) -> list[Part]:
    """The pieces of a folded word, each spelled so that it can be read alone."""
    if word.isalpha():
        return [Part(word, 0)]
    parts = []
    for match in _PART.finditer(word):
        letters, start = match[0], match.start()
        if start and re.match("n[^aeiouăâîy]|m[bp]|nain|nap|năun|nalt", letters) and vowel_places(letters):
            parts.append(Part(f"î{letters}", start, 1))
        else:
            parts.append(Part(letters, start))
    return parts


def join_parts(word: str, parts: Sequence[Part], readings: Sequence[Reading]) -> Reading:
    """One reading from those of the parts, with the vowels that meet at a hyphen run together."""
    sounds: Sounds = [()] * len(word)
    for part, reading in zip(parts, readings, strict=True):
        sounds[part.start : _end(part)] = reading.sounds[part.restored :]
    weak = [_is_clitic(parts, index) for index in range(len(parts))]
    for index in range(len(parts) - 1):
        _link(word, sounds, parts[index], parts[index + 1], weak[index + 1], index == len(parts) - 2)

    voiced = [
        (not is_weak, part.start + max(reading.stress - part.restored, 0))
        for part, reading, is_weak in zip(parts, readings, weak, strict=True)
        if any(map(has_vowel, sounds[part.start : _end(part)]))
    ]
    # The last full word has the main stress; a group of clitics has it on the first.
    hosts = [stress for is_host, stress in voiced if is_host]
    stress = hosts[-1] if hosts else voiced[0][1] if voiced else 0
    return Reading(sounds, _starts(sounds, parts, weak), stress)


def _end(part: Part) -> int:
    return part.start + len(part.letters) - part.restored


def _is_clitic(parts: Sequence[Part], index: int) -> bool:
    letters = parts[index].letters
    leans_back = index > 0 and letters in CLITICS["enclitic"]
    return (
        leans_back
        or (index < len(parts) - 1 and letters in CLITICS["proclitic"])
        or not vowel_places(letters)
    )


def _link(word: str, sounds: Sounds, left: Part, right: Part, right_is_clitic: bool, last: bool) -> None:
    tail, head = _end(left) - 1, right.start
    opens = (has_vowel(sounds[head][:1]) or right.letters == "e") and right.letters not in CLITICS["ending"]
    if right.letters == "i" and has_vowel(sounds[tail]) and last:
        sounds[head] = ("j",)
    elif opens and (left.letters in CLITICS["gliding"] or (right.letters == "o" and word[tail] in "ei")):
        # A stressed vowel or a glide stays as it is: "a citi-o", "ai-o".
        if right.letters != "i" and (has_vowel(sounds[tail]) or sounds[tail] == _WHISPERED):
            sounds[tail] = ("j",) if left.letters == "i" else glide(word, tail)
            sounds[head] = sounds[head][-1:]
    elif last and right.letters in CLITICS["whispered"] and has_vowel(sounds[tail]):
        sounds[-1] = _WHISPERED
    # A whispered i is a full vowel again before a clitic: "lăsați-mă", "spuneți-mi".
    if sounds[tail] == _WHISPERED and right_is_clitic:
        sounds[tail] = ("i",)
        _link(word, sounds, left, right, right_is_clitic, last)


def _starts(sounds: Sounds, parts: Sequence[Part], weak: list[bool]) -> list[int]:
    """By rule, except that two full words never share a syllable."""
    edges = [0]
    for index in range(1, len(parts)):
        part, previous = parts[index], parts[index - 1]
        elided = part.restored or previous.letters in CLITICS["elided"]
        if not (weak[index] or weak[index - 1] or elided) and any(
            map(has_vowel, sounds[edges[-1] : part.start])
        ):
            edges.append(part.start)
    pieces = zip(edges, [*edges[1:], len(sounds)], strict=True)
    return [start + at for start, end in pieces for at in starts_by_rule(sounds[start:end])]
