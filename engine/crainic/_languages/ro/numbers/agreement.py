"""Finds the noun that a number counts, among the words that follow it."""

from typing import NamedTuple

from crainic._core.patterns import compiled
from crainic._languages.ro.numbers.context import Place
from crainic._languages.ro.numbers.noun_genders import shipped_nouns
from crainic._languages.ro.numbers.units import find_measure
from crainic._languages.ro.wording import word_list

# A word before a hyphen is a verb or a pronoun, unless it is an acronym or a loan with its plural ending.
_WORD = r" {0,2}((?:e-)?[a-z]{2,})(-uri\b)?(?![\w'’]|-[a-z]{1,3}\b)"
_NEXT_NUMBER = r"(?:,| sau| ori| si| (?:pana )?la|, maxim(?:um)?) -?\d{1,9}(?:[.,]\d{1,3})?(?![.,:]?\d)"
_COUNTED_BEFORE = (
    r"\b(\d+) (?:de )?([a-z]{3,})(?:[a-z ]|, 1 ){0,30}"
    r"(?:,| si| iar| dar| din care| dintre care) (?:doar |inca )?$"
)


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
    is_shortened = word[1] in word_list("short-f") and place.match(r"\.", word.end())
    if is_shortened or (word[1] == "copii" and _are_copies(place, word.end())):
        gender: str | None = "f"
    elif word[1] not in word_list("adjective"):
        gender = _gender(word[1], word[2], one)
    else:
        second = place.match(_WORD, word.end())
        gender = _gender(second[1], second[2], one) if second else None
        gender = gender or _listed_gender(word[1])
    return Agreement(gender, has_de) if gender else None


def implied_gender(place: Place, at: int) -> str:
    """The gender of a number with no noun of its own: cele două, două dintre fete, două sau trei zile."""
    if place.follows_closely("plural-f"):
        return "f"
    if place.follows_closely("label"):
        return "m"
    if place.word_at(at) in word_list("part-of") and (whole := place.match(r" ?\w+( c?ele\b)?(?: \d+)?", at)):
        noun = find_noun(place, whole.end())
        return "f" if whole[1] else noun.gender if noun else "m"
    return find_later_noun(place, at) or _earlier_gender(place, at) or "m"


def find_later_noun(place: Place, at: int) -> str | None:
    """The gender of what the last of a few numbers counts."""
    for _ in range(3):
        if not (later := place.match(_NEXT_NUMBER, at)):
            break
        at = later.end()
        if counted := find_measure(place, at) or find_noun(place, at):
            return counted.gender
    return None


def _are_copies(place: Place, at: int) -> bool:
    """Copii are children, unless one of the next few words speaks of papers."""
    following = place.match(r"(?: [a-z]+){1,3}", at)
    return following is not None and not word_list("paper").isdisjoint(following[0].split())


def _earlier_gender(place: Place, at: int) -> str | None:
    """Of a noun that is left out the second time: două sticle de vin și două de apă."""
    if not place.match(r" [a-z]", at) or not (earlier := compiled(_COUNTED_BEFORE).search(place.before)):
        return None
    return _gender(earlier[2], None, earlier[1] == "1")


def _gender(word: str, plural_ending: str | None, one: bool) -> str | None:
    if plural_ending:
        return None if one else "n"
    if word in word_list("never-counted"):
        return None
    return _listed_gender(word) or shipped_nouns().gender(word.replace("-", ""), plural=not one)


def _listed_gender(word: str) -> str | None:
    return next((gender for gender in "mfn" if word in word_list(f"gender-{gender}")), None)
