"""The sounds of ambiguous letters; the evaluation scores whole words through stress, syllables and phones."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from crainic._core.storage import save_model
from crainic._languages.ro.phones import VOWELS
from crainic._languages.ro.pronunciation.ambiguous_letters import FORMAT, sample_of
from crainic._languages.ro.pronunciation.letter_rules import Sounds, nuclei_by_rule, sounds_by_rule
from crainic._languages.ro.pronunciation.lexicon import common_words, parse_entry
from crainic.training._common.figures import Figure, share
from crainic.training._common.mira import train_labeller
from crainic.training._ro.pronunciation import dictionaries
from crainic.training._ro.pronunciation.batches import predict_all
from crainic.training._ro.pronunciation.held_out_words import Transcriptions, held_out

# Track x is the sound that the rules give.
_TEMPLATES = ("w0 x0", "w0 x-1..1", "w-1..1", "w-2..0", "w0..2", "w-2..2", "w-3..1", "w-1..3", "w-2..4")
_WEIGHTS = 60_000
# Ways of writing the same sound, on which the dictionaries disagree even with themselves.
_NOTATION = (
    *(("\u0361", ""), ("\u035c", ""), ("g", "ɡ"), ("ŋ", "n"), ("ɾ", "r"), ("iː", "ij"), ("iʲ", "ij")),
    *(("[ei]\u032f", "j"), ("[ou]\u032f", "w"), (f"(?<=tʃ|dʒ)j(?=[{''.join(VOWELS)}])", "")),
)


def train(data: Path, out: Path) -> None:
    words = {word: dictionaries.align(word, phones) for word, phones, _ in dictionaries.read_wiktionary(data)}
    # Wiktionary has few words in ex-, and the lexicon has the commonest.
    words |= {word: parse_entry(entry).sounds for word, entry in common_words().items()}
    samples, answers = [], []
    for word, sounds in words.items():
        if word in held_out(data).words:
            continue
        if sounds and (sample := sample_of(word, sounds_by_rule(word, dictionaries.nuclei_of(sounds)))):
            samples.append(sample)
            answers.append([" ".join(sounds[at]) for at in sample.places or ()])
    labeller = train_labeller(
        samples, answers, _TEMPLATES, size=_WEIGHTS, chained=False, by_letter=True, batch=8
    )
    arrays, settings = labeller.parts()
    save_model(out / "phones", FORMAT, arrays=arrays, settings=settings)


def evaluate(data: Path) -> list[Figure]:
    tests = held_out(data)
    return [
        *_score("phones of unseen words, Romanian Wiktionary", tests.wiktionary, "published: 96.29"),
        *_score("phones of rare unseen words, WikiPron", tests.rare, "eSpeak NG: 73"),
        *_score("phones of unseen words, RACAI", tests.racai, "a list with errors"),
    ]


def _score(name: str, dictionary: Transcriptions, note: str) -> Iterator[Figure]:
    words = list(dictionary)
    predicted = [reading.sounds for reading in predict_all(words)]
    ruled = [sounds_by_rule(word, nuclei_by_rule(word)) for word in words]

    def right(guesses: list[Sounds]) -> Iterator[bool]:
        for word, sounds in zip(words, guesses, strict=True):
            yield plain(chain.from_iterable(sounds)) in map(plain, dictionary[word])

    yield share(name, right(predicted), note)
    yield share(f"{name}, rules alone", right(ruled))


def plain(phones: Iterable[str]) -> str:
    """A transcription without the differences of mere notation."""
    text = "".join(phones)
    for pattern, replacement in _NOTATION:
        text = re.sub(pattern, replacement, text)
    return text
