"""The settings of parametric speech. `benchmarks/tune_voice.py` searches for their values."""

from dataclasses import dataclass

from crainic.synthesis._acoustic.delivery import Manner
from crainic.synthesis._parametric.inputs import CLEAR


@dataclass(frozen=True, slots=True)
class Tuning:
    clarity: int = CLEAR
    haste: float = 0.33
    """The exponent of a quicker tempo that the network is asked for. It has never heard very short phones."""
    slowest: float = 1.3
    """The largest factor on a length that the network is asked for."""
    sharpening: float = 0.45
    """The share by which an envelope's peaks are moved further from the speaker's usual envelope."""
    quickening: float = 0.4
    """The same for the envelope's distance from its neighbours in time."""
    breath: float = 0.7
    """Taken from the log odds of pulses against noise."""
    manner: Manner = Manner(pitch_range=1.1, low_lift=0.7)  # noqa: RUF009 - It is frozen.
