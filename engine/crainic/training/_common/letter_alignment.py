"""Which letter of an English word makes which of its phones, learned by expectation maximization."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_ROUNDS = 5
_LETTERS = 128
_SAMPLE = 150
_PAIR_HANDICAP = 0.05


def align(entries: Sequence[tuple[str, Sequence[str]]]) -> list[list[int]]:
    """For each ASCII word, how many of its phones each letter takes: 0, 1 or 2. It needs letters enough."""
    ids = {phone: at for at, phone in enumerate(sorted({p for _, phones in entries for p in phones}), 1)}
    base = len(ids) + 1
    shapes = defaultdict(list)
    for at, (word, phones) in enumerate(entries):
        shapes[len(word), len(phones)].append(at)
    groups = []
    for members in shapes.values():
        letters = np.array([list(entries[at][0].encode()) for at in members])
        singles = np.array([[ids[phone] for phone in entries[at][1]] for at in members])
        # What a letter makes if it takes 0, 1 or 2 phones, by the place of the first.
        chunks = (
            np.zeros((len(members), singles.shape[1] + 1), int),
            singles,
            singles[:, :-1] * base + singles[:, 1:],
        )
        groups.append([letters[:, :, None] * base**2 + chunk[:, None] for chunk in chunks])

    chances = np.tile(np.where(np.arange(base**2) < base, 1, _PAIR_HANDICAP), _LETTERS)
    for _ in range(_ROUNDS):
        counts = np.full(len(chances), 1e-6)
        for events in groups:
            share = max(len(events[0]) // _SAMPLE, 1)
            _count([kind[::share] for kind in events], chances, counts, share)
        table = counts.reshape(_LETTERS, -1)
        chances = (table / table.sum(axis=1, keepdims=True)).ravel()

    takes: list[list[int]] = [[] for _ in entries]
    for members, events in zip(shapes.values(), groups, strict=True):
        for at, path in zip(members, _best_paths(events, chances).tolist(), strict=True):
            takes[at] = path
    return takes


def _count(events: Sequence[NDArray[Any]], chances: NDArray[Any], counts: NDArray[Any], weight: int) -> None:
    """Add the expected number of each event, by the forward-backward algorithm."""
    words, letters, width = events[0].shape
    steps = [chances[kind] for kind in events]
    forward, backward = np.zeros((2, words, letters + 1, width))
    forward[:, 0, 0] = backward[:, -1, -1] = 1
    for at in range(letters):
        back = letters - 1 - at
        for take, step in enumerate(steps):
            forward[:, at + 1, take:] += forward[:, at, : width - take] * step[:, at]
            backward[:, back, : width - take] += backward[:, back + 1, take:] * step[:, back]
    for take, step in enumerate(steps):
        expected = forward[:, :-1, : width - take] * step * backward[:, 1:, take:] / forward[:, -1:, -1:]
        np.add.at(counts, events[take].ravel(), weight * expected.ravel())


def _best_paths(events: Sequence[NDArray[Any]], chances: NDArray[Any]) -> NDArray[np.intp]:
    words, letters, width = events[0].shape
    best = np.zeros((words, width))
    best[:, 0] = 1
    choices = []
    for at in range(letters):
        options = np.zeros((len(events), words, width))
        for take, kind in enumerate(events):
            # Of two equal letters, the first takes the phone.
            options[take, :, take:] = best[:, : width - take] * chances[kind[:, at]] * (1 - 1e-6 * at * take)
        best = options.max(axis=0)
        choices.append(options.argmax(axis=0))
    paths, place = np.zeros((words, letters), np.intp), np.full(words, width - 1)
    for at in reversed(range(letters)):
        paths[:, at] = choices[at][np.arange(words), place]
        place -= paths[:, at]
    return paths
