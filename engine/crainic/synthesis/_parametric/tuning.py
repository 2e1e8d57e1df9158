"""The settings of parametric speech. `benchmarks/tune_voice.py` searches for their values."""

from dataclasses import dataclass, replace

from crainic.synthesis._acoustic.delivery import Manner
from crainic.synthesis._parametric.inputs import CLEAR

_MANNER = Manner(pitch_range=1.1, low_lift=0.7)


@dataclass(frozen=True, slots=True)
class Tuning:
    clarity: int = CLEAR
    haste: float = 0.45
    """The exponent of a quicker tempo that the network is asked for. It has never heard very short phones."""
    slowest: float = 1.3
    """The largest factor on a length that the network is asked for."""
    sharpening: float = 0.45
    """The share by which an envelope's peaks are moved further from the speaker's usual envelope."""
    quickening: float = 0.4
    """The same for the envelope's distance from its neighbours in time."""
    breath: float = 0.7
    """Taken from the log odds of pulses against noise."""
    manner: Manner = _MANNER

    def in_haste(self, doublings: float) -> "Tuning":
        """A sharp formant rings on, into a next phone that now comes sooner."""
        share = 0.35**doublings
        return replace(self, sharpening=self.sharpening * share, quickening=self.quickening * share)
