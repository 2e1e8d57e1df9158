"""What the numbers of a frame mean: an envelope, a phase and a periodicity, on a warped frequency axis."""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crainic._core.audio import SAMPLE_RATE
from crainic._kernels import compiled
from crainic.synthesis._acoustic.stack import Floats

HOP = SAMPLE_RATE // 100
FFT_SIZE = 1024
BINS = FFT_SIZE // 2 + 1
LEAD = 96
"""Samples before a window, for the part of a glottal pulse that comes before its peak."""
ENVELOPE, PHASES, BANDS = 60, 12, 12
OUTPUTS = ENVELOPE + PHASES + BANDS
PHASE_BINS = 150
_WARP = 0.46
_SINC_REACH = 8


class Bases(NamedTuple):
    """Each has a row for a number of a frame, and a column for a frequency."""

    log_gain: Floats
    phase: Floats
    """The envelope's minimum phase, then what the glottal pulse adds to it."""
    bands: Floats


@cache
def bases() -> Bases:
    plain = np.linspace(0, np.pi, BINS)
    warped = plain + 2 * np.arctan(_WARP * np.sin(plain) / (1 - _WARP * np.cos(plain)))
    orders = np.arange(ENVELOPE)[:, None]
    sizes = (1 + orders) ** -0.6
    glottal = _triangles(warped / warped[PHASE_BINS], PHASES + 1)[:-1]
    parts = (
        sizes * np.cos(orders * warped),
        np.vstack([-sizes * np.sin(orders * warped), glottal]),
        _triangles(warped / np.pi, BANDS),
    )
    return Bases(*(part.astype(np.float32) for part in parts))


def _triangles(places: NDArray[np.float64], count: int) -> NDArray[np.float64]:
    return np.maximum(1 - np.abs(places * (count - 1) - np.arange(count)[:, None]), 0)


@cache
def window(hop: int) -> Floats:
    """Two hops long. It adds up to one with its neighbours."""
    return (np.sin(np.pi * np.arange(2 * hop) / (2 * hop)) ** 2).astype(np.float32)


def pulse_train(places: NDArray[np.float64], periods: NDArray[np.float64], length: int) -> Floats:
    """Band-limited pulses between the samples, with the power of unit noise."""
    if compiled:
        places, periods = (np.ascontiguousarray(each, float) for each in (places, periods))
        return compiled.pulse_train(places, periods, length, _SINC_REACH)
    return plain_pulse_train(places, periods, length)


def plain_pulse_train(places: NDArray[np.float64], periods: NDArray[np.float64], length: int) -> Floats:
    samples = places.astype(np.intp)[:, None] + np.arange(1 - _SINC_REACH, _SINC_REACH + 1)
    away = samples - places[:, None]
    shapes = np.sinc(away) * np.cos(away * (np.pi / 2 / _SINC_REACH)) ** 2 * np.sqrt(periods)[:, None]
    # What falls outside is gathered in one more sample at each end.
    train = np.bincount(samples.ravel().clip(-1, length) + 1, shapes.ravel(), length + 2)
    return train[1:-1].astype(np.float32)
