"""The syllables of words that the lexicon lacks: a labeller with onset, nucleus and coda tags."""

from pathlib import Path

from crainic._storage import save_model
from crainic.lexical._lexicon import common_words
from crainic.lexical._stress import shipped_stress
from crainic.lexical._syllables import FORMAT, sample_of
from crainic.training._lexical import sources, syllable_data
from crainic.training._mira import train_labeller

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
)
_WEIGHTS = 1_200_000


def train(data: Path, out: Path) -> None:
    words = syllable_data.read_sound_rosyllabidict(data)
    words |= syllable_data.read_syllables(data, "syllables-racai")
    words = {word: syllables for word, syllables in words.items() if not sources.held_out(word)}
    examples = list(syllable_data.with_stress(words, shipped_stress()))
    samples = [sample_of(word, stress) for word, stress, _ in examples]
    answers = [syllable_data.labels_of(word, division) for word, _, division in examples]
    labeller = train_labeller(samples, answers, _TEMPLATES, size=_WEIGHTS, epochs=4, by_letter=True)
    arrays, settings = labeller.parts()
    save_model(out / "syllables", FORMAT, arrays=arrays, settings=settings)
