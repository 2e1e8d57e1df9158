"""The one sequence labeller: a linear model over hashed features, decoded by Viterbi.

`crainic.training._mira` trains it. A feature template joins parts with spaces, as in `"w-1..1 a0"`:

    w0, w-2..1    the word's letters at these offsets from the labelled one
    x0, y-1..1    the same for the sample's first and second track
    first2        the word's first two letters
    last3         its last three
    before        the number of letters before the labelled one
    after         the number after it
    a0            the sample's first attribute

A whole sentence is labelled in one call, because numpy's cost is in calls, not in letters.
"""

import zlib
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from crainic._core.patterns import lazy
from crainic._core.storage import Model
from crainic._kernels import compiled

Scores = NDArray[np.float32]
Indexes = NDArray[np.intp]

FORBIDDEN = -1e4
"""A finite penalty, so that even a word unlike any in training gets labels."""
_PART = lazy(r"([wxy])(-?\d+)(?:\.\.(-?\d+))?|(first|last|a)(\d+)|before|after")
_FARTHEST = 15
_HASH_BITS = 30


class Sample(NamedTuple):
    """A word to label. A named tuple, since training makes a million of them."""

    letters: str
    attributes: tuple[str, ...] = ()
    """Facts about the whole word, such as its tag."""
    tracks: tuple[str, ...] = ()
    """Facts about each letter: up to two strings as long as `letters`."""
    places: Sequence[int] | None = None
    """The letters that get a label, in order; all of them if None. One place makes a plain classifier."""


class Encoded(NamedTuple):
    """Samples as numbers, with one row for each labelled letter."""

    symbols: NDArray[np.uint16]
    """What the templates can see from that letter."""
    lengths: Indexes
    """The number of rows of each sample."""


class Features:
    """Turns samples into places in a table of weights."""

    def __init__(self, templates: Sequence[str], size: int) -> None:
        self.templates, self.size = list(templates), size
        parsed = [[column for part in each.split() for column in _columns(part)] for each in templates]
        # The labelled letter is always column 0; the constant column tells templates apart.
        columns = list(dict.fromkeys([("w", 0), ("constant", 0), *(c for each in parsed for c in each)]))
        self._multipliers = np.zeros((len(columns), len(templates)))
        for index, (template, used) in enumerate(zip(templates, parsed, strict=True)):
            for column in [("constant", 0), *used]:
                self._multipliers[columns.index(column), index] = _multiplier(f"{template} {column}")
        self.by_template = self._multipliers.T.astype(np.int64, order="C")
        self._offsets = np.array([offset for _, offset in columns])
        self._gap = "\0" * (int(np.abs(self._offsets).max()) + 1)
        self._anchors = np.array([_ANCHORS[kind] for kind, _ in columns])
        self._sheets = np.array([_SHEETS.get(kind, 0) for kind, _ in columns])
        self._tracks = max((" xy".find(kind) for kind, _ in columns if kind in ("x", "y")), default=0)

    def encode(self, samples: Sequence[Sample]) -> Encoded:
        # Words lie end to end in one string, with gaps between them; tracks and attributes follow alike.
        gap = self._gap
        sheets = [gap.join([sample.letters for sample in samples])]
        sheets += [gap.join([sample.tracks[n] for sample in samples]) for n in range(self._tracks)]
        head = gap + (gap + gap).join(sheets) + gap
        attributes = "".join([_symbol(value) for sample in samples for value in sample.attributes])
        codes = np.frombuffer((_COUNTS + head + attributes).encode("utf-32-le"), np.uint32)

        rows: list[int] = []
        lengths = []
        start, facts = len(_COUNTS) + len(gap), len(_COUNTS) + len(head)
        for sample in samples:
            size = len(sample.letters)
            places = range(size) if sample.places is None else sample.places
            for place in places:
                rows += (start + place, start, start + size, facts, place, size - 1 - place, 0)
            lengths.append(len(places))
            start += size + len(gap)
            facts += len(sample.attributes)
        anchors = np.array(rows, np.intp).reshape(-1, 7)
        np.minimum(anchors[:, 4:6], _FARTHEST, out=anchors[:, 4:6])
        shifts = self._offsets + self._sheets * (len(sheets[0]) + 2 * len(gap))
        symbols = codes.take(anchors.take(self._anchors, axis=1) + shifts).astype(np.uint16)
        return Encoded(symbols, np.array(lengths, np.intp))

    def hash(self, symbols: NDArray[np.uint16]) -> Indexes:
        """For each row and template, where the weights of its labels start."""
        # Multiply-shift hashing. The sums are whole numbers below 2**53, so floats hold them exactly.
        sums = (symbols @ self._multipliers).astype(np.int64)
        sums &= (1 << _HASH_BITS) - 1
        sums *= self.size
        sums >>= _HASH_BITS
        return sums


