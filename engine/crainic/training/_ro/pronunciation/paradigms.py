"""Stress carried over whole paradigms, since the stressed word lists lack many of the commonest endings."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from crainic._core.tables import table_beside
from crainic._languages.ro.pronunciation.letter_rules import STRESS_MARK, nuclei_by_rule
from crainic._languages.ro.pronunciation.stress import PAST, PRESENT
from crainic.training._common.hunspell import Inflection

_VERB_FLAGS = frozenset("BKIEHN")
_MIXED_FLAGS = frozenset(("", "O", "o", "n"))
_ADJECTIVE_FLAGS = frozenset("QSDGte")
_ANY, _UNMARKED = "*", "?"
_LONGEST_ENDING = 9
_VOWEL_RUN = re.compile("[aeiouăâîy]+")
_ROOT_STRESSED = re.compile("(?:[^aeiouăâî]|[ăeiu]|em|eți|se(?:ră|răm|răți)?)$")
_PAST_IN_U = re.compile("u(?:i|și|se)?$")
_PLURAL_ARTICLE = re.compile("(?<=[ei])(?:le|lor)$")
_CASE_ENDING = re.compile("(?<=..)(?:[ei](?:le|lor)|ul|ului|[ei]i|e?a|[ăei])$")
_OPENED = {"e": "ea", "ă": "a", "o": "oa"}
_ALTERNATIONS = str.maketrans("ățzș", "atds")


class Stressed(NamedTuple):
    word: str
    kind: str
    """Its stress class."""
    stress: int
    """The place of the stressed letter."""


_ENDINGS = {
    (flag, ending.replace(STRESS_MARK, "")): (kind, len(ending) - 1 - ending.index(STRESS_MARK))
    for flags, kind, endings in table_beside(__file__, "endings")
    for flag in flags
    for ending in endings.split()
}
_ROOTS = {
    ending: int(back) for back, endings in table_beside(__file__, "verb_roots") for ending in endings.split()
}


def extend_stress(
    inflections: Sequence[Inflection], known: Mapping[str, int]
) -> Iterator[tuple[Stressed, str]]:
    """Each form whose stress follows from its ending or its stem's `known` stress, with that stem."""
    forms = {each.form for each in inflections}
    for form, stem, flag, ending in inflections:
        form, stem = form.lower(), stem.lower()
        # The gerund takes its -u only before a hyphen; the other hosts of clitics are also listed alone.
        form = form[: form.index("ndu-") + 3] if "ndu-" in form else form
        if not form.isalpha() or not stem.isalpha():
            continue
        if flag in _VERB_FLAGS:
            yield from (
                (each, stem) for each in _verb(form, stem, flag, ending) if not _alternates(each, forms)
            )
        elif flag in _MIXED_FLAGS:
            if found := _by_ending(form, _ANY) or (form not in known and _by_ending(form, _UNMARKED)):
                yield found, stem
        else:
            stress = carry(stem, known[stem] if stem in known else _guess(stem), form)
            if stress is not None:
                yield Stressed(form, "A" if flag in _ADJECTIVE_FLAGS else "N", stress), stem


def link_irregular(forms: Iterable[str], nominal: Mapping[str, int]) -> Iterator[tuple[Stressed, str]]:
    """Stress for nouns that hunspell-ro lists form by form ("gărzile"), from a `nominal` of their root."""
    relatives = defaultdict(list)
    for word, stress in nominal.items():
        # The dictionaries' headwords include infinitives, and "a marca" is no guide to "mărcii".
        if stress < len(word) - 1 or word.endswith("ea"):
            relatives[_root(word)].append(word)
    for form in forms:
        # The loose forms in -ă, -e and -ți are mostly verbs.
        if not form.endswith(("le", "lor", "ul", "i", "a")) or form.endswith(("ați", "iți", "eți")):
            continue
        found = {carry(word, nominal[word], form): word for word in relatives.get(_root(form), ())}
        if len(found) == 1 and (at := next(iter(found))) is not None and at < len(form) - 1:
            yield Stressed(form, "N", at), found[at]
        elif (bare := _PLURAL_ARTICLE.sub("", form)) != form and bare in nominal:
            yield Stressed(form, "N", nominal[bare]), bare
        elif bare != form and bare.endswith("i") and len(nuclei := nuclei_by_rule(bare)) == 1:
            yield Stressed(form, "N", nuclei[0]), bare


def _root(word: str) -> str:
    """Without its ending and the sound changes that an ending brings."""
    return _CASE_ENDING.sub("", word).replace("ea", "e").replace("oa", "o").translate(_ALTERNATIONS)


def _verb(form: str, stem: str, flag: str, ending: str) -> Iterator[Stressed]:
    suffixed = flag == "B" or stem.endswith(("esc", "ăsc"))
    found = _by_ending(form, flag, _ANY) if suffixed or ending or flag == "N" else None
    # In a verb with no suffix, a bare -i may be the second person as well as the infinitive.
    if (found and (suffixed or found.stress >= len(form) - len(ending))) or (found and flag == "N"):
        yield found
    elif flag in "EH" and (past := _PAST_IN_U.search(ending)):
        yield Stressed(form, "V", len(form) - len(past[0]))
    elif not suffixed and _ROOT_STRESSED.search(form) and not form.endswith("iem"):
        stress = carry(stem, _root_stress(stem), form)
        if stress is not None and stress < len(form) - 1:
            yield Stressed(form, PRESENT, stress)
        if flag == "K" and form.endswith("ă") and form[:-1] == stem:
            yield Stressed(form, PAST, len(form) - 1)


def _alternates(entry: Stressed, forms: set[str]) -> bool:
    """hunspell-ro's rules make "plecă" and "arătă" as presents; the real ones are "pleacă" and "arată"."""
    word, kind, at = entry
    if kind != PRESENT or not word.endswith("ă") or word[at] not in _OPENED:
        return False
    return word[:at] + _OPENED[word[at]] + word[at + 1 :] in forms


def _root_stress(root: str) -> int | None:
    nuclei = nuclei_by_rule(root)
    back = next((_ROOTS[root[at:]] for at in range(len(root)) if root[at:] in _ROOTS), 1)
    return nuclei[-min(back, len(nuclei))] if nuclei else None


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
    elif (
        new[0][offset : offset + 2] in ("ea", "oa")
        and stem[stress] in "eo"
        and new.start() + offset + 2 < len(form)
    ):
        offset += 1
    return new.start() + offset if offset < len(new[0]) else None
