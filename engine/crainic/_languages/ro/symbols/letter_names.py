"""The names of the letters."""

import unicodedata

from crainic._core.tables import table_beside
from crainic.text._expansion import LETTER_PREFIX

_NAMES = {letter: names for letter, *names in table_beside(__file__, "letter_names")}


def letter_name(char: str) -> str | None:
    """The name of a letter of the Romanian alphabet, small or capital. It may have spaces: "dublu ve"."""
    names = _NAMES.get(char.lower())
    return names[0] if names else None


def spell(letters: str, *, acronym: bool = False) -> tuple[str, ...]:
    """Letter by letter. In an acronym, Romanians say "ce ne pe" where the alphabet has "en"."""
    own = (_NAMES.get(char) or _NAMES.get(unicodedata.normalize("NFD", char)[0]) for char in letters.lower())
    return tuple([LETTER_PREFIX + names[-acronym] for names in own if names])
