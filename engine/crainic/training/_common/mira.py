"""Trains `crainic.lexical._labeller.Labeller` with the margin infused relaxed algorithm."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from crainic.lexical._labeller import FORBIDDEN, Features, Indexes, Labeller, Sample, Scores, best_paths

_CHUNK = 2000


def train_labeller(
    samples: Sequence[Sample],
    answers: Sequence[Sequence[str]],
    templates: Sequence[str],
    *,
    size: int,
    epochs: int = 5,
    chained: bool = True,
    by_letter: bool = False,
    batch: int = 64,
    largest_step: float = 0.02,
    revisit: float = 1.0,
) -> Labeller:
    """Learn to give `answers`, one label for each place of each sample.

    `size` is the number of weights, each a byte on disk. A `chained` labeller also scores pairs of
    neighbouring labels and forbids the pairs that it never saw; its cost grows with the square of the
    number of labels, so turn it off above about fifty. `by_letter` keeps each letter to the labels that
    it had in training. An epoch skips all but the share `revisit` of the samples that needed no update when
    last seen, which saves time where most are easy. The same input always gives the same model.
    """
    labels = sorted(set(chain.from_iterable(answers)))
    numbers = {label: number for number, label in enumerate(labels)}
    gold = np.array([numbers[label] for answer in answers for label in answer])
    features = Features(templates, size - len(labels) + 1)
    chunks = [features.encode(samples[start : start + _CHUNK]) for start in range(0, len(samples), _CHUNK)]
    symbols = np.concatenate([chunk.symbols for chunk in chunks])
    lengths = np.concatenate([chunk.lengths for chunk in chunks])
    if lengths.tolist() != [len(answer) for answer in answers]:
        raise ValueError("each answer needs one label for each place of its sample")

    penalties = _letter_penalties(symbols[:, 0], gold, len(labels), by_letter)
    learner = _Learner(size, _unseen_pairs(gold, lengths, len(labels)), chained, largest_step)
    settled = np.zeros(len(gold), bool)
    for rows in _batches(lengths, batch, epochs, settled, revisit):
        seen = symbols[rows.ravel()]
        allowed = penalties.take(seen[:, 0], axis=0, mode="clip")
        settled[rows[:, 0]] = learner.learn(features.hash(seen), allowed, gold[rows])

    weights, transitions = learner.averaged()
    scale = float(np.abs(weights).max()) / 127 or 1.0
    arrays: dict[str, NDArray[Any]] = {
        "weights": np.round(weights / scale).astype(np.int8),
        "transitions": transitions if chained else np.zeros(0, np.float32),
        "penalties": penalties,
    }
    return Labeller(
        arrays, {"labels": labels, "templates": list(templates), "scale": scale, "chained": chained}
    )


def label_all(labeller: Labeller, samples: Sequence[Sample]) -> list[list[str]]:
    """`Labeller.label` for more samples than fit in memory at once."""
    starts = range(0, len(samples), _CHUNK)
    return [labels for start in starts for labels in labeller.label(samples[start : start + _CHUNK])]


def _letter_penalties(letters: NDArray[np.uint16], gold: Indexes, count: int, by_letter: bool) -> Scores:
    """A row for each code point up to the last that was seen; a letter that was not may take any label."""
    if not by_letter:
        return np.zeros((1, count), np.float32)
    penalties = np.zeros((int(letters.max()) + 2, count), np.float32)
    penalties[np.unique(letters)] = FORBIDDEN
    penalties[letters, gold] = 0
    return penalties


def _unseen_pairs(gold: Indexes, lengths: Indexes, edge: int) -> Scores:
    path = np.insert(gold, np.r_[0, lengths.cumsum()], edge)
    penalties = np.full((edge + 1, edge + 1), FORBIDDEN, np.float32)
    penalties[path[:-1], path[1:]] = penalties[edge, edge] = 0
    return penalties


def _batches(
    lengths: Indexes, batch: int, epochs: int, settled: NDArray[np.bool_], revisit: float
) -> Iterator[Indexes]:
    """The rows of a few samples of one length at a time, in random order. `settled` goes by first row."""
    random, skipping = np.random.default_rng(0), np.random.default_rng(1)
    starts = lengths.cumsum() - lengths
    groups = {length: starts[lengths == length] for length in np.unique(lengths[lengths > 0]).tolist()}
    for _ in range(epochs):
        due = ~settled | (skipping.random(len(settled)) < revisit)
        parts = [
            (part, length)
            for length, whole in groups.items()
            if len(group := whole[due[whole]])
            for part in np.array_split(random.permutation(group), -(-len(group) // batch))
        ]
        for index in random.permutation(len(parts)).tolist():
            part, length = parts[index]
            yield part[:, None] + np.arange(length)


class _Learner:
    """Weights and their running average. The weights of label pairs follow those of the features."""

    def __init__(self, size: int, unseen_pairs: Scores, chained: bool, largest_step: float) -> None:
        self._size, self._unseen_pairs = size, unseen_pairs
        self._chained, self._largest_step = chained, largest_step
        self._edge = len(unseen_pairs) - 1
        self._weights = np.zeros(size + unseen_pairs.size, np.float32)
        self._by_label = sliding_window_view(self._weights, self._edge)
        # Each update times its step number: the average follows from it without a pass over all weights.
        self._dated = np.zeros(len(self._weights))
        self._steps = 0

    def learn(self, hashes: Indexes, penalties: Scores, gold: Indexes) -> NDArray[np.bool_]:
        """Make the smallest change that puts each sample's answer ahead of its best rival by its errors.

        Returns which samples needed none.
        """
        self._steps += 1
        count, length = gold.shape
        rows, width = np.arange(gold.size), hashes.shape[1]
        scores = np.ones(width, np.float32) @ self._by_label[hashes] + penalties + 1
        scores[rows, gold.ravel()] -= 1
        transitions = self._transitions(self._weights) if self._chained else None
        rival = best_paths(scores, np.full(count, length), transitions).reshape(gold.shape)
        wrong = rival != gold
        settled: NDArray[np.bool_] = ~wrong.any(axis=1)
        if settled.all():
            return settled
        shortfall = (scores[rows, rival.ravel()] - scores[rows, gold.ravel()]).reshape(gold.shape).sum(axis=1)
        if self._chained:
            gold_pairs, rival_pairs = self._pairs(gold), self._pairs(rival)
            shortfall += (self._weights[rival_pairs] - self._weights[gold_pairs]).sum(axis=1)
        squared_norm = 2 * width * np.maximum(wrong.sum(axis=1), 1)
        step = np.clip(shortfall / squared_norm, 0, self._largest_step).astype(np.float32)

        starts, amounts = hashes[wrong.ravel()], step[wrong.nonzero()[0]].repeat(width)
        self._move(starts + gold[wrong][:, None], starts + rival[wrong][:, None], amounts)
        if self._chained:
            differ = gold_pairs != rival_pairs
            self._move(gold_pairs[differ], rival_pairs[differ], step[differ.nonzero()[0]])
        return settled

    def averaged(self) -> tuple[Scores, Scores]:
        weights = (self._weights - self._dated / (self._steps + 1)).astype(np.float32)
        return weights[: self._size], self._transitions(weights)

    def _transitions(self, weights: Scores) -> Scores:
        return weights[self._size :].reshape(self._unseen_pairs.shape) + self._unseen_pairs

    def _pairs(self, paths: Indexes) -> Indexes:
        padded = np.full((len(paths), paths.shape[1] + 2), self._edge)
        padded[:, 1:-1] = paths
        return self._size + padded[:, :-1] * (self._edge + 1) + padded[:, 1:]

    def _move(self, up: Indexes, down: Indexes, amounts: Scores) -> None:
        places, changes = np.concatenate([up.ravel(), down.ravel()]), np.concatenate([amounts, -amounts])
        np.add.at(self._weights, places, changes)
        np.add.at(self._dated, places, changes.astype(np.float64) * self._steps)
