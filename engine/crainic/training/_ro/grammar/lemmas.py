"""Lemmas: the MIRA labeller with edit labels, told the word's tag."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from difflib import SequenceMatcher
from pathlib import Path

import marisa_trie

from crainic._core.storage import save_model
from crainic._languages.ro.grammar.lemmas import (
    EDITED_LETTERS,
    FORMAT,
    KEEP,
    Lemmatizer,
    is_edited,
    plain_form,
    reduce_tag,
    sample_of,
    shipped_lemmatizer,
)
from crainic._languages.ro.grammar.tagger import shipped_network
from crainic.lexical._labeller import Labeller
from crainic.training._common.data import read_rows
from crainic.training._common.figures import Figure, share
from crainic.training._common.mira import train_labeller
from crainic.training._ro.grammar.treebank import Treebank, read_part, read_training

Example = tuple[str, str, str, str]
"""A form, its lemma, its tag, and its reduced tag."""

_WEIGHTS = 700_000
_RAREST_EDIT = 8
_CHUNK = 2000
_TEMPLATES = [
    *(
        f"w{low}..{high} a0"
        for low, high in ((0, 0), (-1, 1), (-2, 0), (-3, 0), (0, 2), (0, 3), (0, 4), (-2, 2))
    ),
    *(
        f"w{low}..{high} a1"
        for low, high in ((0, 1), (-1, 2), (-2, 1), (-3, 1), (-4, 0), (-4, 1), (-1, 4), (-6, 1))
    ),
    *(f"w0 after last{size} a0" for size in range(1, 7)),
    *("w0 after a2", "w0 after last2 a2", "w0 after last4 a2", "w-3..1", "w0 first4 before a1"),
]


def train(data: Path, out: Path, *, epochs: int = 5) -> None:
    train_on(read_training(data), _lexicon(data), out / "lemmas", epochs)


def train_on(treebank: Treebank, lexicon: Iterable[Example], folder: Path, epochs: int) -> None:
    seen: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for sentence in treebank:
        for form, lemma, tag in sentence:
            seen[plain_form(form, tag), tag][lemma] += 1
    examples = [
        (form, lemmas.most_common(1)[0][0], tag, reduce_tag(tag))
        for (form, tag), lemmas in seen.items()
        if is_edited(form, tag)
    ]
    labeller = _learn_edits([*examples, *lexicon], epochs)
    arrays, settings = labeller.parts()
    exceptions = marisa_trie.BytesTrie((key, lemma.encode()) for key, lemma in _exceptions(labeller, seen))
    save_model(folder, FORMAT, arrays=arrays, tries={"exceptions": exceptions}, settings=settings)


def _lexicon(data: Path) -> Iterator[Example]:
    """The inflected words of the RACAI lexicon that are in use. Its tags are coarser than MSDs."""
    in_use = {form for form, level in read_rows(data / "lists/aosp-ro.tsv.xz", header=False) if int(level)}
    meanings: dict[str, Counter[str]] = defaultdict(Counter)
    for msd, coarse in read_rows(data / "tagged/msd-to-ctag.tsv.xz"):
        if is_edited("a", msd):
            meanings[coarse][reduce_tag(msd)] += 1
    for form, lemma, coarse in read_rows(data / "lexicon/lemmas-racai.tsv.xz"):
        if form in in_use and coarse in meanings:
            yield form, lemma, coarse, meanings[coarse].most_common(1)[0][0]


def _learn_edits(examples: Sequence[Example], epochs: int) -> Labeller:
    edits = [edit_labels(form, lemma) for form, lemma, _, _ in examples]
    uses = Counter(label for labels in edits for label in labels)
    kept = [
        (sample_of(form, tag, reduced), labels[-EDITED_LETTERS:])
        for (form, _, tag, reduced), labels in zip(examples, edits, strict=True)
        if all(uses[label] >= _RAREST_EDIT for label in labels) and set(labels[:-EDITED_LETTERS]) <= {KEEP}
    ]
    samples, answers = zip(*kept, strict=True)
    return train_labeller(samples, answers, _TEMPLATES, size=_WEIGHTS, epochs=epochs)


def edit_labels(form: str, lemma: str) -> list[str]:
    """A label for each letter: "fetele" to "fată" is keep, "a", keep, "ă", drop, drop."""
    shared = next((at for at, letter in enumerate(form) if lemma[at : at + 1] != letter), len(form))
    labels = [KEEP] * len(form)
    rest = lemma[shared:]
    for action, start, end, low, high in SequenceMatcher(None, form[shared:], rest).get_opcodes():
        start, end = start + shared, end + shared
        if action == "insert":
            labels[max(start - 1, 0)] = labels[start - 1] + rest[low:high] if start else rest[low:high] + KEEP
        elif action != "equal":
            labels[start:end] = [rest[low:high]] + [""] * (end - start - 1)
    return labels


def _exceptions(labeller: Labeller, seen: dict[tuple[str, str], Counter[str]]) -> Iterator[tuple[str, str]]:
    """The labeller's mistakes, listed by part of speech, and by tag where that tells two words apart."""
    tokens, bare = list(seen), Lemmatizer(labeller, {})
    guesses = (x for at in range(0, len(tokens), _CHUNK) for x in bare.lemmatize(tokens[at : at + _CHUNK]))
    by_word: dict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)
    for (form, tag), guess in zip(tokens, guesses, strict=True):
        by_word[form, tag[:2]].append((tag, guess))
    for (form, part), readings in by_word.items():
        right = {tag: seen[form, tag].most_common(1)[0][0] for tag, _ in readings}
        if any(guess != right[tag] for tag, guess in readings):
            usual = sum((seen[form, tag] for tag in right), Counter[str]()).most_common(1)[0][0]
            yield f"{form} {part}", usual
            yield from (
                (f"{form} {tag}", lemma) for tag, lemma in right.items() if lemma != usual and tag != part
            )


def evaluate(data: Path) -> list[Figure]:
    return score(shipped_lemmatizer(), read_part(data, "test"))


def score(lemmatizer: Lemmatizer, treebank: Treebank) -> list[Figure]:
    network = shipped_network()
    right, right_given_tag, unseen = [], [], []
    for sentence in treebank:
        forms, lemmas, tags = zip(*sentence, strict=True)
        own = lemmatizer.lemmatize(list(zip(forms, network.tag(forms), strict=True)))
        given = lemmatizer.lemmatize(list(zip(forms, tags, strict=True)))
        for form, lemma, guess, guess_given_tag in zip(forms, lemmas, own, given, strict=True):
            right.append(guess == lemma)
            right_given_tag.append(guess_given_tag == lemma)
            if not network.frequency(form):
                unseen.append(guess_given_tag == lemma)
    return [
        share("lemmas, from our own tags", right),
        share("lemmas, from the right tags", right_given_tag),
        share("lemmas of words that rrt-train lacks, from the right tags", unseen, "published: 94.19"),
    ]
