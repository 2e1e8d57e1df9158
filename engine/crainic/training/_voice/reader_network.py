"""Training the stack of `synthesis/_acoustic/reader.py`, with a head for each corpus."""

import logging
from collections.abc import Sequence

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn

from crainic.synthesis._acoustic.contexts import PHONE
from crainic.synthesis._acoustic.labels import CATEGORY, ENDING, OPENING
from crainic.synthesis._acoustic.reader import (
    CHANGES,
    LOG_LENGTH,
    MEASURES,
    PITCHES,
    SPECTRA,
    TRAITS,
    Heard,
    traits_of,
)
from crainic.training._voice.corpora import Corpus
from crainic.training._voice.stack import Optimizer, Stack, as_arrays, normalized, with_gap

_WIDTH, _TAPS = 112, 7
_BATCH_PHRASES = 40
_RATE, _DECAY, _DROPOUT = 0.004, 0.1, 0.1
_UNTOLD = {CATEGORY: 0.2, ENDING: 0.05, OPENING: 0.05}
"""How often a label is hidden, since old voices and other languages lack some."""
_log = logging.getLogger(__name__)


class _Network(nn.Module):
    def __init__(self, phones: int, corpora: int) -> None:
        super().__init__()
        self.phones = nn.Parameter(torch.randn(phones, _WIDTH) * 0.7)
        self.traits = nn.Parameter(torch.randn(TRAITS, _WIDTH) * 0.1)
        self.stack = Stack(4, _WIDTH, 2 * _WIDTH, _TAPS, _DROPOUT)
        self.heads = nn.Parameter(torch.zeros(_WIDTH, corpora * MEASURES))

    def forward(self, phones: Tensor, traits: Tensor, corpora: Tensor, mask: Tensor) -> Tensor:
        told = torch.zeros(len(traits), TRAITS).scatter_(1, traits, 1.0)
        rows = normalized(self.stack(self.phones.index_select(0, phones) + told @ self.traits, mask))
        return (rows @ self.heads).view(len(rows), -1, MEASURES)[torch.arange(len(rows)), corpora]


def train_stack(recordings: dict[Corpus, Sequence[Heard]], epochs: int) -> dict[str, NDArray[np.float32]]:
    """The weights of a `Reader`, with heads of zeros."""
    torch.manual_seed(0)
    chance = np.random.default_rng(0)
    counts = {corpus.language: corpus.phone_set.count for corpus in recordings}
    firsts = dict(zip(counts, np.cumsum([0, *counts.values()]).tolist(), strict=False))
    examples = []
    for number, (corpus, phrases) in enumerate(recordings.items()):
        measures = np.concatenate([phrase.measures for phrase in phrases])
        centre, spread = measures.mean(axis=0), measures.std(axis=0)
        spread[SPECTRA] = spread[SPECTRA].mean()
        examples += [
            (number, firsts[corpus.language], phrase._replace(measures=(phrase.measures - centre) / spread))
            for phrase in phrases
        ]
    network = _Network(sum(counts.values()), len(recordings))
    optimizer, importance = Optimizer(network, _DECAY), _importance()
    batches = max(len(examples) // _BATCH_PHRASES, 1)
    for epoch in range(epochs):
        total = 0.0
        for step, chosen in enumerate(
            np.array_split(chance.permutation(len(examples)), batches), epoch * batches
        ):
            *inputs, mask, wanted = _batch([examples[at] for at in chosen], chance)
            # Past half a spread a miss counts only by its size, since some are the aligner's own.
            misses = nn.functional.smooth_l1_loss(network(*inputs, mask), wanted, reduction="none", beta=0.5)
            loss = ((misses * mask) @ importance).sum() / mask.sum()
            optimizer.step(loss, _RATE * min((step + 1) / 30, 1 - step / (epochs * batches)))
            total += loss.item()
        _log.info("epoch %d of %d: loss %.3f", epoch + 1, epochs, total / batches)
    weights = as_arrays(network)
    phones, _ = weights.pop("phones"), weights.pop("heads")
    for language, first in firsts.items():
        weights[f"phones.{language}"] = phones[first : first + counts[language]]
        weights[f"head.{language}"] = np.zeros((_WIDTH + 1, MEASURES), np.float32)
    return weights


def _importance() -> Tensor:
    importance = torch.full((MEASURES,), 0.2)
    importance[LOG_LENGTH], importance[PITCHES], importance[CHANGES], importance[SPECTRA] = 1.2, 0.5, 0.1, 0.1
    return importance


def _batch(examples: Sequence[tuple[int, int, Heard]], chance: np.random.Generator) -> list[Tensor]:
    rows = []
    for number, first_phone, (contexts, labels, measures) in examples:
        labels = labels.copy()
        labels[:, [column for column, share in _UNTOLD.items() if chance.random() < share]] = 0
        parts = (
            contexts[:, PHONE].astype(np.intp) + first_phone,
            traits_of(contexts, labels),
            np.full(len(contexts), number),
            np.ones((len(contexts), 1), np.float32),
            measures,
        )
        rows.append([with_gap(part, _TAPS // 2) for part in parts])
    return [torch.from_numpy(np.concatenate(column)) for column in zip(*rows, strict=True)]
