"""A network predicts the mean of many readings, whose formants are flatter and slower than in any one."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from crainic._kernels import compiled
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._parametric.filters import BINS, ENVELOPE, PHASES, bases
from crainic.synthesis._parametric.tuning import Tuning

_BLUR = np.array([1, 6, 15, 20, 15, 6, 1], np.float32) / 64
REACH = len(_BLUR) // 2
_SLOPE = 3
"""So many of an envelope's first numbers hold its level and its slope, which are left alone."""
_PROBES = 96


def sharpened(frames: Floats, usual_envelope: Floats, tuning: Tuning) -> Floats:
    envelopes = frames[:, :ENVELOPE]
    padded = envelopes[np.arange(-REACH, len(frames) + REACH).clip(0, len(frames) - 1)]
    blurred = np.einsum("tck,k->tc", sliding_window_view(padded, len(_BLUR), axis=0), _BLUR)
    envelopes += tuning.quickening * (envelopes - blurred)
    power = _log_power(envelopes)
    envelopes[:, _SLOPE:] += tuning.sharpening * (envelopes - usual_envelope)[:, _SLOPE:]
    envelopes[:, 0] += 0.5 * (power - _log_power(envelopes))
    frames[:, ENVELOPE + PHASES :] -= tuning.breath
    return frames


def _log_power(envelopes: Floats) -> Floats:
    log_gains, widths = _probes()
    return (compiled.log_powers if compiled else plain_log_powers)(envelopes @ log_gains, widths)


def plain_log_powers(log_gains: Floats, widths: Floats) -> Floats:
    return np.log(np.exp(np.minimum(log_gains, 30)) @ widths + 1e-30)


@cache
def _probes() -> tuple[Floats, Floats]:
    """A few frequencies, closer together where the envelope is finer, and the width that each stands for."""
    # `np.unique` would import numpy.ma.
    bins = np.array(sorted({int(place) - 29 for place in np.geomspace(30, BINS + 28, _PROBES)}))
    return 2 * bases().log_gain[:, bins], np.gradient(bins).astype(np.float32)
