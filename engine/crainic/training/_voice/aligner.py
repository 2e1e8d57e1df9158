"""Forced alignment by three-state monophone HMMs, trained from a flat start on the recordings themselves."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from crainic._core.phones import PhoneSet
from crainic.training._voice.transcript import Transcript

STATES_PER_PHONE = 3
_DIAGONAL_ROUNDS, _FULL_ROUNDS = 8, 4
_TRAINING_FRAMES = 250_000
_PRIOR_FRAMES = 60
_PAUSE_COST = 40.0
_BATCH_CELLS = 6_000_000
_IMPOSSIBLE = -1e9

Floats = NDArray[np.float32]
Path = NDArray[np.intp]
"""For each frame, its place in the clip's chain of states."""


@dataclass(frozen=True, slots=True)
class Chain:
    """A clip's frames, and the states that they pass through. A silent state may be skipped.

    Every chain opens with the silent state, whose number is the highest.
    """

    mfcc: Floats
    states: NDArray[np.intp]

    @classmethod
    def of(cls, mfcc: Floats, transcript: Transcript, phone_set: PhoneSet) -> "Chain":
        silent = phone_set.silence * STATES_PER_PHONE
        states = [silent]
        for word in transcript:
            phones = [phone_set.numbers[phone] for phones, _ in word.syllables for phone in phones]
            states += [phone * STATES_PER_PHONE + n for phone in phones for n in range(STATES_PER_PHONE)]
            states.append(silent)
        return cls(mfcc, np.array(states))

    def features(self) -> Floats:
        slopes = _slopes(self.mfcc)
        return np.hstack([self.mfcc, slopes, _slopes(slopes)[:, :8]])


@dataclass(frozen=True, slots=True)
class Alignment:
    path: Path
    doubts: Floats
    """For each frame, the log likelihood that its phone lacks to be the likeliest one."""


class _Gaussians:
    """A state with few frames leans on the spread of all states."""

    def __init__(self, features: Floats, states: NDArray[np.intp], count: int, *, full: bool) -> None:
        self._centre = features.mean(axis=0)
        features = features - self._centre
        groups = [features[states == state] for state in range(count)]
        means = np.array([group.sum(axis=0) / max(len(group), 1) for group in groups])
        scatters = np.array([(group - m).T @ (group - m) for group, m in zip(groups, means, strict=True)])
        counts = np.array([len(group) for group in groups])[:, None, None]
        pooled = scatters.sum(axis=0) / len(features) + 1e-4 * np.eye(means.shape[1])
        spreads = (scatters + _PRIOR_FRAMES * pooled) / (counts + _PRIOR_FRAMES) + 0.02 * pooled
        self._pairs = np.triu_indices(means.shape[1]) if full else np.diag_indices(means.shape[1])
        precisions = np.linalg.inv(spreads if full else spreads * np.eye(means.shape[1]))
        # A log density is linear in the features and their products, so all states take one matrix product.
        left, right = self._pairs
        self._quadratic = (precisions[:, left, right] * np.where(left == right, -0.5, -1)).astype(np.float32)
        self._linear = np.einsum("sij,sj->si", precisions, means).astype(np.float32)
        constant = np.linalg.slogdet(precisions)[1] - (self._linear * means).sum(axis=1)
        self._constant = (constant / 2).astype(np.float32)[:, None]

    def scores(self, features: Floats) -> Floats:
        columns = np.ascontiguousarray((features - self._centre).T)
        products = columns[self._pairs[0]] * columns[self._pairs[1]]
        return (self._quadratic @ products + self._linear @ columns + self._constant).T


