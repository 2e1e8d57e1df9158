"""The gender and number of counted nouns, as a decision list over word endings.

Forms are labelled from hunspell-ro's paradigms and the treebank; running text settles those that are
also other words. The model keeps the shortest endings that give every form its label.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

import marisa_trie
import numpy as np

from crainic._storage import save_model
from crainic.text._numbers._nouns import CLASSES, FORMAT, WORD_START, Noun, NounModel
from crainic.text._numbers._wording import fold
from crainic.training._data import read_lines, read_tagged
from crainic.training._hunspell import Inflection, read_hunspell
from crainic.training._report import Figure

Label = Noun | None
Votes = defaultdict[str, Counter[Label]]

_TEXTS = (
    *("presidential-speeches", "novels", "ronec", "ro-sts", "mlqe-wikipedia", "social", "juro"),
    *("software-manuals", "common-voice", "tatoeba", "subtitles-xed", "flores", "ntrex", "apps-and-sites"),
)
_COUNTED = re.compile(r"\b(doi|două|trei|patru|cinci|zece|câteva|câțiva|niște) ([a-zăâîșț]+)\b(?!-)")
_FEMININE_PARADIGMS = "AFfRrsuUae"
_MASCULINE_PARADIGMS = "LDlt"
_NEUTER_PARADIGMS = "CPMc"
_ARTICLED = ("ul", "ului", "lor", "ule", "lui")
# A dictionary entry proves that a reading exists; the treebank and running text tell how common it is.
_LISTED, _LISTED_OTHER, _SEEN_OTHER, _SEEN_COUNTED = 1.0, 0.3, 0.2, 3.0


def train(data: Path, out: Path) -> None:
    votes: Votes = defaultdict(Counter)
    for form, label, weight in (*_listed(), *_treebank(data / "tagged" / "rrt-train.tsv.xz")):
        if form.isalpha() and form.islower():
            votes[fold(form)][label] += weight  # type: ignore[assignment]
    _add_running_text(data, votes)
    labels = {form[::-1] + WORD_START: counts.most_common(1)[0][0] for form, counts in votes.items()}
    endings = dict(_decision_list(labels, sorted(labels), 0, None))
    trie = marisa_trie.Trie(endings)
    classes = np.zeros(len(trie), np.uint8)
    for ending, label in endings.items():
        classes[trie[ending]] = CLASSES.index(label)
    save_model(out / "nouns", FORMAT, arrays={"classes": classes}, tries={"endings": trie})


def evaluate(data: Path) -> list[Figure]:
    model = NounModel()
    plurals, others = [], []
    for sentence in read_tagged(data / "tagged" / "rrt-test.tsv.xz"):
        for form, _, tag in sentence:
            found = model.classify(fold(form))
            if tag in ("Ncmp-n", "Ncfp-n"):
                plurals.append(
                    found is not None and found.plural and (found.gender == "m") == (tag[2] == "m")
                )
            elif form.isalpha() and tag[0] not in "NAYM":
                others.append(found is None or not found.plural)
    return [
        Figure(
            "plural nouns with the right gender", 100 * np.mean(plurals).item(), note=f"{len(plurals)} words"
        ),
        Figure(
            "other words not taken for plurals", 100 * np.mean(others).item(), note=f"{len(others)} words"
        ),
    ]


def _listed() -> Iterator[tuple[str, Label, float]]:
    for word in read_hunspell():
        if word.flag and "-" not in word.form:
            label = _label_of(word)
            yield word.form, label, _LISTED if label else _LISTED_OTHER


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
            counts = votes.get(fold(word), Counter())
            genders = {"doi": "m", "câțiva": "m", "două": "fn", "câteva": "fn"}.get(numeral, "mfn")
            for label in counts:
                if label and label.plural and label.gender in genders:
                    counts[label] += _SEEN_COUNTED  # type: ignore[assignment]


def _decision_list(
    labels: Mapping[str, Label], words: list[str], depth: int, inherited: Label
) -> Iterator[tuple[str, Label]]:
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
