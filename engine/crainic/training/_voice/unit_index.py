"""From aligned recordings to a unit index: each row's measures, and the outliers."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from crainic._core.phones import PhoneSet
from crainic._diagnostics.pitch import HOP, bridge
from crainic.synthesis._acoustic.contexts import PHONE, half_phones
from crainic.synthesis._acoustic.delivery import halves_of
from crainic.synthesis._acoustic.reader import PITCHES, SPECTRA, SPECTRUM_WIDTH, STATE_SHARES, Heard, Reader
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._units.index import (
    DOUBT_STEP,
    DROPPED,
    PITCH_STEP,
    SPECTRUM_STEP,
    UnitIndex,
    running_sum,
)
from crainic.training._voice.aligned import AlignedVoice
from crainic.training._voice.cutting import cut
from crainic.training._voice.takes import Take, all_takes, median_pitch, take_pitches

_WORST_DOUBT = 9.0
_WORST_SURPRISE = 8.0
_WORST_LENGTH = 3.5  # Standard deviations, as is the next.
_WORST_SPECTRUM = 2.2
_FEWEST_KEPT = 10


def measure_units(voice: AlignedVoice, takes: Sequence[Take], phone_set: PhoneSet) -> UnitIndex:
    acoustics = voice.acoustics
    cuts = cut(takes, acoustics.mfcc[:, 0], phone_set)
    marks = running_sum(np.abs(acoustics.periods))
    spoken = cuts.contexts[:, PHONE] != phone_set.silence
    first_marks = _snap(cuts.frames * HOP, marks, spoken)
    edges = np.rint(marks[first_marks] / HOP).astype(np.intp).clip(max=len(acoustics.mfcc) - 1)
    spectra = _row_means(acoustics.mfcc, edges)
    centre, scale = _spectrum_scale(spectra[spoken], half_phones(cuts.contexts, cuts.halves)[spoken])
    doubts = np.zeros((len(acoustics.mfcc), 1), np.float32)
    for item, alignment in voice.kept:
        doubts[item.first_frame :][: len(alignment.doubts), 0] = alignment.doubts
    semitones = 12 * np.log2(bridge(acoustics.pitch)[edges] / median_pitch(acoustics.pitch))
    return UnitIndex(
        contexts=cuts.contexts,
        labels=cuts.labels,
        halves=cuts.halves.astype(np.uint8),
        mark_counts=np.diff(first_marks, append=len(marks) - 1).astype(np.uint32),
        spectra=_in_steps((spectra - centre) / scale, SPECTRUM_STEP),
        edge_spectra=_in_steps((acoustics.mfcc[edges] - centre) / scale, SPECTRUM_STEP),
        edge_pitches=_in_steps(semitones, PITCH_STEP),
        edge_voicing=acoustics.pitch[edges] > 0,
        doubts=(_row_means(doubts, edges)[:, 0] / DOUBT_STEP).clip(0, DROPPED - 1).astype(np.uint8),
        surprises=(cuts.surprises / DOUBT_STEP).clip(0, 255).astype(np.uint8),
        pruned=np.zeros(len(edges), np.bool_),
        periods=acoustics.periods,
    )


def heard_phrases(voice: AlignedVoice, phone_set: PhoneSet) -> list[Heard]:
    """With every measure, and a finer pitch than an index keeps."""
    takes, pitch = all_takes(voice, phone_set), voice.acoustics.pitch
    phrases, median = measure_units(voice, takes, phone_set).phrases(phone_set), median_pitch(pitch)
    for phrase, take in zip(phrases, takes, strict=True):
        states = np.diff(take.edges).reshape(len(phrase.contexts), -1)
        phrase.measures[:, STATE_SHARES] = states / states.sum(axis=1, keepdims=True)
        phrase.measures[:, PITCHES] = take_pitches(take, pitch, median)
    return phrases


def drop_outliers(index: UnitIndex, reader: Reader, phone_set: PhoneSet) -> tuple[UnitIndex, dict[str, int]]:
    """With how many units went for each reason. A phone with hardly any good units keeps its poor ones."""
    rows = np.flatnonzero(index.spoken(phone_set))
    kinds, predicted = half_phones(index.contexts, index.halves)[rows], reader.learn(index.phrases(phone_set))
    errors = np.column_stack(
        [
            index.spectra[rows] * SPECTRUM_STEP - predicted[:, SPECTRA].reshape(-1, SPECTRUM_WIDTH),
            np.log(index.lengths()[rows] / halves_of(predicted).ravel()),
        ]
    )
    strays = errors**2 / (_group_means(errors**2, kinds)[kinds] + 1e-6)
    faults = {
        "unlike their phone": index.doubts[rows] * DOUBT_STEP > _WORST_DOUBT,
        "too long or too short": strays[:, -1] > _WORST_LENGTH**2,
        "of an unusual spectrum": strays[:, :-1].mean(axis=1) > _WORST_SPECTRUM**2,
        "in a word that the recognizer missed": index.surprises[rows] * DOUBT_STEP > _WORST_SURPRISE,
    }
    faulty = np.any(list(faults.values()), axis=0)
    can_spare = np.bincount(kinds[~faulty], minlength=kinds.max() + 1)[kinds] >= _FEWEST_KEPT
    dropped, reasons = index.mark_counts == 0, {}
    for reason, found in faults.items():
        reasons[reason] = int((found & can_spare & ~dropped[rows]).sum())
        dropped[rows] |= found & can_spare
    return replace(index, doubts=np.where(dropped, DROPPED, index.doubts).astype(np.uint8)), reasons


def _snap(places: NDArray[np.intp], marks: NDArray[np.int64], spoken: NDArray[np.bool_]) -> NDArray[np.intp]:
    """The nearest pitch marks, moved on where a half-phone would have none."""
    nearest = np.searchsorted((marks[:-1] + marks[1:]) / 2, places)
    least: NDArray[np.intp] = np.cumsum(spoken) - spoken
    return (np.maximum.accumulate(nearest - least) + least).clip(max=len(marks) - 1)


def _row_means(frames: Floats, starts: NDArray[np.intp]) -> Floats:
    lengths = np.maximum(np.diff(starts, append=len(frames)), 1)
    return (np.add.reduceat(frames, starts) / lengths[:, None]).astype(np.float32)


def _group_means(values: NDArray[np.floating], groups: NDArray[np.intp]) -> Floats:
    members = sparse.csc_array((np.ones(len(groups)), groups, np.arange(len(groups) + 1)))
    return (members @ values / np.bincount(groups).clip(1)[:, None]).astype(np.float32)


def _spectrum_scale(spectra: Floats, kinds: NDArray[np.intp]) -> tuple[Floats, Floats]:
    """Halfway to equal spreads: in full, the fine detail would count as much as the formants."""
    spreads = (spectra - _group_means(spectra, kinds)[kinds]).std(axis=0) + 1e-3
    return spectra.mean(axis=0), np.sqrt(spreads * spreads.mean())


def _in_steps(values: NDArray[np.floating], step: float) -> NDArray[np.int8]:
    return np.rint(values / step).clip(-127, 127).astype(np.int8)
