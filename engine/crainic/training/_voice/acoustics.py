"""What the builder measures in a recording: MFCCs, pitch and pitch marks."""

from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy import fft, ndimage

from crainic._core.audio import SAMPLE_RATE
from crainic._diagnostics.pitch import HOP, bridge, track_pitch
from crainic.synthesis._acoustic.reader import SPECTRUM_WIDTH
from crainic.training._voice.shards import Samples

_WINDOW = 4 * HOP
_FFT_SIZE = 512
_BANDS = 32
_LOWEST_HZ, _HIGHEST_HZ = 80, 10_000
_NOISE_FLOOR = 2e-5
_DECIMATION = 8
_SHORTEST_PERIOD = SAMPLE_RATE // 600


@dataclass(frozen=True, slots=True)
class Acoustics:
    """Frame n is centred on sample n × `HOP`."""

    mfcc: NDArray[np.float32]
    pitch: NDArray[np.float32]
    """In hertz; 0 where there is no voicing."""
    periods: NDArray[np.int16]
    """As in `UnitIndex`; they add up to the recording's length."""


def measure(samples: Samples) -> Acoustics:
    cepstra = mfcc(samples)
    pitch = track_pitch(samples)
    return Acoustics(cepstra, pitch, _periods(samples, pitch))


def mfcc(samples: Samples) -> NDArray[np.float32]:
    frames = sliding_window_view(np.pad(_emphasized(samples), _WINDOW // 2), _WINDOW)[::HOP]
    spectra = fft.rfft(frames * np.hanning(_WINDOW).astype(np.float32), _FFT_SIZE)
    bands = np.log((spectra.real**2 + spectra.imag**2) @ _mel_filters() + _NOISE_FLOOR)
    return fft.dct(bands, norm="ortho")[:, :SPECTRUM_WIDTH]


def _emphasized(samples: Samples) -> Samples:
    return np.append(samples[:1], samples[1:] - 0.95 * samples[:-1])


@cache
def _mel_filters() -> NDArray[np.float32]:
    mels = np.log1p(np.fft.rfftfreq(_FFT_SIZE, 1 / SAMPLE_RATE) / 700)
    lowest, highest = np.log1p(np.array([_LOWEST_HZ, _HIGHEST_HZ]) / 700)
    centres, width = np.linspace(lowest, highest, _BANDS + 2, retstep=True)
    return np.maximum(1 - np.abs(mels[:, None] - centres[1:-1]) / width, 0).astype(np.float32)


def _periods(samples: Samples, pitch: NDArray[np.float32]) -> NDArray[np.int16]:
    """Marks stand at one phase of the fundamental, so that grains overlap in step; in noise, a hop apart."""
    pulses = find_pulses(samples, pitch).round().astype(np.int64)
    voiced = pitch[np.rint(pulses / HOP).astype(np.intp).clip(max=len(pitch) - 1)] > 0
    periods: list[int] = []
    at = 0

    def noise_until(end: int) -> None:
        count = max(round((end - at) / HOP), 1)
        periods.extend((-np.diff(np.linspace(at, end, count + 1).round().astype(int))).tolist())

    for start, end in np.stack([pulses[:-1], pulses[1:]], axis=1)[voiced[:-1] | voiced[1:]].tolist():
        gap = start - at
        if _SHORTEST_PERIOD <= end - start <= 5 * HOP and (gap == 0 or gap >= _SHORTEST_PERIOD):
            if gap:
                noise_until(start)
            periods.append(end - start)
            at = end
    if at < len(samples):
        noise_until(len(samples))
    return np.array(periods, np.int16)


def find_pulses(samples: Samples, pitch: NDArray[np.float32]) -> NDArray[np.float64]:
    """Where the fundamental has the phase at which this speaker's energy peaks."""
    usable = len(samples) // _DECIMATION * _DECIMATION
    coarse = samples[:usable].reshape(-1, _DECIMATION).mean(axis=1)
    energy = (_emphasized(samples)[:usable] ** 2).reshape(-1, _DECIMATION).mean(axis=1)
    places = np.arange(len(coarse)) * _DECIMATION + _DECIMATION / 2
    hertz = np.interp(places / HOP, np.arange(len(pitch)), bridge(pitch))
    carrier = np.cumsum(hertz) * (2 * np.pi * _DECIMATION / SAMPLE_RATE)
    width = 0.6 * SAMPLE_RATE / _DECIMATION / np.median(hertz)
    fundamental = ndimage.gaussian_filter1d(coarse * np.exp(-1j * carrier), width)
    phase = carrier + np.unwrap(np.angle(fundamental))
    peak = np.angle((np.sqrt(energy) * np.abs(fundamental) * np.exp(1j * phase)).sum())
    cycles = np.maximum.accumulate((phase - peak) / (2 * np.pi))
    return np.interp(np.arange(np.ceil(cycles[0]), cycles[-1]), cycles, places)