def align(chains: Sequence[Chain]) -> list[Alignment]:
    """Each clip must have at least as many frames as states."""
    every = -(-sum(len(chain.mfcc) for chain in chains) // _TRAINING_FRAMES)
    sample = chains[::every]
    features = np.vstack([chain.features() for chain in sample])
    paths = [_even_path(chain) for chain in sample]
    for round_ in range(_DIAGONAL_ROUNDS + _FULL_ROUNDS):
        states = np.concatenate([chain.states[path] for chain, path in zip(sample, paths, strict=True)])
        model = _Gaussians(features, states, chains[0].states[0] + 1, full=round_ >= _DIAGONAL_ROUNDS)
        last = round_ == _DIAGONAL_ROUNDS + _FULL_ROUNDS - 1
        alignments = _align_all(chains if last else sample, model)
        paths = [alignment.path for alignment in alignments]
    return alignments


def _slopes(values: Floats) -> Floats:
    padded = np.pad(values, ((2, 2), (0, 0)), mode="edge")
    return (2 * (padded[4:] - padded[:-4]) + padded[3:-1] - padded[1:-3]) / 10


def _even_path(chain: Chain) -> Path:
    """The quiet frames are silence, and the phones share the rest evenly."""
    energy = chain.mfcc[:, 0]
    loud = energy > energy.min() + 0.2 * np.ptp(energy) - 1e-6
    spoken = np.flatnonzero(chain.states != chain.states[0])
    return np.where(loud, spoken[(np.cumsum(loud) - 1) * len(spoken) // loud.sum()], 0)


def _align_all(chains: Sequence[Chain], model: _Gaussians) -> list[Alignment]:
    found: dict[int, Alignment] = {}
    for batch in _batches(chains):
        scores = [model.scores(chains[at].features()) for at in batch]
        paths = _best_paths([chains[at].states for at in batch], scores)
        for at, score, path in zip(batch, scores, paths, strict=True):
            by_phone = np.maximum.reduceat(score, np.arange(0, score.shape[1], STATES_PER_PHONE), axis=1)
            own = by_phone[np.arange(len(path)), chains[at].states[path] // STATES_PER_PHONE]
            found[at] = Alignment(path, by_phone.max(axis=1) - own)
    return [found[at] for at in range(len(chains))]


def _batches(chains: Sequence[Chain]) -> Iterator[list[int]]:
    """Clips of like length, which then share each step of the search."""
    batch: list[int] = []
    width = 0
    for at in sorted(range(len(chains)), key=lambda at: len(chains[at].mfcc)):
        batch.append(at)
        width += len(chains[at].states)
        if width * len(chains[at].mfcc) > _BATCH_CELLS:
            yield batch
            batch, width = [], 0
    if batch:
        yield batch


def _best_paths(chains: list[NDArray[np.intp]], scores: list[Floats]) -> Iterator[Path]:
    """Viterbi over all the chains at once, laid end to end."""
    bounds = np.cumsum([0, *map(len, chains)])
    silent = np.concatenate(chains) == chains[0][0]
    totals = np.zeros((max(map(len, scores)), bounds[-1]), np.float32)
    for first, chain, score in zip(bounds, chains, scores, strict=False):
        totals[: len(score), first : first + len(chain)] = (score - score.max(axis=1, keepdims=True))[
            :, chain
        ]
    advance = np.where(silent, -_PAUSE_COST, 0).astype(np.float32)
    skip = np.where(np.roll(silent, 1) & ~silent, 0, _IMPOSSIBLE).astype(np.float32)
    advance[bounds[:-1]] = skip[bounds[:-1] + 1] = _IMPOSSIBLE
    advance[bounds[1:] - 1] = 0
    totals[0, np.setdiff1d(np.arange(bounds[-1]), [bounds[:-1], bounds[:-1] + 1])] = _IMPOSSIBLE
    for before, now in pairwise(totals):
        best = before.copy()
        np.maximum(best[1:], before[:-1] + advance[1:], out=best[1:])
        np.maximum(best[2:], before[:-2] + skip[2:], out=best[2:])
        now += best

    lengths = np.array([len(score) for score in scores])
    places = bounds[1:] - 1
    places -= totals[lengths - 1, places - 1] > totals[lengths - 1, places]
    moves = np.stack([np.zeros_like(skip), advance, skip], axis=1)
    paths = np.empty((len(totals), len(chains)), np.intp)
    for frame in reversed(range(len(totals))):
        paths[frame] = places
        origins = totals[frame - 1][places[:, None] - (0, 1, 2)] + moves[places]
        places = places - origins.argmax(axis=1) * (frame < lengths)
    return (paths[:length, at] - bounds[at] for at, length in enumerate(lengths))
