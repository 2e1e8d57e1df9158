"""The word forms of Debian's hunspell-ro, each with the rule that made it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from crainic._core.errors import CrainicError

DICTIONARY = Path("/usr/share/hunspell/ro_RO")


class Inflection(NamedTuple):
    form: str
    stem: str
    """The dictionary's entry: a lemma, except that a verb is listed by its first person or form by form."""
    flag: str
    """The paradigm's letter; empty for an entry that has none."""
    ending: str
    """What the rule added; empty for the entry itself."""


def read_hunspell(dictionary: Path = DICTIONARY) -> Iterator[Inflection]:
    """Every form that a suffix makes, without the freely added prefixes re-, ne- and auto-."""
    rules = defaultdict(list)
    for fields in map(str.split, _lines(dictionary.with_suffix(".aff"))):
        if len(fields) >= 5 and fields[0] == "SFX":
            strip, ending = ("" if field == "0" else field for field in fields[2:4])
            rules[fields[1]].append((strip, ending, re.compile(f"(?:{fields[4]})$")))

    @cache
    def applicable(flag: str, tail: str) -> list[tuple[int, str]]:
        return [(len(s), ending) for s, ending, fits in rules[flag] if tail.endswith(s) and fits.search(tail)]

    for entry in _lines(dictionary.with_suffix(".dic"))[1:]:
        stem, _, flags = entry.strip().partition("/")
        for flag in flags or [""]:
            yield Inflection(stem, stem, flag, "")
            for cut, ending in applicable(flag, stem[-8:]):
                yield Inflection(stem[: len(stem) - cut] + ending, stem, flag, ending)


def _lines(path: Path) -> list[str]:
    try:
        return path.read_text(encoding="utf-8").splitlines()
    except OSError as error:
        raise CrainicError(f"cannot read {path}: {error.strerror}; install hunspell-ro") from error
