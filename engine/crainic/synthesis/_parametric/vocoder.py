"""Pulses and noise, mixed and filtered frame by frame."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from crainic._kernels import compiled
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._parametric.filters import (
    BINS,
    ENVELOPE,
    FFT_SIZE,
    LEAD,
    PHASES,
    bases,
    pulse_train,
    window,
)

_NOISE_FRAMES = 307
_LOUDEST = 6.0


class Vocoder:
    """One phrase. Frame n is centred on sample n × `hop`."""

    def __init__(self, periods: NDArray[np.float64], hop: int) -> None:
        """`periods` has the samples from one pulse to the next, at each frame."""
        self._hop, self._done = hop, 0
        times = np.arange(len(periods) + 1) * hop
        cycles = np.concatenate([[0], np.cumsum(hop / periods)])
        places = np.interp(np.arange(0.5, cycles[-1]), cycles, times - hop / 2)
        self._pulses = pulse_train(places + hop, np.interp(places, times[:-1], periods), times[-1] + hop)
        self._ringing = np.zeros((FFT_SIZE // hop + 1) * hop, np.float32)
        self.delay = hop + LEAD
        """The samples that come out before the centre of the first frame."""

    def sound(self, frames: Floats, volumes: Floats) -> Floats:
        """A hop of samples for each of the next frames."""
        count = len(frames)
        samples = np.zeros(len(self._ringing) + count * self._hop, np.float32)
        samples[: len(self._ringing)] = self._ringing
        _filter(self._hop)(frames, volumes, self._pulses, self._done, samples)
        self._done, self._ringing = self._done + count, samples[count * self._hop :]
        return samples[: count * self._hop]

    def ringing(self) -> Floats:
        """What is left of the last frames, as far as the last one's centre."""
        return self._ringing[:LEAD]


@cache
def _filter(hop: int) -> Callable[[Floats, Floats, Floats, int, Floats], None]:
    if compiled:
        return compiled.FrameFilter(bases(), window(hop), _noise(hop), LEAD, _LOUDEST)
    return partial(plain_filter, hop)


def plain_filter(hop: int, frames: Floats, volumes: Floats, pulses: Floats, first: int, out: Floats) -> None:
    """Add each frame's wave to `out`. `first` counts the frames before these."""
    count, basis = len(frames), bases()
    odds = frames[:, ENVELOPE + PHASES :].clip(-30, 30)
    periodic, aperiodic = ((1 + np.exp(sign * odds)) ** -0.5 @ basis.bands for sign in (-1, 1))
    spectra = _spectra(sliding_window_view(pulses, 2 * hop)[::hop][first : first + count], hop)
    spectra *= periodic
    spectra += _noise(hop).take(np.arange(first, first + count), 0, mode="wrap") * aperiodic
    gain = np.exp(np.minimum(frames[:, :ENVELOPE] @ basis.log_gain, _LOUDEST)) * volumes[:, None]
    phase = frames[:, : ENVELOPE + PHASES] @ basis.phase
    response = np.empty((count, BINS), np.complex64)
    np.multiply(np.cos(phase), gain, out=response.real)
    np.multiply(np.sin(phase), gain, out=response.imag)
    spectra *= response
    waves, samples = np.fft.irfft(spectra), out.reshape(-1, hop)
    for at, start in enumerate(range(0, FFT_SIZE, hop)):
        piece = waves[:, start : start + hop]
        samples[at : at + count, : piece.shape[1]] += piece


def _spectra(pieces: Floats, hop: int) -> NDArray[np.complex64]:
    frames = np.zeros((len(pieces), FFT_SIZE), np.float32)
    np.multiply(pieces, window(hop), out=frames[:, LEAD : LEAD + 2 * hop])
    # With any other norm, numpy computes a single-precision transform slowly.
    return np.fft.rfft(frames * np.float32(FFT_SIZE), norm="forward").astype(np.complex64, copy=False)


@cache
def _noise(hop: int) -> NDArray[np.complex64]:
    """Its last frame runs on into its first."""
    noise = np.random.default_rng(0).standard_normal(_NOISE_FRAMES * hop, np.float32)
    return _spectra(sliding_window_view(np.concatenate([noise, noise[:hop]]), 2 * hop)[::hop], hop)
