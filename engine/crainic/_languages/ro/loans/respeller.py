"""English words in the alphabet of respellings, by two MIRA labellers: one for stress, one for sounds."""

import re
from collections.abc import Sequence
from typing import Any

from crainic._core.patterns import lazy
from crainic._languages.ro.loans.respellings import STRESS, VOWEL_LETTERS
from crainic.lexical._labeller import Labeller, Sample

BEFORE, STRESSED, AFTER = "<", "*", ">"
_SKELETON = str.maketrans("aeiouybcdfghjklmnpqrstvwxz", "VVVVVV" + "C" * 20)
_NUCLEUS = lazy("V+")


def stress_sample(word: str) -> Sample:
    """Its places are the starts of the word's groups of vowel letters, or its first letter if it has none."""
    skeleton = word.translate(_SKELETON)
    places = [match.start() for match in _NUCLEUS.finditer(skeleton)] or [0]
    ranks, marks = ["-"] * len(word), ["-"] * len(word)
    for rank, place in enumerate(places):
        ranks[place], marks[place] = chr(48 + rank), chr(47 + len(places) - rank)
    return Sample(word, (str(len(places)), skeleton[-6:]), ("".join(ranks), "".join(marks)), places)


def sound_sample(word: str, stressed: int) -> Sample:
    """`stressed` counts groups of vowel letters. Each letter is told how far its group is from that one."""
    skeleton = word.translate(_SKELETON)
    distances, group = [], -1
    for at, kind in enumerate(skeleton):
        group += kind == "V" and skeleton[at - 1 : at] != "V"
        distances.append(chr(ord("m" if kind == "V" else "M") + max(-3, min(3, group - stressed))))
    return Sample(word, (str(group + 1),), (skeleton, "".join(distances)))


def join_sounds(sounds: Sequence[str], stressed_letter: int) -> str:
    """Each letter's sounds joined, stressed on the first vowel from that letter on, or else on the last."""
    before, rest = "".join(sounds[:stressed_letter]), "".join(sounds[stressed_letter:])
    whole = before + rest
    vowels = [at for at, letter in enumerate(whole) if letter in VOWEL_LETTERS]
    if not vowels:
        return f"{whole[:1]}{STRESS}ă{whole[1:]}"
    at = next((at for at in vowels if at >= len(before)), vowels[-1])
    return tidy(f"{whole[:at]}{STRESS}{whole[at:]}")


def tidy(respelling: str) -> str:
    """Romanian has no long consonants, and "ts" is its ț."""
    return re.sub(rf"([^{VOWEL_LETTERS}])\1+", r"\1", respelling.replace("ts", "ț"))


class Respeller:
    def __init__(self, stress: Labeller, sounds: Labeller, exceptions: Any) -> None:
        """`exceptions` maps the common words that the labellers get wrong to `[respelling in UTF-8]`."""
        self.stress, self.sounds, self._exceptions = stress, sounds, exceptions

    def respell(self, words: Sequence[str]) -> list[str]:
        known = {word: found[0].decode() for word in words if (found := self._exceptions.get(word))}
        unknown = [word for word in words if word not in known]
        known.update(zip(unknown, self.predict(unknown), strict=True))
        return [known[word] for word in words]

    def predict(self, words: Sequence[str]) -> list[str]:
        """What the labellers alone make of lower-case words."""
        samples = [stress_sample(word) for word in words]
        groups = [
            labels.index(STRESSED) if STRESSED in labels else 0 for labels in self.stress.label(samples)
        ]
        sounds = self.sounds.label([sound_sample(*pair) for pair in zip(words, groups, strict=True)])
        return [
            join_sounds(own, (sample.places or [0])[group])
            for own, sample, group in zip(sounds, samples, groups, strict=True)
        ]
