"""The layers of the networks: the compiled ones where there are any, and their numpy twins."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import as_strided
from numpy.typing import NDArray

from crainic._kernels import compiled

Floats = NDArray[np.float32]
Numbers = Sequence[float] | NDArray[Any]
_FEW_ROWS = 9


class PlainDense:
    def __init__(self, weights: NDArray[Any], bias: NDArray[Any] | None = None) -> None:
        self._weights, self._bias = np.asarray(weights, np.float32), np.float32(0) if bias is None else bias

    def __call__(self, rows: Floats, rectified: bool = False) -> Floats:
        # BLAS repacks the weights for a product of matrices, which costs more than a few rows one by one.
        is_few = len(rows) <= _FEW_ROWS
        found = np.matmul(rows[:, None], self._weights)[:, 0] if is_few else rows.dot(self._weights)
        found += self._bias
        return np.maximum(found, 0, out=found) if rectified else found


class PlainBlocks:
    """ConvNeXt blocks over a sequence: each mixes neighbouring rows, then the numbers of a row."""

    def __init__(self, taps: Floats, up: Floats, bias: Floats, down: Floats) -> None:
        self._blocks = list(zip(taps, map(PlainDense, up, bias), map(PlainDense, down), strict=True))

    def __call__(self, rows: Floats, mask: Floats | None = None) -> Floats:
        """Beyond the ends there are zeros, as there are where the mask is 0."""
        gap = len(self._blocks[0][0]) // 2
        padded = np.zeros((len(rows) + 2 * gap, rows.shape[1]), np.float32)
        shifted = as_strided(padded, (2 * gap + 1, *rows.shape), (padded.strides[0], *padded.strides))
        inner = padded[gap : gap + len(rows)]
        inner[:] = rows
        for taps, up, down in self._blocks:
            if mask is not None:
                inner *= mask
            inner += down(up(_normalized(np.einsum("ktc,kc->tc", shifted, taps)), rectified=True))
        return _normalized(inner)


def _normalized(rows: Floats) -> Floats:
    return rows * (np.einsum("tc,tc->t", rows, rows) / rows.shape[1] + 1e-6)[:, None] ** -0.5


def plain_lstm(inputs: Floats, recurrent: PlainDense) -> Floats:
    """The state after each row of `inputs`, which is that step's own part of the gates.

    The gates are input, forget, output and candidate. The first three are halved, so that one tanh serves
    all: sigmoid(x) = (1 + tanh(x / 2)) / 2.
    """
    states = np.zeros((len(inputs) + 1, 1, inputs.shape[1] // 4), np.float32)
    cell = states[0, 0].copy()
    for step, given in enumerate(inputs):
        gates = np.tanh(recurrent(states[step]) + given).reshape(4, -1)
        admit, keep, emit = 0.5 * gates[:3] + 0.5
        cell = keep * cell + admit * gates[3]
        states[step + 1] = emit * np.tanh(cell)
    return states[1:, 0]


def plain_sum_runs(
    table: NDArray[Any], rows: Numbers, edges: Numbers, weights: Numbers | None = None
) -> Floats:
    """The weighted sums of a table's rows, one for those of `rows` between each two edges."""
    places, bounds = np.arange(len(rows)), np.array(edges)[:, None]
    members = ((bounds[:-1] <= places) & (places < bounds[1:])).astype(np.float32)
    if weights is not None:
        members *= np.array(weights, np.float32)
    return members.dot(table.take(np.array(rows, np.intp), axis=0).astype(np.float32, copy=False))


def plain_embed(table: NDArray[Any], rows: NDArray[np.intp] | Sequence[Sequence[int]]) -> Floats:
    """For each row of `rows`, the sum of the table's rows that it names."""
    return table.take(rows, axis=0).sum(axis=1, dtype=np.float32)


sum_runs = compiled.sum_runs if compiled else plain_sum_runs
embed = compiled.embed if compiled else plain_embed
Dense: type[PlainDense] = compiled.Dense if compiled else PlainDense
Blocks: type[PlainBlocks] = compiled.Blocks if compiled else PlainBlocks
lstm = compiled.lstm if compiled else plain_lstm
