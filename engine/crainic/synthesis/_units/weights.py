"""The costs and thresholds of synthesis. `benchmarks/tune_voice.py` searches for their values."""

from dataclasses import dataclass

from crainic.synthesis._acoustic.delivery import Manner

_MANNER = Manner(word_onset=0.12, evenness=0.35, consonant_elasticity=0.92, release_elasticity=0.75)


@dataclass(frozen=True, slots=True)
class Weights:
    # The target cost.
    spectrum: float = 0.08
    """For the squared distance of a unit's spectrum from the one that the target's context predicts."""
    context: float = 0.08
    """The same for the spectrum that the unit's own context predicts."""
    duration: float = 3.2
    pitch: float = 0.02
    stress: float = 0.33
    place: float = 0.15
    """For another place in the word, and again in the phrase."""
    near_phone: float = 1.9
    """For another phone on the side that the half touches."""
    far_phone: float = 0.6
    doubt: float = 0.36
    surprise: float = 0.11
    vowel_contrast: float = 0.7
    consonant_contrast: float = 0.27
    """How far a phone's target is moved away from the phones most like it, as a share of their distance."""
    vowel_energy: float = 0.0
    """A vowel's target is at least this far over its usual energy: speakers let the last syllable fade."""
    # The join cost.
    join: float = 1.0
    join_energy: float = 0.9
    join_pitch: float = 0.3
    join_voicing: float = 1.0
    steady_join: float = 0.5
    """How much more a join costs where the reader expects the spectrum to hold still."""
    mid_phone_join: float = 0.2
    boundary_join: float = 0.46
    noise_join: float = 0.53
    """A factor for joins inside stops and fricatives, which are heard less."""
    # PSOLA changes a unit only by as much as it is past these.
    pitch_threshold: float = 2.5
    """Semitones."""
    fall_threshold: float = 0.6
    """A factor on it at the end of a statement."""
    duration_threshold: float = 0.55
    """A natural logarithm of the ratio."""
    chosen_tempo: float = 0.06
    """The same. A change of rate this small is made by choosing other units. From twice that, by PSOLA."""
    # How far a half-phone that is shortened keeps the phone's edge, from 0 to 1.
    burst_edge: float = 1.0
    closure_edge: float = 0.4
    affricate_edge: float = 0.6
    vowel_edges: float = 0.35
    manner: Manner = _MANNER
