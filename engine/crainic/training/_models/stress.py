"""The stress of words that the lexicon lacks: a tag-aware labeller and the patent's n-grams."""

import random
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from crainic._storage import save_model
from crainic.lexical._letters import vowel_places
from crainic.lexical._stress import AFTER, BEFORE, FORMAT, PAST, STRESSED, StressModel, sample_of
from crainic.training._lexical import sources
from crainic.training._lexical.ngrams import train_ngrams
from crainic.training._lexical.paradigms import Stressed
from crainic.training._lexical.stress_data import collect_stress
from crainic.training._mira import train_labeller

# Track x is the shape in consonants and vowels, and y the number of vowel groups to come.
_TEMPLATES = (
    *("w0 y0 a1", "w-1..1 y0", "w0..2 y0", "w0..3", "w0..4", "w0..5", "w0..7", "w0..9", "w-1..2", "w-1..4"),
    *("w-2..1", "w-2..3", "w-2..6", "w-3..0", "w-3..2", "w-4..1", "w-4..4", "w-5..2", "w-6..1", "w-8..2"),
    *("w0..2 a1", "w0..4 a0", "w-1..6 a0", "w-2..2 a0", "w-3..3 a1", "w-6..3 a0", "x-2..6 a0", "w-8..8"),
    *("y0 last1 a1", "after last2 a1", "after last3 a0", "after last4", "after last5", "after last6 a0"),
    *("before first4 y0", "w0..1 y0 last2"),
)
_WEIGHTS = 3_000_000
_EPOCHS = 6
_UNTAGGED_SHARE = 0.2
_TUNING_WORDS = 8000


def train(data: Path, out: Path) -> None:
    tested = {entry.word for entry in sources.read_stressed(data, "stress-racai-test")}
    model = fit([entry for entry in collect_stress(data)[0] if entry.word not in tested])
    save(model, out)


def save(model: StressModel, out: Path) -> None:
    assert model.ngrams is not None
    arrays, settings = model.labeller.parts()
    settings |= {"back_off": model.ngrams.back_off, "threshold": model.ngrams.threshold}
    settings |= {"weight": model.weight, "margin": model.margin}
    arrays["ngrams"] = model.ngrams.costs
    save_model(out / "stress", FORMAT, arrays=arrays, tries={"ngrams": model.ngrams.trie}, settings=settings)


def fit(entries: Sequence[Stressed], *, size: int = _WEIGHTS) -> StressModel:
    """Train both models, and tune the back-off and the combination on words that neither has seen."""
    chance = random.Random(0)
    words = sorted({entry.word for entry in entries})
    apart = set(chance.sample(words, min(_TUNING_WORDS, len(words) // 10)))
    tuning = [entry for entry in entries if entry.word in apart]
    entries = [entry for entry in entries if entry.word not in apart]

    # Some words lose their tag, so that the labeller can do without. A simple past is never the default.
    kinds = ["" if e.kind != PAST and chance.random() < _UNTAGGED_SHARE else e.kind for e in entries]
    samples = [sample_of(entry.word, kind) for entry, kind in zip(entries, kinds, strict=True)]
    answers = [
        [BEFORE if at < stress else AFTER if at > stress else STRESSED for at in vowel_places(word)]
        for word, _, stress in entries
    ]
    labeller = train_labeller(samples, answers, _TEMPLATES, size=size, epochs=_EPOCHS, batch=128)
    marks = sorted({(word, stress) for word, _, stress in entries})
    model = StressModel(labeller, train_ngrams(marks, [(word, stress) for word, _, stress in tuning]), 0, 0)
    _tune_combination(model, tuning)
    return model


def _tune_combination(model: StressModel, entries: Sequence[Stressed]) -> None:
    rankings = model.rank([(word, kind) for word, kind, _ in entries])

    def right(setting: tuple[float, float]) -> int:
        model.margin, model.weight = setting
        return sum(
            model.choose(e.word, ranked) == e.stress for e, ranked in zip(entries, rankings, strict=True)
        )

    model.margin, model.weight = max(product((1.0, 2.0), (0.0, 0.05, 0.1, 0.2, 0.3, 0.5)), key=right)