_COUNTS = "".join(map(chr, range(1, _FARTHEST + 2)))
_ANCHORS = {"w": 0, "x": 0, "y": 0, "first": 1, "last": 2, "a": 3, "before": 4, "after": 5, "constant": 6}
_SHEETS = {"x": 1, "y": 2}


def _columns(part: str) -> list[tuple[str, int]]:
    match = _PART.fullmatch(part)
    if not match:
        raise ValueError(f"{part!r} is no part of a feature template")
    track, low, high, kind, number = match.groups()
    if track:
        return [(track, offset) for offset in range(int(low), int(high or low) + 1)]
    if kind == "a":
        return [(kind, int(number))]
    if kind:
        return [(kind, n if kind == "first" else -1 - n) for n in range(int(number))]
    return [(part, 0)]


def _multiplier(name: str) -> int:
    # A CRC is linear in its input; squaring it makes the multipliers of similar names unrelated.
    return (zlib.crc32(name.encode()) ** 2 >> 17) % (1 << _HASH_BITS) | 1


def _symbol(attribute: str) -> str:
    return chr(zlib.crc32(attribute.encode()) % 0xD800)


def best_paths(scores: Scores, lengths: Indexes, transitions: Scores | None) -> Indexes:
    """The best label for each row. The last row and column of `transitions` stand for the word's edge."""
    if transitions is None or not len(scores):
        return scores.argmax(axis=1)
    if compiled:
        scores, transitions = (np.ascontiguousarray(each, np.float32) for each in (scores, transitions))
        return compiled.best_paths(scores, lengths, transitions)
    return plain_best_paths(scores, lengths, transitions)


def plain_best_paths(scores: Scores, lengths: Indexes, transitions: Scores) -> Indexes:
    count, edge, longest = len(lengths), scores.shape[1], int(lengths.max())
    inside = np.arange(longest + 1) < lengths[:, None]
    # Shorter words are padded with the edge, which only they may take.
    grid = np.full((count, longest + 1, edge + 1), -np.inf, np.float32)
    grid[inside, :edge] = scores
    grid[~inside, edge] = 0
    # Words go on the last axis, so that numpy takes each maximum over whole rows at once.
    best = np.ascontiguousarray(grid.transpose(1, 2, 0))
    steps = transitions[:, :, None]
    best[0] += steps[edge]
    for place in range(longest):
        best[place + 1] += np.maximum.reduce(best[place][:, None] + steps)
    paths = np.full((longest + 1, count), edge)
    for place in range(longest - 1, -1, -1):
        (best[place] + transitions.take(paths[place + 1], axis=1)).argmax(axis=0, out=paths[place])
    return paths.T[inside]


class Labeller:
    """Gives each letter of a word one of a fixed set of labels."""

    def __init__(self, arrays: Mapping[str, NDArray[Any]], settings: Mapping[str, Any]) -> None:
        self._arrays, self._settings = arrays, settings
        self.labels: list[str] = settings["labels"]
        self._weights = sliding_window_view(arrays["weights"], len(self.labels))
        self.features = Features(settings["templates"], len(self._weights))
        self._scale = np.full(len(settings["templates"]), settings["scale"], np.float32)
        self.transitions = arrays["transitions"] if settings["chained"] else None
        self._penalties = arrays["penalties"]

    @classmethod
    def load(cls, model: Model, name: str = "labeller") -> "Labeller":
        arrays = {key: model.array(f"{name}-{key}") for key in ("weights", "transitions", "penalties")}
        return cls(arrays, model.settings[name])

    def parts(self, name: str = "labeller") -> tuple[dict[str, NDArray[Any]], dict[str, Any]]:
        """The `arrays` and `settings` to give to `save_model`."""
        return {f"{name}-{key}": array for key, array in self._arrays.items()}, {name: dict(self._settings)}

    def score(self, encoded: Encoded) -> Scores:
        """How well each label fits each row. Training aims at a margin of 1 for the right one."""
        if not compiled:
            return self.plain_score(encoded)
        multipliers, weights, scale = (
            self.features.by_template,
            self._arrays["weights"],
            self._settings["scale"],
        )
        return compiled.label_scores(encoded.symbols, multipliers, weights, scale, self._penalties)

    def plain_score(self, encoded: Encoded) -> Scores:
        weights = self._weights[self.features.hash(encoded.symbols)]
        scores = self._scale @ weights.astype(np.float32)
        return scores + self._penalties.take(encoded.symbols[:, 0], axis=0, mode="clip")

    def label(self, samples: Sequence[Sample], bias: Scores | None = None) -> list[list[str]]:
        """The labels of each sample. `bias` is added to the scores: a row a place, a column a label."""
        if not samples:
            return []
        encoded = self.features.encode(samples)
        scores = self.score(encoded)
        path = best_paths(scores if bias is None else scores + bias, encoded.lengths, self.transitions)
        labels = [self.labels[index] for index in path.tolist()]
        ends = encoded.lengths.cumsum().tolist()
        return [labels[start:end] for start, end in zip([0, *ends], ends, strict=False)]
