"""The syllables of words that the lexicon lacks: a labeller with onset, nucleus and coda tags."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import Path

from crainic._core.storage import save_model
from crainic._languages.ro.pronunciation.plain_words import Request, predict
from crainic._languages.ro.pronunciation.stress import shipped_stress, stress_class
from crainic._languages.ro.pronunciation.syllables import FORMAT, divide_by_rule, sample_of
from crainic.training._common.data import read_rows
from crainic.training._common.figures import Figure, share
from crainic.training._common.mira import train_labeller
from crainic.training._ro.pronunciation import syllable_data
from crainic.training._ro.pronunciation.batches import in_chunks, predict_all
from crainic.training._ro.pronunciation.held_out_words import held_out

# Track x is the shape in consonants and vowels, with the stressed vowel marked.
_TEMPLATES = (
    *(
        "w0 x0",
        "w-1..0",
        "w0..1",
        "w-2..0",
        "w-3..0",
        "w-4..0",
        "w0..2",
        "w0..3",
        "w0..4",
        "w-1..1",
        "w-2..2",
    ),
    *("w-3..1", "w-4..2", "w-6..1", "w-1..3", "w0 x-2..2", "w-1..1 x-1..2", "w0..1 x-3..3", "w-2..1 x0..1"),
    *("before first3 w0", "before first5", "before w-1..2", "w-1..5", "w-5..0", "w-3..3"),
    *("a0 w-1..1", "a0 w-2..1", "a0 w-2..2", "a0 w-1..2", "a0 w-3..1", "a0 w-1..0 x-2..2"),
)
_WEIGHTS = 1_200_000


def train(data: Path, out: Path) -> None:
    divided = syllable_data.read_divided(data)
    transcribed = {
        word: row for word, row in syllable_data.read_transcribed(data).items() if word not in divided
    }
    samples, answers = [], []
    for source, words in (("", divided), ("rules", transcribed)):
        for word, stress, division in syllable_data.with_stress(words, shipped_stress()):
            samples.append(sample_of(word, stress, source))
            answers.append(syllable_data.labels_of(word, division))
    labeller = train_labeller(
        samples, answers, _TEMPLATES, size=_WEIGHTS, epochs=8, by_letter=True, largest_step=0.1
    )
    arrays, settings = labeller.parts()
    save_model(out / "syllables", FORMAT, arrays=arrays, settings=settings)


def evaluate(data: Path) -> list[Figure]:
    listed = held_out(data).syllables
    words = list(listed)

    def right(divisions: Iterable[list[int]]) -> list[bool]:
        return [
            syllable_data.cut(word, starts) == listed[word]
            for word, starts in zip(words, divisions, strict=True)
        ]

    name = "syllables of unseen words"
    # "călători" is a noun of three syllables and a verb of four: only a tag can tell, and the list has none.
    final = [len(word) - 1 if syllable_data.has_stressed_final_i(listed[word]) else None for word in words]
    return [
        share(name, right(reading.starts for reading in predict_all(words)), "published: 99.01"),
        _given_tags(data, f"{name}, given the tag", listed),
        share(
            f"{name}, told when a final -i is stressed",
            right(each.starts for each in predict_all(words, final)),
        ),
        share(f"{name}, rules alone", right(divide_by_rule(word).starts for word in words)),
    ]


def _given_tags(data: Path, name: str, listed: Mapping[str, list[str]]) -> Figure:
    """The words that RACAI's lexicon tags. One with several tags is right if any of them makes it so."""
    kinds_of = defaultdict(set)
    for msd, coarse in read_rows(data / "tagged/msd-to-ctag.tsv.xz"):
        kinds_of[coarse].add(stress_class(msd))
    kinds: dict[str, set[str]] = {word: set() for word in listed}
    for form, _, coarse in read_rows(data / "lexicon/lemmas-racai.tsv.xz"):
        if form in kinds:
            kinds[form] |= kinds_of[coarse]
    requests = [Request(word, kind) for word, own in kinds.items() for kind in own]
    readings = (reading for chunk in in_chunks(requests) for reading in predict(chunk))
    right = {
        word
        for (word, *_), reading in zip(requests, readings, strict=True)
        if syllable_data.cut(word, reading.starts) == listed[word]
    }
    return share(name, [word in right for word in listed if kinds[word]], "published: 99.01")
