"""The stress of words that the lexicon lacks: a tag-aware labeller and the patent's n-grams."""

import random
from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from pathlib import Path

import marisa_trie

from crainic._core.storage import save_model
from crainic._languages.ro.pronunciation.letter_rules import vowel_places
from crainic._languages.ro.pronunciation.stress import (
    AFTER,
    BEFORE,
    EXCEPTION_RECORD,
    FORMAT,
    NAME,
    PAST,
    PRESENT,
    STRESSED,
    StressModel,
    exception_key,
    sample_of,
    shipped_stress,
)
from crainic.training._common.figures import Figure
from crainic.training._common.mira import train_labeller
from crainic.training._ro.pronunciation import dictionaries
from crainic.training._ro.pronunciation.paradigms import Stressed
from crainic.training._ro.pronunciation.stress_data import collect_stress
from crainic.training._ro.pronunciation.stress_ngrams import train_ngrams
from crainic.training._ro.pronunciation.stress_scores import (
    place_all,
    score_placed,
    score_running_text,
    score_word_list,
    split_by_lemma,
)

# Track x is the shape in consonants and vowels, and y the number of vowel groups to come.
_TEMPLATES = (
    *("w0 y0 a1", "w-1..1 y0", "w0..2 y0", "w0..3", "w0..4", "w0..5", "w0..7", "w0..9", "w-1..2", "w-1..4"),
    *("w-2..1", "w-2..3", "w-2..6", "w-3..0", "w-3..2", "w-4..1", "w-4..4", "w-5..2", "w-6..1", "w-8..2"),
    *("w0..2 a1", "w0..4 a0", "w-1..6 a0", "w-2..2 a0", "w-3..3 a1", "w-6..3 a0", "x-2..6 a0", "w-8..8"),
    *("y0 last1 a1", "after last2 a1", "after last3 a0", "after last4", "after last5", "after last6 a0"),
    *("before first4 y0", "w0..1 y0 last2", "before first6", "before first8", "before first5 a0"),
    *("w-7..0", "w-9..1", "w-5..0 a0", "w-4..2 after", "w-3..1 last2", "w-2..2 last3 a0"),
)
_WEIGHTS = 4_000_000
_EPOCHS = 12
_UNTAGGED_SHARE = 0.2
_TUNING_WORDS = 5000
# With no tag, a form is read as the first of these that it can be.
_LIKELIEST_FIRST = ("N", "A", "R", "", NAME, PRESENT, "V", PAST)


def train(data: Path, out: Path) -> None:
    entries = collect_stress(data)[0]
    model = fit(entries)
    used = dictionaries.used_forms(data)
    model.exceptions = find_exceptions(model, [entry for entry in entries if entry.word in used])
    save(model, out)


def evaluate(data: Path, *, quick: bool = False) -> list[Figure]:
    """`quick` leaves out the figure with lemmas held out, which trains a second model."""
    test = dictionaries.read_stressed(data, "stress-racai-test")
    figures = [*score_word_list(shipped_stress(), test), *score_running_text(data)]
    if quick:
        return figures
    entries, test = split_by_lemma(*collect_stress(data), test)
    return figures + score_placed("stress with lemmas held out", place_all(fit(entries), test), test)


def save(model: StressModel, out: Path) -> None:
    assert model.ngrams is not None
    arrays, settings = model.labeller.parts()
    settings |= {"back_off": model.ngrams.back_off, "threshold": model.ngrams.threshold}
    settings |= {"weight": model.weight, "margin": model.margin}
    arrays["ngrams"] = model.ngrams.costs
    tries = {"ngrams": model.ngrams.trie, "exceptions": model.exceptions}
    save_model(out / "stress", FORMAT, arrays=arrays, tries=tries, settings=settings)


def fit(entries: Sequence[Stressed], *, size: int = _WEIGHTS) -> StressModel:
    """Train both models, and tune the back-off and the combination on words that neither has seen."""
    chance = random.Random(0)
    words = sorted({entry.word for entry in entries})
    apart = set(chance.sample(words, min(_TUNING_WORDS, len(words) // 10)))
    tuning = [entry for entry in entries if entry.word in apart]
    entries = [entry for entry in entries if entry.word not in apart]

    entries = _partly_untagged(entries, chance)
    samples = [sample_of(word, kind) for word, kind, _ in entries]
    answers = [
        [BEFORE if at < stress else AFTER if at > stress else STRESSED for at in vowel_places(word)]
        for word, _, stress in entries
    ]
    labeller = train_labeller(samples, answers, _TEMPLATES, size=size, epochs=_EPOCHS, batch=128, revisit=0.3)
    marks = sorted({(word, stress) for word, _, stress in entries})
    model = StressModel(labeller, train_ngrams(marks, [(word, stress) for word, _, stress in tuning]), 0, 0)
    _tune_combination(model, tuning)
    return model


def find_exceptions(model: StressModel, entries: Sequence[Stressed]) -> marisa_trie.RecordTrie:
    """The words that `model` gets wrong though the sources agree, under each tag that they may get."""
    readings: dict[str, dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
    for word, kind, stress in entries:
        readings[word][kind].add(stress)
    wanted = []
    for word, by_kind in readings.items():
        likeliest = min(by_kind, key=_LIKELIEST_FIRST.index)
        # Taggers confuse nouns with adjectives, and a word that starts a sentence with a name.
        borrowers = ("", NAME, "N", "A") if likeliest in ("N", "A", "") else ("", NAME)
        answers = dict.fromkeys(borrowers, by_kind[likeliest]) | by_kind
        wanted += [Stressed(word, kind, min(places)) for kind, places in answers.items() if len(places) == 1]
    wrong = [entry for entry, at in zip(wanted, place_all(model, wanted), strict=True) if at != entry.stress]
    return marisa_trie.RecordTrie(
        EXCEPTION_RECORD, [(exception_key(word, kind), (at,)) for word, kind, at in wrong]
    )


def _partly_untagged(entries: Sequence[Stressed], chance: random.Random) -> list[Stressed]:
    """Some words lose their tag, so that the labeller can do without."""
    # A simple past or an infinitive is the default only of a form that is nothing else: "ciuli", not "dormi".
    ordinary = {entry.word for entry in entries if not _is_past(entry)}
    only_past = [e for e in entries if e.word not in ordinary and e.word.endswith("i")]
    return [
        *(
            e._replace(kind="") if not _is_past(e) and chance.random() < _UNTAGGED_SHARE else e
            for e in entries
        ),
        *(entry._replace(kind="") for entry in only_past),
    ]


def _is_past(entry: Stressed) -> bool:
    return entry.kind == PAST or (entry.kind == "V" and entry.word.endswith("ii"))


def _tune_combination(model: StressModel, entries: Sequence[Stressed]) -> None:
    rankings = model.rank([(word, kind) for word, kind, _ in entries])

    def right(setting: tuple[float, float]) -> int:
        model.margin, model.weight = setting
        return sum(
            model.choose(e.word, ranked) == e.stress for e, ranked in zip(entries, rankings, strict=True)
        )

    model.margin, model.weight = max(product((1.0, 2.0), (0.0, 0.05, 0.1, 0.2, 0.3, 0.5)), key=right)
