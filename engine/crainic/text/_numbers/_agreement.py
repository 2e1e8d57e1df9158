"""Finds the noun that a number counts, among the words that follow it."""

from typing import NamedTuple

from crainic.text._numbers._nouns import Noun, shipped_nouns
from crainic.text._numbers._place import Place
from crainic.text._numbers._wording import cues

# A word before a hyphen is a verb or a pronoun, unless it is an acronym or a loan with its plural ending.
_WORD = r" {0,2}((?:e-)?[a-z]{2,})(-uri\b)?(?![\w'’]|-[a-z]{1,3}\b)"


class Agreement(NamedTuple):
    gender: str
    has_de: bool
    """Whether the writer typed "de" before the noun."""


def find_noun(place: Place, at: int, *, one: bool = False, de: bool = True) -> Agreement | None:
    """The noun after the number that ends at `at`: singular after `one`, and maybe after a typed `de`."""
    word = place.match(_WORD, at)
    has_de = bool(de and word and word[1] == "de")
    if word and has_de:
        word = place.match(_WORD, word.end())
    if not word:
        return None
    noun = None
    if word[1] in cues("adjective") and (second := place.match(_WORD, word.end())):
        noun = _classify(second[1], second[2])
    if not noun or noun.plural == one:
        noun = None if word[1] in cues("adjective") else _classify(word[1], word[2], one)
    return Agreement(noun.gender, has_de) if noun and noun.plural != one else None


def implied_gender(place: Place, at: int) -> str:
    """The gender of a number with no noun of its own: cele două, două dintre fete."""
    if place.follows_closely("plural-f"):
        return "f"
    if place.word_at(at) in cues("part-of") and (whole := place.match(r" ?\w+(?: (cele\b|ele\b))?", at)):
        noun = find_noun(place, whole.end(), de=False)
        return "f" if whole[1] else noun.gender if noun else "m"
    return "m"


def _classify(word: str, plural_ending: str | None, one: bool = False) -> Noun | None:
    if plural_ending:
        return Noun("n", plural=True)
    if word in cues("never-counted"):
        return None
    if word in cues("unchanging"):
        return Noun("n", plural=not one)
    return shipped_nouns().classify(word.replace("-", ""))
