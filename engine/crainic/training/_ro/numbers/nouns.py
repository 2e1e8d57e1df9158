"""The gender and number of counted nouns, as decision lists over word endings.

Forms are labelled from hunspell-ro's paradigms and the treebank; running text settles those that are
also other words. For each number, the model keeps the shortest endings that give every form its gender.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import marisa_trie
import numpy as np

from crainic._core.folding import bare_lower
from crainic._core.storage import save_model
from crainic._languages.ro.numbers.noun_genders import FORMAT, GENDERS, NUMBERS, WORD_START, NounModel
from crainic.training._common.data import read_lines, read_tagged
from crainic.training._common.figures import Figure
from crainic.training._common.hunspell import Inflection, read_hunspell


class Noun(NamedTuple):
    gender: str
    plural: bool


Label = Noun | None
Votes = defaultdict[str, defaultdict[Label, float]]

_TEXTS = (
    *("presidential-speeches", "novels", "ronec", "ro-sts", "mlqe-wikipedia", "social", "juro"),
    *("software-manuals", "common-voice", "tatoeba", "subtitles-xed", "flores", "ntrex", "apps-and-sites"),
)
_GENDERS_AFTER = {
    **dict.fromkeys(("doi", "câțiva", "mulți", "acești", "alți", "câți"), "m"),
    **dict.fromkeys(("două", "câteva", "aceste", "alte", "multe"), "fn"),
    **dict.fromkeys(("trei", "patru", "cinci", "zece", "niște"), "mfn"),
}
_COUNTED = re.compile(rf"\b({'|'.join(_GENDERS_AFTER)}) ([a-zăâîșț]+)\b(?!-)")
_FEMININE_PARADIGMS = "AFfRrsuUae"
_MASCULINE_PARADIGMS = "LDlt"
_PERSON_PARADIGMS = "Qq"
_NEUTER_PARADIGMS = "CPMc"
_ARTICLED = ("ul", "ului", "lor", "ule", "lui")
# A dictionary entry proves that a reading exists; the treebank and running text tell how common it is.
_LISTED, _LISTED_OTHER, _SEEN_OTHER, _SEEN_COUNTED = 1.0, 0.3, 0.2, 3.0
# Directly after a numeral, a noun is this many times likelier than it is elsewhere.
_NOUN_ODDS = 3.0


def train(data: Path, out: Path) -> None:
    votes: Votes = defaultdict(lambda: defaultdict(float))
    for form, label, weight in _listed():
        if form.isalpha() and form.islower():
            votes[bare_lower(form)][label] = max(votes[bare_lower(form)][label], weight)
    for form, label, weight in _treebank(data / "tagged" / "rrt-train.tsv.xz"):
        if form.isalpha():
            votes[bare_lower(form)][label] += weight
    _add_running_text(data, votes)
    tries, arrays = {}, {}
    for number in NUMBERS:
        plural = number == "plural"
        labels = {form[::-1] + WORD_START: _gender(counts, plural) for form, counts in votes.items()}
        endings = dict(_decision_list(labels, sorted(labels), 0, None))
        trie = tries[number] = marisa_trie.Trie(endings)
        arrays[number] = np.zeros(len(trie), np.uint8)
        for ending, gender in endings.items():
            arrays[number][trie[ending]] = GENDERS.index(gender)
    save_model(out / "nouns", FORMAT, arrays=arrays, tries=tries)


def evaluate(data: Path, part: str = "test") -> list[Figure]:
    model = NounModel()
    plurals, singulars, others = [], [], []
    for sentence in read_tagged(data / "tagged" / f"rrt-{part}.tsv.xz"):
        for form, _, tag in sentence:
            if tag in ("Ncmp-n", "Ncfp-n"):
                found = model.gender(bare_lower(form), plural=True)
                plurals.append(found is not None and (found == "m") == (tag[2] == "m"))
            elif tag in ("Ncms-n", "Ncfsrn"):
                singulars.append(model.gender(bare_lower(form), plural=False) == tag[2])
            elif form.isalpha() and tag[0] not in "NAYM":
                others.append(model.gender(bare_lower(form), plural=True) is None)
    results = {
        "plural nouns with the right gender": plurals,
        "singular nouns with the right gender": singulars,
        "other words not taken for plurals": others,
    }
    return [Figure(name, 100 * np.mean(r).item(), note=f"{len(r)} words") for name, r in results.items()]


def _gender(counts: Mapping[Label, float], plural: bool) -> str | None:
    nouns = {label.gender: count for label, count in counts.items() if label and label.plural == plural}
    if _NOUN_ODDS * sum(nouns.values()) < counts.get(None, 0) or not nouns:
        return None
    return max(nouns, key=nouns.__getitem__)


def _listed() -> Iterator[tuple[str, Label, float]]:
    words = [word for word in read_hunspell() if "-" not in word.form]
    forms = {word.form for word in words}
    for word in words:
        form = word.form
        if word.flag in _PERSON_PARADIGMS and word.flag:
            # Adjectives share these paradigms, so their feminine forms prove nothing. The masculine
            # plural must outweigh the one that hunspell derives from the feminine: jucătoare, jucători.
            is_plural = form.endswith("i") and form + "lor" in forms and form + "i" in forms
            if is_plural and word.ending:
                yield form, Noun("m", plural=True), 1.1 * _LISTED
            elif not word.ending:
                yield form, Noun("m", plural=False), _LISTED_OTHER
        elif word.flag:
            label = _label_of(word)
            yield form, label, _LISTED if label else _LISTED_OTHER
        elif form + "lor" in forms and form[-1] in "ei":
            # An irregular plural is listed form by form, and its article shows the gender: bărcile.
            gender = "m" if form + "le" not in forms else "n" if form.endswith("uri") else "f"
            yield form, Noun(gender, plural=True), 1.2 * _LISTED


def _label_of(word: Inflection) -> Label:
    form, stem, flag, ending = word
    if flag in _FEMININE_PARADIGMS:
        if not ending:
            return Noun("f", plural=False)
        genitive = form.endswith("ei") or (form.endswith("ii") and not stem.endswith(("ie", "ia")))
        articled = form.endswith(("ile", "ele")) and not stem.endswith(("ilă", "elă", "ea", "ică"))
        articled = articled or form.endswith(("elele", "ilele"))
        return Noun("f", plural=True) if form[-1] in "ei" and not genitive and not articled else None
    if flag not in _MASCULINE_PARADIGMS + _NEUTER_PARADIGMS:
        return None
    if not ending:
        return Noun("m", plural=False)
    if form.endswith(_ARTICLED):
        return None
    if flag in _MASCULINE_PARADIGMS:
        articled = form.endswith("iii" if stem.endswith("iu") else "ii")
        return Noun("m", plural=True) if form.endswith("i") and not articled else None
    articled = form.endswith(("urile", "iile", "elele")) or (form.endswith("ele") and not stem.endswith("el"))
    plural = form.endswith(("e", "uri")) or (form.endswith("ii") and stem.endswith("iu"))
    return Noun("n", plural=True) if plural and not articled else None


def _treebank(path: Path) -> Iterator[tuple[str, Label, float]]:
    """The treebank tags a neuter noun masculine in the singular and feminine in the plural."""
    words = [word for sentence in read_tagged(path) for word in sentence]
    masculine = {lemma for _, lemma, tag in words if tag.startswith("Ncms")}
    for form, lemma, tag in words:
        if tag.startswith("Np"):
            continue
        label = None
        if tag in ("Ncms-n", "Ncfsrn"):
            label = Noun("m" if tag[2] == "m" else "f", plural=False)
        elif tag == "Ncmp-n":
            label = Noun("m", plural=True)
        elif tag == "Ncfp-n":
            neuter = lemma in masculine or not lemma.endswith(("ă", "e", "a", "zi"))
            label = Noun("n" if neuter else "f", plural=True)
        # Without its diacritics, "luna" is also "lună"; and "zile" is also a genitive, which is not counted.
        elif tag in ("Ncfsry", "Ncfson"):
            continue
        yield form.lower(), label, _LISTED if label else _SEEN_OTHER


def _add_running_text(data: Path, votes: Votes) -> None:
    """A word seen after a numeral is more likely the plural that it can be."""
    for name in _TEXTS:
        for numeral, word in _COUNTED.findall("\n".join(read_lines(data / "text" / f"{name}.txt.xz"))):
            for label in votes.get(bare_lower(word), ()):
                if label and label.plural and label.gender in _GENDERS_AFTER[numeral]:
                    votes[bare_lower(word)][label] += _SEEN_COUNTED


def _decision_list(
    labels: Mapping[str, str | None], words: list[str], depth: int, inherited: str | None
) -> Iterator[tuple[str, str | None]]:
    """The endings at which the commonest label of the reversed `words` differs from the shorter ending's."""
    counts = Counter(labels[word] for word in words)
    label = inherited
    if depth and counts[inherited] < max(counts.values()):
        label = counts.most_common(1)[0][0]
        yield words[0][:depth], label
    if len(counts) > 1 or not depth:
        branches = defaultdict(list)
        for word in words:
            branches[word[depth]].append(word)
        for branch in branches.values():
            yield from _decision_list(labels, branch, depth + 1, label)
