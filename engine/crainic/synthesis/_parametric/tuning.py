"""The settings of parametric speech. `benchmarks/tune_voice.py` searches for their values."""

from dataclasses import dataclass

from crainic.synthesis._acoustic.delivery import Manner
from crainic.synthesis._parametric.inputs import CLEAR


@dataclass(frozen=True, slots=True)
class Tuning:
    clarity: int = CLEAR
    haste: float = 0.2
    """The exponent of a quicker tempo that the network is asked for. It has never heard very short phones."""
    slowest: float = 1.3
    """The largest factor on a length that the network is asked for."""
    sharpening: float = 0.0
    periodicity: float = 0.0
    glottal: float = 1.0
    manner: Manner = Manner()
