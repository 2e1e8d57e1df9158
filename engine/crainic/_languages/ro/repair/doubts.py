"""What the network can be asked about a word besides its marks, and the words that each question fits."""

from collections.abc import Iterator
from enum import IntEnum

from crainic._core.folding import without_diacritics
from crainic._languages.ro.clitics import CLITICS
from crainic._languages.ro.repair.keyboard import NEIGHBOURS
from crainic._languages.ro.repair.spellings import Lexicon, Origin, Spelling

CLITIC_KEYS = {role: frozenset(map(without_diacritics, words)) for role, words in CLITICS.items()}
LEADING = CLITIC_KEYS["leading"]
TRAILING = (CLITIC_KEYS["trailing"] | CLITIC_KEYS["after-verb"] | CLITIC_KEYS["ending"]) - {"si", "se"}
COMMON = -9.5
"""The log probability from which a word is worth looking for behind a slip."""
LONGEST_SLIP = 6


class Doubt(IntEnum):
    HYPHEN = 0
    """The space after it stands for a hyphen: m am."""
    SECOND_I = 1
    """It lacks its last i: toți bani."""
    SLIP = 2
    """It is a word, but a key beside the one meant made it: nu an timp."""
    FEMININE = 3
    """Of a 2: it is "două"."""
    STOP = 4
    """A sentence ends after it, with no mark and no capital."""


def with_second_i(lexicon: Lexicon, key: str) -> Spelling | None:
    """The commonest listed word that has one more i at the end."""
    if key[-1] != "i" or key.endswith("iii"):
        return None
    return next((each for each in lexicon.stored(key + "i") if each.origin >= Origin.LISTED), None)


def near_keys(key: str) -> Iterator[str]:
    """The letters with one key changed for its neighbour, or two swapped."""
    for place, letter in enumerate(key):
        yield from (key[:place] + other + key[place + 1 :] for other in NEIGHBOURS.get(letter, ""))
        if place and key[place - 1] != letter:
            yield key[: place - 1] + letter + key[place - 1] + key[place + 1 :]
