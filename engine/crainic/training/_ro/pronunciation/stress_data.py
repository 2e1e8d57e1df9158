"""The words that the stress models learn from."""

import random
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain
from pathlib import Path

from crainic._languages.ro.pronunciation.letter_rules import vowel_places
from crainic._languages.ro.pronunciation.lexicon import (
    common_words,
    homographs,
    parse_entry,
    read_entries,
    spelling,
)
from crainic._languages.ro.pronunciation.stress import NAME
from crainic.training._common.hunspell import read_hunspell
from crainic.training._ro.pronunciation import dictionaries
from crainic.training._ro.pronunciation.held_out_words import held_out
from crainic.training._ro.pronunciation.paradigms import Stressed, extend_stress, link_irregular

# Forms that people use are all kept; of the rest of the paradigms, this share.
_RARE_SHARE = 0.08
# So are short nouns and adjectives, whose ending says little: "vúlpile" ends as "textíle" does.
_SHORT = 9
_NOMINAL = ("N", "A")


def collect_stress(data: Path) -> tuple[list[Stressed], dict[str, set[str]]]:
    """The training words, each from its best source, and the stems of each form."""
    reviewed = {word: parse_entry(entry).stress for word, entry in common_words().items()}
    listed, headwords = _listed(data, reviewed), _headwords(data)
    inflected = _inflect(listed, headwords, reviewed)
    stems = defaultdict(set)
    for entry, stem in inflected:
        stems[entry.word].add(stem)

    entries = follow_review(listed, inflected, reviewed.keys() - homographs().keys())
    # RACAI does not tell the tenses apart, so a paradigm's own verb forms are kept beside its.
    covered = {(entry.word, entry.kind) for entry in listed}
    used, chance = dictionaries.used_forms(data), random.Random(0)
    entries += [
        entry
        for entry in dict.fromkeys(entry for entry, _ in inflected)
        if (entry.word in used or _is_short_nominal(entry) or chance.random() < _RARE_SHARE)
        and (entry.word, entry.kind) not in covered
        and dictionaries.is_word(entry.word)
        and (reviewed.get(entry.word, entry.stress) == entry.stress or entry.kind.startswith("V"))
    ]
    seen = {entry.word for entry in entries}
    entries += [Stressed(word, "", stress) for word, stress in headwords.items() if word not in seen]
    names = set(map(spelling, read_entries("names")))
    entries += [Stressed(word, NAME if word in names else "", stress) for word, stress in reviewed.items()]
    tested = held_out(data).words
    return [e for e in entries if e.word not in tested and e.stress in vowel_places(e.word)], stems


def _is_short_nominal(entry: Stressed) -> bool:
    # Vocatives in -o and -ule, and forms in -u, are left to the share.
    return entry.kind in _NOMINAL and len(entry.word) <= _SHORT and not entry.word.endswith(("o", "ule", "u"))


def follow_review(
    listed: Iterable[Stressed], inflected: Iterable[tuple[Stressed, str]], reviewed: set[str]
) -> list[Stressed]:
    """A correction to a noun or adjective reaches all its forms, unless a form is another word's too."""
    places: dict[str, set[int | None]] = defaultdict(set)
    for (word, kind, stress), stem in inflected:
        if kind in _NOMINAL:
            places[word].add(stress if stem in reviewed else None)
    agreed = {word: at for word, (at, *rivals) in places.items() if at is not None and not rivals}
    agreed = {word: at for word, at in agreed.items() if word not in reviewed}
    return [
        entry._replace(stress=agreed[entry.word])
        if entry.kind in _NOMINAL and entry.word in agreed
        else entry
        for entry in listed
    ]


def _listed(data: Path, reviewed: Mapping[str, int]) -> list[Stressed]:
    """RACAI's training list without its known faults."""
    return [
        entry
        for entry in map(dictionaries.mend_imperfect, dictionaries.read_stressed(data, "stress-racai-train"))
        # It stresses the ending of "trebuie" and "bâjbâie".
        if not (entry.kind == "V" and entry.word.endswith(("uie", "ăie", "âie")))
        and (reviewed.get(entry.word, entry.stress) == entry.stress or entry.word in homographs())
    ]


def _inflect(
    listed: list[Stressed], headwords: dict[str, int], reviewed: dict[str, int]
) -> list[tuple[Stressed, str]]:
    """Every form of hunspell-ro that can be given a stress, with its stem."""
    nominal = {entry.word: entry.stress for entry in listed if entry.kind != "V"}
    known = headwords | {entry.word: entry.stress for entry in listed} | nominal | reviewed
    inflections = list(read_hunspell())
    loose = [form for form, _, flag, _ in inflections if not flag and form.islower() and form not in nominal]
    return list(chain(extend_stress(inflections, known), link_irregular(loose, headwords | nominal)))


def _headwords(data: Path) -> dict[str, int]:
    """The stress of dictionary entries. Where the two differ, dexonline is more careful than Wiktionary."""
    found = {}
    for word, phones, vowel in dictionaries.read_wiktionary(data):
        nuclei = dictionaries.nuclei_of(dictionaries.align(word, phones) or [])
        if vowel is not None and vowel < len(nuclei):
            found[word] = nuclei[vowel]
    for word, marked, _ in dictionaries.lexicon_rows(data, "stress-dexonline"):
        if dictionaries.is_word(word) and (stress := dictionaries.stress_of(word, marked)) is not None:
            found[word] = stress
    return found
