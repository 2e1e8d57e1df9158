"""The pitch of speech, by Praat's autocorrelation method."""

import numpy as np
import parselmouth
from numpy.typing import NDArray

from crainic._core.audio import SAMPLE_RATE

HOP = SAMPLE_RATE // 200
_PITCH_RANGE = 60, 500


def track_pitch(samples: NDArray[np.float32]) -> NDArray[np.float32]:
    sound = parselmouth.Sound(samples[: len(samples) // 3 * 3].reshape(-1, 3).mean(axis=1), SAMPLE_RATE / 3)
    lowest, highest = _PITCH_RANGE
    track = sound.to_pitch_ac(
        0.01, lowest, pitch_ceiling=highest, voicing_threshold=0.4, silence_threshold=0.015
    )
    times = np.arange(len(samples) // HOP + 1) * HOP / SAMPLE_RATE
    nearest = np.rint((times - track.x1) / track.dx).astype(np.intp).clip(0, track.nx - 1)
    return track.selected_array["frequency"][nearest].astype(np.float32)


def bridge(pitch: NDArray[np.float32]) -> NDArray[np.float64]:
    """The pitch carried across the frames that have none."""
    voiced = np.flatnonzero(pitch)
    return np.interp(np.arange(len(pitch)), voiced, pitch[voiced]) if len(voiced) else pitch + np.float64(100)
