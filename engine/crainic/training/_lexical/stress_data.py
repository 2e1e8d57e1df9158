"""The words that the stress models learn from."""

import random
from collections import defaultdict
from itertools import chain
from pathlib import Path

from crainic.lexical._letters import vowel_places
from crainic.lexical._lexicon import common_words, homographs, parse_entry
from crainic.training._hunspell import read_hunspell
from crainic.training._lexical import sources
from crainic.training._lexical.paradigms import Stressed, extend_stress, link_irregular
from crainic.training._lexical.testing import held_out

# Forms that people use are all kept; of the rest of the paradigms, this share.
_RARE_SHARE = 0.1


def collect_stress(data: Path) -> tuple[list[Stressed], dict[str, set[str]]]:
    """The training words, each from its best source, and the stems of each form."""
    listed = [
        sources.mend_imperfect(entry)
        for entry in sources.read_stressed(data, "stress-racai-train")
        # RACAI stresses the ending of "trebuie" and "bâjbâie".
        if not (entry.kind == "V" and entry.word.endswith(("uie", "ăie", "âie")))
    ]
    ambiguous = homographs()
    reviewed = {word: parse_entry(entry).stress for word, entry in common_words().items()}
    listed = [
        each
        for each in listed
        if reviewed.get(each.word, each.stress) == each.stress or each.word in ambiguous
    ]
    headwords = _headwords(data)
    nominal = {entry.word: entry.stress for entry in listed if entry.kind != "V"}
    known = headwords | {entry.word: entry.stress for entry in listed} | nominal | reviewed

    stems = defaultdict(set)
    covered = {(entry.word, entry.kind) for entry in listed}
    common, chance = sources.common_forms(data), random.Random(0)
    extended = {}
    inflections = list(read_hunspell())
    loose = [form for form, _, flag, _ in inflections if not flag and form.islower() and form not in nominal]
    for entry, stem in chain(extend_stress(inflections, known), link_irregular(loose, headwords | nominal)):
        stems[entry.word].add(stem)
        # RACAI does not tell the tenses apart, so the paradigm's own verb forms are kept beside its.
        fresh = (entry.word, entry.kind) not in covered
        if fresh and sources.is_word(entry.word) and (entry.word in common or chance.random() < _RARE_SHARE):
            extended[entry] = None
    entries = listed + [
        entry
        for entry in extended
        if reviewed.get(entry.word, entry.stress) == entry.stress or entry.kind.startswith("V")
    ]
    seen = {entry.word for entry in entries}
    entries += [Stressed(word, "", stress) for word, stress in headwords.items() if word not in seen]
    entries += [Stressed(word, "", stress) for word, stress in reviewed.items()]
    tested = held_out(data).words
    return [entry for entry in entries if entry.word not in tested and entry.stress in vowel_places(entry.word)], stems


def _headwords(data: Path) -> dict[str, int]:
    """The stress of dictionary entries. Where dexonline and Wiktionary differ, dexonline is the more careful."""
    found = {}
    for word, phones, vowel in sources.read_wiktionary(data):
        nuclei = sources.nuclei_of(sources.align(word, phones) or [])
        if vowel is not None and vowel < len(nuclei):
            found[word] = nuclei[vowel]
    for word, marked, _ in sources.lexicon_rows(data, "stress-dexonline"):
        if sources.is_word(word) and (stress := sources.stress_of(word, marked)) is not None:
            found[word] = stress
    return found
