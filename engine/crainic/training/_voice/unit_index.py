"""From cut recordings to a unit index: each row's measures, what its context predicts, and the outliers."""

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from crainic._core.phones import PhoneSet
from crainic._diagnostics.pitch import HOP, bridge
from crainic.synthesis._acoustic.contexts import PHONE, column_sizes, half_phones
from crainic.synthesis._acoustic.effects import Floats, effect_rows, predict
from crainic.synthesis._units.index import DOUBT_STEP, DROPPED, PITCH_STEP, SPECTRUM_STEP, UnitIndex
from crainic.training._voice.acoustics import Acoustics
from crainic.training._voice.cutting import Cuts

_PRIOR_UNITS = 6
_FITTING_ROUNDS = 4
_WORST_DOUBT = 9.0
_WORST_SURPRISE = 8.0
_WORST_LENGTH = 3.5  # Standard deviations, as is the next.
_WORST_SPECTRUM = 2.2
_FEWEST_KEPT = 10


def build_index(
    cuts: Cuts, frame_doubts: Floats, acoustics: Acoustics, phone_set: PhoneSet
) -> tuple[UnitIndex, dict[str, int]]:
    """The index, and how many units were dropped for each reason."""
    marks = np.concatenate([[0], np.cumsum(np.abs(acoustics.periods), dtype=np.int64)])
    spoken = cuts.contexts[:, PHONE] != phone_set.silence
    first_marks = _snap(cuts.frames * HOP, marks, spoken)
    edges = np.rint(marks[first_marks] / HOP).astype(np.intp).clip(max=len(acoustics.mfcc) - 1)
    mark_counts = np.diff(first_marks, append=len(marks) - 1)
    lengths = np.maximum(marks[first_marks + mark_counts] - marks[first_marks], 1)
    kinds = half_phones(cuts.contexts, cuts.halves)

    spectra = _row_means(acoustics.mfcc, edges)
    centre, scale = _spectrum_scale(spectra[spoken], kinds[spoken])
    sounds = np.column_stack([(spectra - centre) / scale, np.log(lengths)])
    effects = _fit_effects(cuts.contexts[spoken], kinds[spoken], sounds[spoken], phone_set)
    errors = sounds - predict(effects, cuts.contexts, cuts.halves, phone_set)
    spreads = np.sqrt(_group_means(errors**2, kinds, kinds.max() + 1)[kinds] + 1e-6)
    doubts = _row_means(frame_doubts[:, None], edges)[:, 0]
    faults = {
        "unlike their phone": doubts > _WORST_DOUBT,
        "too long or too short": np.abs(errors / spreads)[:, -1] > _WORST_LENGTH,
        "of an unusual spectrum": ((errors / spreads)[:, :-1] ** 2).mean(axis=1) > _WORST_SPECTRUM**2,
        "in a word that the recognizer missed": cuts.surprises > _WORST_SURPRISE,
    }
    dropped, reasons = _drop(faults, kinds, spoken, mark_counts == 0)

    pitch = acoustics.pitch
    semitones = 12 * np.log2(bridge(pitch)[edges] / np.median(pitch[pitch > 0] if pitch.any() else 100))
    index = UnitIndex(
        contexts=cuts.contexts,
        halves=cuts.halves.astype(np.uint8),
        mark_counts=mark_counts.astype(np.uint32),
        spectra=_in_steps(sounds[:, :-1], SPECTRUM_STEP),
        edge_spectra=_in_steps((acoustics.mfcc[edges] - centre) / scale, SPECTRUM_STEP),
        edge_pitches=_in_steps(semitones, PITCH_STEP),
        edge_voicing=pitch[edges] > 0,
        doubts=np.where(dropped, DROPPED, (doubts / DOUBT_STEP).clip(0, DROPPED - 1)).astype(np.uint8),
        surprises=(cuts.surprises / DOUBT_STEP).clip(0, 255).astype(np.uint8),
        periods=acoustics.periods,
        effects=effects.astype(np.float16),
    )
    return index, reasons


def _snap(places: NDArray[np.intp], marks: NDArray[np.int64], spoken: NDArray[np.bool_]) -> NDArray[np.intp]:
    """The nearest pitch marks, moved on where a half-phone would have none."""
    nearest = np.searchsorted((marks[:-1] + marks[1:]) / 2, places)
    least: NDArray[np.intp] = np.cumsum(spoken) - spoken
    return (np.maximum.accumulate(nearest - least) + least).clip(max=len(marks) - 1)


def _row_means(frames: Floats, starts: NDArray[np.intp]) -> Floats:
    lengths = np.maximum(np.diff(starts, append=len(frames)), 1)
    return (np.add.reduceat(frames, starts) / lengths[:, None]).astype(np.float32)


def _group_means(values: Floats, groups: NDArray[np.intp], count: int, prior: float = 1e-9) -> Floats:
    members = sparse.csc_array(
        (np.ones(len(groups)), groups, np.arange(len(groups) + 1)), (count, len(groups))
    )
    return (members @ values / (np.bincount(groups, minlength=count) + prior)[:, None]).astype(np.float32)


def _spectrum_scale(spectra: Floats, kinds: NDArray[np.intp]) -> tuple[Floats, Floats]:
    """Halfway to equal spreads: in full, the fine detail would count as much as the formants."""
    spreads = (spectra - _group_means(spectra, kinds, kinds.max() + 1)[kinds]).std(axis=0) + 1e-3
    return spectra.mean(axis=0), np.sqrt(spreads * spreads.mean())


def _fit_effects(
    contexts: NDArray[np.uint8], kinds: NDArray[np.intp], sounds: Floats, phone_set: PhoneSet
) -> Floats:
    """An additive model by backfitting, in which a rare context has little effect."""
    width, kind_count = sum(column_sizes(phone_set)), 2 * phone_set.count
    effects = np.zeros((kind_count * width, sounds.shape[1]), np.float32)
    cells = kinds[:, None] * width + effect_rows(contexts, phone_set)
    rest = sounds.astype(np.float32)
    for _ in range(_FITTING_ROUNDS):
        for column, groups in enumerate(cells.T):
            rest += effects[groups]
            prior = 1e-9 if column == PHONE else _PRIOR_UNITS * (1 if column <= 2 else 5)
            effects[groups] = _group_means(rest, groups, len(effects), prior)[groups]
            rest -= effects[groups]
    return effects.reshape(kind_count, width, -1)


def _drop(
    faults: dict[str, NDArray[np.bool_]],
    kinds: NDArray[np.intp],
    spoken: NDArray[np.bool_],
    empty: NDArray[np.bool_],
) -> tuple[NDArray[np.bool_], dict[str, int]]:
    """A phone with hardly any good units keeps its poor ones."""
    faulty = np.any(list(faults.values()), axis=0)
    can_spare = spoken & (np.bincount(kinds[~faulty], minlength=kinds.max() + 1)[kinds] >= _FEWEST_KEPT)
    dropped, reasons = empty.copy(), {}
    for reason, found in faults.items():
        reasons[reason] = int((found & can_spare & ~dropped).sum())
        dropped |= found & can_spare
    return dropped, reasons


def _in_steps(values: NDArray[np.floating], step: float) -> NDArray[np.int8]:
    return np.rint(values / step).clip(-127, 127).astype(np.int8)
