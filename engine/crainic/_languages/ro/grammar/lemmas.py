"""Lemmas: the MIRA labeller edits a word letter by letter, and a list holds the words that it gets wrong."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import marisa_trie

from crainic._core.storage import SHIPPED, Model
from crainic._languages.ro.repair import word_frequency
from crainic.lexical._labeller import Labeller, Sample

FORMAT = 1
KEEP = "*"
"""In a label, the letter itself. An empty label drops the letter; any other text replaces or follows it."""
EDITED_LETTERS = 8
"""Inflection never reaches further from a word's end."""
_RARE, _LEAD = 0.1, 10  # Occurrences in a million words, and a factor.
_INFLECTED = ("Nc", "A", "Vm")


def reduce_tag(tag: str) -> str:
    """What an MSD says about a word's ending: number, case and article, or mood and person."""
    tag = tag.ljust(7, "-")
    if tag[0] in "NA":
        number, case, definite = list(tag[3:6] if tag[0] == "N" else tag[4:7])
        return f"{tag[0]}{number}{'o' if case == 'o' else '-'}{'y' if definite == 'y' else '-'}"
    return f"V{tag[2] if tag[2] in 'png' else tag[4]}" if tag[0] == "V" else tag[:2]


def is_edited(form: str, tag: str) -> bool:
    """Whether the labeller is asked; function words and names are listed, or are their own lemmas."""
    return tag.startswith(_INFLECTED) and form[-1].isalpha()


def plain_form(form: str, tag: str) -> str:
    return form if tag.startswith(("Np", "Y", "X")) else form.lower()


def sample_of(form: str, tag: str, reduced: str) -> Sample:
    return Sample(form, (reduced, reduced[0], tag), (), range(max(len(form) - EDITED_LETTERS, 0), len(form)))


class Lemmatizer:
    def __init__(self, labeller: Labeller, exceptions: Any) -> None:
        """`exceptions` maps "form tag" or "form part-of-speech" to `[lemma in UTF-8]`."""
        self._labeller, self._exceptions = labeller, exceptions

    def lemmatize(self, tokens: Sequence[tuple[str, str]]) -> list[str]:
        """The lemma of each (form, MSD)."""
        lemmas, asked, samples = [], [], []
        for at, (written, tag) in enumerate(tokens):
            form = plain_form(written, tag)
            listed = self._exceptions.get(f"{form} {tag}") or self._exceptions.get(f"{form} {tag[:2]}")
            lemmas.append(listed[0].decode() if listed else form)
            if not listed and is_edited(form, tag):
                asked.append(at)
                samples.append(sample_of(form, tag, reduce_tag(tag)))
        for at, labels in zip(asked, self._labeller.label(samples), strict=True):
            form = lemmas[at]
            tail = (label.replace(KEEP, old) for label, old in zip(labels, form[-len(labels) :], strict=True))
            lemmas[at] = _attested(form[: -len(labels)] + "".join(tail) or form, form, tokens[at][1])
        return lemmas


def _attested(lemma: str, form: str, tag: str) -> str:
    """A plural in -e is as often neuter as feminine, and no tag tells which. The singular in use does."""
    if not (tag.startswith("Ncfp") and form.endswith(("e", "elor"))):
        return lemma
    other = lemma[:-1] if lemma.endswith("ă") else lemma + "ă"
    own = word_frequency(lemma)
    return other if own < _RARE and word_frequency(other) > _LEAD * own else lemma


def load_lemmatizer(model: Model) -> Lemmatizer:
    return Lemmatizer(Labeller.load(model), model.trie("exceptions", marisa_trie.BytesTrie()))


@cache
def shipped_lemmatizer() -> Lemmatizer:
    return load_lemmatizer(Model(SHIPPED / "lemmas", FORMAT))
