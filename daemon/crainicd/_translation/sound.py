"""A sound file, as the samples that the recognizer takes."""

from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from crainic import CrainicError
from crainic._core.translation import tr

RATE = 16_000
MAX_MINUTES = 10
_QUIETEST = 0.003
# Not playlists, which name other files.
_CONTAINERS = "wav,ogg,mp3,mov,mp4,m4a,3gp,amr,amrnb,flac,aac,matroska,webm,caf,aiff,au,asf"

Samples = NDArray[np.float32]


class SoundError(CrainicError):
    def __init__(self, message: str, fault: str) -> None:
        super().__init__(message)
        self.fault = fault
        """`damaged`, `silent` or `long`."""


def silent() -> SoundError:
    return SoundError(tr("the sound has no speech"), "silent")


def decode(file: BinaryIO) -> Samples:
    """The stated length is only a claim, so the samples are counted too."""
    import av

    too_long = SoundError(
        tr("the sound is over the limit of {limit} minutes; cut it", limit=MAX_MINUTES), "long"
    )
    blocks, count = [], 0
    try:
        with av.open(file, "r", options={"format_whitelist": _CONTAINERS}) as container:
            if (container.duration or 0) > 60 * MAX_MINUTES * av.time_base:
                raise too_long
            resampler = av.AudioResampler("flt", "mono", RATE)
            for frame in container.decode(audio=0):
                blocks += [each.to_ndarray()[0] for each in resampler.resample(frame)]
                if (count := count + frame.samples * RATE // frame.sample_rate) > 60 * MAX_MINUTES * RATE:
                    raise too_long
    except (av.FFmpegError, IndexError, ValueError, ZeroDivisionError) as error:
        raise SoundError(tr("the sound is damaged, or of an unknown kind"), "damaged") from error
    samples = np.nan_to_num(np.concatenate([np.zeros(1, np.float32), *blocks]))
    if np.abs(samples).max() < _QUIETEST:
        raise silent()
    return samples
