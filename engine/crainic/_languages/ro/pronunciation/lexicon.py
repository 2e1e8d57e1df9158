"""The reviewed pronunciations of common words and names, and the homographs among them."""

import re
from functools import cache
from typing import NamedTuple

from crainic._core.patterns import lazy
from crainic._core.tables import table_beside
from crainic._languages.ro.pronunciation.letter_rules import STRESS_MARK, Sounds, sounds_by_rule
from crainic._languages.ro.pronunciation.syllables import division_of

_DITTO = '"'
_OVERRIDE = lazy(r"\{([^}]*)\}")
_NOTATION = lazy(r"\{[^}]*\}|[-ˈ]")


class Reading(NamedTuple):
    """How a word is said, letter by letter."""

    sounds: Sounds
    starts: list[int]
    """The letter at which each syllable starts."""
    stress: int
    """The place of the stressed letter."""


class Homograph(NamedTuple):
    """One reading of a form, and the surroundings that call for it."""

    entry: str
    tag: re.Pattern[str]
    before: re.Pattern[str]
    after: re.Pattern[str]

    def fits(self, tag: str, before: str, after: str) -> bool:
        return bool(self.tag.match(tag) and self.before.search(before) and self.after.match(after))


def spelling(entry: str) -> str:
    return _NOTATION.sub("", entry)


def parse_entry(entry: str) -> Reading:
    """Read the notation of `words.tsv`, such as `ˈe{j e}s-te`."""
    plain = _OVERRIDE.sub("", entry)
    syllables = plain.replace(STRESS_MARK, "").split("-")
    word, mark = "".join(syllables), plain.replace("-", "").find(STRESS_MARK)
    starts, nuclei = division_of(syllables, mark if mark >= 0 else None)
    sounds = sounds_by_rule(word, nuclei)
    if len(plain) < len(entry):
        for override in _OVERRIDE.finditer(entry):
            sounds[len(spelling(entry[: override.start()])) - 1] = tuple(override[1].split())
    return Reading(sounds, starts, mark if mark >= 0 else nuclei[0])


def read_entries(*names: str) -> list[str]:
    return [row[0] for name in names for row in table_beside(__file__, f"{name}")]


@cache
def common_words() -> dict[str, str]:
    """The entry of each spelling. Entries are parsed when they are first needed."""
    entries = "\n".join(read_entries("words", "names"))
    return dict(zip(spelling(entries).split("\n"), entries.split("\n"), strict=True))


@cache
def homographs() -> dict[str, list[Homograph]]:
    """The readings that replace a form's entry in `common_words`; the first that fits wins."""
    found: dict[str, list[Homograph]] = {}
    entries = ""
    for first, tag, *context in table_beside(__file__, "homographs"):
        entries = entries if first == _DITTO else first
        before, after = (*context, "", "")[:2]
        patterns = (tag, f"(?:^| )(?:{before})$" if before else "", f"(?:{after})(?: |$)" if after else "")
        for entry in entries.split():
            found.setdefault(spelling(entry), []).append(Homograph(entry, *map(lazy, patterns)))
    return found
