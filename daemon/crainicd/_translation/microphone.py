"""One utterance from the microphone."""

from collections import deque

import numpy as np

from crainic import CrainicError
from crainic._core.translation import tr
from crainicd._translation.sound import RATE, Samples, silent

_BLOCK = RATE // 10
# In blocks.
_LONGEST_WAIT, _LONGEST, _FINAL_PAUSE, _KEPT_BEFORE = 100, 600, 12, 5
_QUIETEST, _OVER_NOISE = 0.005, 3.0


def record() -> Samples:
    """From the first loud sound to a pause of about a second."""
    import sounddevice

    before: deque[Samples] = deque(maxlen=_KEPT_BEFORE)
    blocks: list[Samples] = []
    noise, quiet = 1.0, 0
    try:
        with sounddevice.InputStream(RATE, _BLOCK, channels=1, dtype="float32") as stream:
            while len(blocks) < _LONGEST and quiet < (_FINAL_PAUSE if blocks else _LONGEST_WAIT):
                block = stream.read(_BLOCK)[0][:, 0]
                level = float(np.sqrt(np.mean(block**2)))
                noise = min(noise, level)
                quiet = 0 if level > max(_QUIETEST, _OVER_NOISE * noise) else quiet + 1
                (blocks if blocks or not quiet else before).append(block)
    except sounddevice.PortAudioError as error:
        raise CrainicError(
            tr("cannot use the microphone ({cause}); check that one is plugged in", cause=error)
        ) from error
    if not blocks:
        raise silent()
    return np.concatenate([*before, *blocks])
