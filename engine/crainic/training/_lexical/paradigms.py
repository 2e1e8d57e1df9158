"""Stress carried over whole paradigms, since the stressed word lists lack many of the commonest endings."""

import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from crainic._tables import read_table
from crainic.lexical._letters import STRESS_MARK, nuclei_by_rule
from crainic.lexical._stress import PAST, PRESENT
from crainic.training._hunspell import Inflection

_VERB_FLAGS = frozenset("BKIEHN")
_MIXED_FLAGS = frozenset(("", "O", "o", "n"))
_ADJECTIVE_FLAGS = frozenset("QSDGte")
_ANY, _UNMARKED = "*", "?"
_LONGEST_ENDING = 9
_VOWEL_RUN = re.compile("[aeiouăâîy]+")
_ROOT_STRESSED = re.compile("(?:[^aeiouăâî]|[ăeiu]|em|eți|se(?:ră|răm|răți)?)$")


class Stressed(NamedTuple):
    word: str
    kind: str
    """Its stress class."""
    stress: int
    """The place of the stressed letter."""


_ENDINGS = {
    (flag, ending.replace(STRESS_MARK, "")): (kind, len(ending) - 1 - ending.index(STRESS_MARK))
    for flags, kind, endings in read_table(Path(__file__).with_name("endings.tsv"))
    for flag in flags
    for ending in endings.split()
}


def extend_stress(
    inflections: Iterable[Inflection], known: Mapping[str, int]
) -> Iterator[tuple[Stressed, str]]:
    """Each form whose stress follows from its ending or from the `known` stress of its stem, with that stem."""
    for form, stem, flag, ending in inflections:
        form, stem = form.lower(), stem.lower()
        # The gerund takes its -u only before a hyphen; the other hosts of clitics are also listed alone.
        form = form[: form.index("ndu-") + 3] if "ndu-" in form else form
        if not form.isalpha() or not stem.isalpha():
            continue
        if flag in _VERB_FLAGS:
            yield from ((each, stem) for each in _verb(form, stem, flag, ending, known.get(stem)))
        elif flag in _MIXED_FLAGS:
            if found := _by_ending(form, _ANY) or (form not in known and _by_ending(form, _UNMARKED)):
                yield found, stem
        else:
            stress = carry(stem, known[stem] if stem in known else _guess(stem), form)
            if stress is not None:
                yield Stressed(form, "A" if flag in _ADJECTIVE_FLAGS else "N", stress), stem


def _verb(form: str, stem: str, flag: str, ending: str, stem_stress: int | None) -> Iterator[Stressed]:
    suffixed = flag == "B" or stem.endswith(("esc", "ăsc"))
    found = _by_ending(form, flag, _ANY) if suffixed or ending or flag == "N" else None
    # In a verb with no suffix, a bare -i may be the second person as well as the infinitive.
    if found and (suffixed or found.stress >= len(form) - len(ending)) or (found and flag == "N"):
        yield found
    elif not suffixed and _ROOT_STRESSED.search(form) and not form.endswith("iem"):
        places = nuclei_by_rule(stem)
        stress = carry(stem, places[0] if len(places) == 1 else stem_stress, form)
        if stress is not None and stress < len(form) - 1:
            yield Stressed(form, PRESENT, stress)
        if flag == "K" and form.endswith("ă") and form[:-1] == stem:
            yield Stressed(form, PAST, len(form) - 1)


def _guess(stem: str) -> int | None:
    """The stress of a noun or adjective that no list marks, as none marks a monosyllable."""
    nuclei = nuclei_by_rule(stem)
    if len(nuclei) == 1:
        return nuclei[0]
    found = _by_ending(stem, _UNMARKED)
    return found.stress if found else None


def _by_ending(form: str, *flags: str) -> Stressed | None:
    for size in range(min(len(form) - 1, _LONGEST_ENDING), 0, -1):
        for flag in flags:
            if found := _ENDINGS.get((flag, form[-size:])):
                return Stressed(form, found[0], len(form) - found[1])
    return None


def carry(stem: str, stress: int | None, form: str) -> int | None:
    """Where the stem's stress falls in another form, across "frumos, frumoasă" and "seară, seri"."""
    if stress is None:
        return None
    if form[: stress + 2] == stem[: stress + 2]:
        return stress
    runs = [run for run in _VOWEL_RUN.finditer(stem) if run.start() <= stress]
    others = list(_VOWEL_RUN.finditer(form))
    if not runs or len(others) < len(runs):
        return None
    old, new = runs[-1], others[len(runs) - 1]
    offset = stress - old.start()
    if offset and stem[stress] == "a" and new[0][offset : offset + 1] not in ("a", "ă"):
        offset -= stem[stress - 1] in "eo" or new[0] == "e"
    elif new[0][offset : offset + 2] in ("ea", "oa") and stem[stress] in "eo" and new.end() < len(form):
        offset += 1
    return new.start() + offset if offset < len(new[0]) else None
