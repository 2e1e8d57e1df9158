"""Lengths, pitch and unit targets: the reader that all voices share. Its data folder is `corpora/`."""

import zlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from crainic._core.storage import save_model
from crainic.synthesis._acoustic.contexts import PHONE
from crainic.synthesis._acoustic.reader import (
    FORMAT,
    LOG_LENGTH,
    PITCHES,
    SPECTRA,
    Heard,
    Reader,
    shipped_reader,
)
from crainic.synthesis._catalogue import DEFAULT_VOICE, find_voice
from crainic.training._common.figures import Figure
from crainic.training._corpora import corpus_in
from crainic.training._voice.aligned import align_voice
from crainic.training._voice.corpora import Corpus
from crainic.training._voice.unit_index import heard_phrases

_HELD_OUT_EVERY = 25
_SCORED = {"log length": slice(LOG_LENGTH, LOG_LENGTH + 1), "pitch": PITCHES, "spectrum": SPECTRA}


def train(data: Path, out: Path, *, epochs: int = 16) -> None:
    from crainic.training._voice.reader_network import train_stack

    recordings = {corpus: _split(corpus)[0] for corpus in _corpora(data)}
    weights = train_stack(recordings, epochs)
    for corpus, phrases in recordings.items():
        if corpus.speaker == DEFAULT_VOICE:
            reader = Reader(weights, corpus.language)
            reader.learn(phrases)
            weights[f"head.{corpus.language}"] = reader.head
    arrays = {name: array.astype(np.float16) for name, array in weights.items()}
    checksums = {name: zlib.crc32(array.data) for name, array in arrays.items()}
    save_model(out / "delivery", FORMAT, arrays=arrays, settings={"checksums": checksums})


def evaluate(data: Path) -> list[Figure]:
    """On phrases that training left out, with a head that is fitted to the others."""
    figures = []
    for corpus in _corpora(data):
        taught, held_out = _split(corpus)
        reader = Reader(shipped_reader()[0], corpus.language)
        reader.learn(taught)
        real = np.concatenate([phrase.measures for phrase in held_out])
        ours = np.concatenate([reader.read(phrase.contexts, phrase.labels) for phrase in held_out])
        usual = _phone_means(taught, corpus)[
            np.concatenate([phrase.contexts[:, PHONE] for phrase in held_out])
        ]
        for name, columns in _SCORED.items():
            error, baseline = (
                float(np.sqrt(((guess - real)[:, columns] ** 2).mean())) for guess in (ours, usual)
            )
            title = f"{corpus.speaker}, {corpus.language}: RMS error of {name}"
            figures.append(Figure(title, error, "", f"each phone's mean: {baseline:.2f}"))
    return figures


def _corpora(data: Path) -> list[Corpus]:
    folders = [find_voice(None), *sorted(path.parent for path in data.glob("*/recordings"))]
    return list(map(corpus_in, folders))


def _split(corpus: Corpus) -> tuple[Sequence[Heard], Sequence[Heard]]:
    phrases = heard_phrases(align_voice(corpus.folder, corpus.phone_set, lambda _: None), corpus.phone_set)
    return [phrase for at, phrase in enumerate(phrases) if at % _HELD_OUT_EVERY], phrases[::_HELD_OUT_EVERY]


def _phone_means(phrases: Sequence[Heard], corpus: Corpus) -> np.ndarray:
    members = np.eye(corpus.phone_set.count)[
        np.concatenate([phrase.contexts[:, PHONE] for phrase in phrases])
    ]
    return (
        members.T @ np.concatenate([phrase.measures for phrase in phrases]) / members.sum(0).clip(1)[:, None]
    )
