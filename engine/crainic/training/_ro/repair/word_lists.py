"""The word lists: those of the data folder, and hunspell-ro."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from crainic._core.folding import standard_lower, without_diacritics
from crainic._languages.ro.repair.diacritics import modernize
from crainic._languages.ro.repair.spellings import Origin
from crainic.training._common.data import read_rows
from crainic.training._common.hunspell import read_hunspell

# Below this level the keyboard's list is a dump of a dictionary, with common misspellings among it.
_TRUSTED_LEVEL = 70
_PARADIGMS = 120


@dataclass(frozen=True, slots=True)
class WordLists:
    origins: dict[str, int]
    """Every trusted form, with its inflection class or `Origin.LISTED`."""
    levels: dict[str, int]
    """The keyboard's logarithmic level of frequency, for trusted forms and others."""
    names: set[str]
    """The forms that the keyboard lists only with a capital."""
    subtitles: dict[str, int]
    english: dict[str, int]


def read_lists(data: Path) -> WordLists:
    levels: dict[str, int] = {}
    small = set()
    for word, level in read_rows(data / "lists/aosp-ro.tsv.xz"):
        if word.isalpha():
            form = standard_lower(word)
            levels[form] = max(int(level), levels.get(form, 0))
            if word[0].islower():
                small.add(form)
    origins: dict[str, int] = {
        form: Origin.LISTED for form, level in levels.items() if level >= _TRUSTED_LEVEL
    }
    origins |= _inflection_classes()
    names = {
        form
        for kind in ("person", "place", "localities")
        for row in read_rows(data / f"lexicon/names-{kind}.tsv.xz")
        for form in modernize(standard_lower(row[0])).replace("-", " ").split()
        if form.isalpha()
    }
    # These lists have many names twice, once without their marks.
    marked = {without_diacritics(form) for form in (*origins, *names) if not form.isascii()}
    new_names = names - marked - origins.keys()
    origins |= dict.fromkeys(sorted(new_names), Origin.LISTED)
    english = {row[0]: 0 for row in read_rows(data / "lexicon/english-cmudict.tsv.xz") if row[0].isalpha()}
    english |= _counted(data / "lists/opensubtitles-en-50k.tsv.xz")
    subtitles = _counted(data / "lists/opensubtitles-ro-50k.tsv.xz")
    return WordLists(origins, levels, (levels.keys() | new_names) - small, subtitles, english)


def _counted(path: Path) -> dict[str, int]:
    return {word: int(count) for word, count in read_rows(path) if word.isalpha()}


def _inflection_classes() -> dict[str, int]:
    """A form's class is the set of paradigms that make it, which tells nouns from adjectives and verbs."""
    flags: dict[str, str] = {}
    for each in read_hunspell():
        if each.form.isalpha():
            form, flag = standard_lower(each.form), (each.flag or "_") if each.form[0].islower() else "^"
            if flag not in (own := flags.get(form, "")):
                flags[form] = "".join(sorted(own + flag))
    commonest = Counter(flags.values()).most_common(_PARADIGMS)
    numbers = {own: Origin.PARADIGM + rank for rank, (own, _) in enumerate(commonest)}
    return {form: numbers.get(own) or numbers.get(own[:2], Origin.LISTED) for form, own in flags.items()}
