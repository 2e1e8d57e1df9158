"""The units of a voice, laid out for the search."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from crainic._core.phones import PhoneSet
from crainic.synthesis._acoustic.contexts import (
    IN_PHRASE,
    IN_WORD,
    LEFT,
    OWN_SIZES,
    PHONE,
    RIGHT,
    STRESS,
    half_phones,
    noises,
)
from crainic.synthesis._acoustic.delivery import usual_lengths
from crainic.synthesis._acoustic.reader import SPECTRA, SPECTRUM_WIDTH, Reader
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._units.index import DOUBT_STEP, PITCH_STEP, SPECTRUM_STEP, UnitIndex, running_sum
from crainic.synthesis._units.weights import Weights

_MARGIN = 2
"""Pitch marks kept on each side of a unit, since its grains reach past it."""


@dataclass(frozen=True, slots=True)
class Database:
    """Units are sorted by `context_keys`, so that those which share a context stand together."""

    key_starts: NDArray[np.int32]
    embeddings: Floats
    """A unit's target cost is this row's product with the target's `query`, but for a constant."""
    starts: Floats
    ends: Floats
    """The product of one unit's start with another's end is the squared distance across their join."""
    successors: NDArray[np.int32]
    """The unit that follows in the recording, or -1."""
    rows: NDArray[np.int32]
    """In the index."""
    mark_spans: NDArray[np.int32]
    pitches: Floats
    """At a unit's start and end, in semitones."""
    marks: NDArray[np.int64]
    """The sample of each pitch mark, in what is kept of the recordings."""
    voiced: NDArray[np.bool_]
    kept_spans: NDArray[np.int64]
    median_period: Floats
    """One value: the samples between two marks at a pitch of 0."""
    head: Floats
    """The reader's, fitted to this voice."""
    usual_lengths: Floats
    usual_spectra: Floats
    contrasts: Floats
    """For each half of each phone, the way from the phones most like it."""
    stand_ins: NDArray[np.uint8]
    """Each phone itself, or the nearest one that the voice has."""


def context_keys(
    contexts: NDArray[np.uint8], halves: NDArray[np.integer], phone_set: PhoneSet
) -> NDArray[np.intp]:
    """The half-phone, then the neighbour that it touches, then the other neighbour."""
    near = np.where(halves, contexts[:, RIGHT], contexts[:, LEFT])
    far = np.where(halves, contexts[:, LEFT], contexts[:, RIGHT])
    return (half_phones(contexts, halves) * phone_set.count + near) * phone_set.count + far


def query(
    contexts: NDArray[np.uint8],
    spectra: NDArray[np.floating],
    lengths: NDArray[np.floating],
    pitches: Floats,
    weights: Weights,
    phone_set: PhoneSet,
) -> Floats:
    """A point whose squared distance from another is their target cost, and a 1 for a unit's own cost."""
    pitch_weight = np.where(noises(phone_set)[contexts[:, PHONE], None], 0.2, 1) * weights.pitch
    columns = {STRESS: weights.stress, IN_WORD: weights.place, IN_PHRASE: weights.place}
    parts = (
        spectra * np.sqrt(weights.spectrum + weights.context),
        np.log(lengths[:, None]) * np.sqrt(weights.duration),
        pitches * np.sqrt(pitch_weight),
        *(
            (contexts[:, at, None] == np.arange(OWN_SIZES[at])) * (cost / 2) ** 0.5
            for at, cost in columns.items()
        ),
        np.ones((len(contexts), 1)),
    )
    return np.concatenate(parts, axis=1, dtype=np.float32)


def lay_out(
    index: UnitIndex, head: Floats, predicted: Floats, weights: Weights, phone_set: PhoneSet
) -> Database:
    """`head` and `predicted` are what `listen` gives."""
    spoken, usable = index.spoken(phone_set), np.flatnonzero(index.usable(phone_set))
    keys = context_keys(index.contexts[usable], index.halves[usable], phone_set)
    rows = usable[np.argsort(keys, kind="stable")]
    unit_of_row = np.full(len(index.halves), -1, np.int32)
    unit_of_row[rows] = np.arange(len(rows))
    both_edges = np.stack([rows, rows + 1], axis=1)
    mark_spans = running_sum(index.mark_counts)[both_edges]
    kept = _kept_periods(mark_spans, len(index.periods))
    pitches = (index.edge_pitches[both_edges] * PITCH_STEP).astype(np.float32)
    edges = _edges(index, weights)
    norms, ones = (edges**2).sum(axis=1, keepdims=True), np.ones((len(edges), 1), np.float32)
    expected = predicted[:, SPECTRA].reshape(-1, SPECTRUM_WIDTH)
    kind_count = 2 * phone_set.count
    kinds = half_phones(index.contexts[spoken], index.halves[spoken])
    sums = np.stack([np.bincount(kinds, column, kind_count) for column in expected.T], axis=1)
    usual_spectra = (sums / np.bincount(kinds, minlength=kind_count).clip(1)[:, None]).astype(np.float32)
    recorded = np.bincount(keys // phone_set.count**2, minlength=kind_count) > 0
    turns = np.flatnonzero(np.diff(kept, prepend=False, append=False))
    return Database(
        key_starts=running_sum(np.bincount(keys, minlength=kind_count * phone_set.count**2)).astype(np.int32),
        embeddings=_embeddings(
            index, rows, expected[np.cumsum(spoken)[rows] - 1], pitches, weights, phone_set
        ),
        starts=np.hstack([edges, norms, ones])[rows],
        ends=np.hstack([-2 * edges, ones, norms])[rows + 1],
        successors=unit_of_row[rows + 1],
        rows=rows.astype(np.int32),
        mark_spans=running_sum(kept)[mark_spans].astype(np.int32),
        pitches=pitches,
        marks=running_sum(np.abs(index.periods[kept])),
        voiced=index.periods[kept] > 0,
        kept_spans=running_sum(np.abs(index.periods))[turns].reshape(-1, 2),
        median_period=_median_period(index.periods),
        head=head,
        usual_lengths=usual_lengths(index.contexts[spoken, PHONE][::2], predicted, phone_set),
        usual_spectra=usual_spectra,
        contrasts=_contrasts(usual_spectra, recorded, weights, phone_set),
        stand_ins=_stand_ins(recorded[0::2] & recorded[1::2], phone_set),
    )


def listen(index: UnitIndex, reader: Reader, phone_set: PhoneSet) -> tuple[Floats, Floats]:
    """The reader's head for this voice, and what it then predicts for each recorded phone."""
    predicted = reader.learn(index.phrases(phone_set))
    return reader.head, predicted


def _kept_periods(mark_spans: NDArray[np.int64], count: int) -> NDArray[np.bool_]:
    starts, ends = (mark_spans + np.array([-_MARGIN, _MARGIN])).clip(0, count).T
    return (
        np.cumsum(np.bincount(starts, minlength=count + 1) - np.bincount(ends, minlength=count + 1))[:-1] > 0
    )


def _contrasts(spectra: Floats, recorded: NDArray[np.bool_], weights: Weights, phone_set: PhoneSet) -> Floats:
    """They favour a phone's clearest examples over its average ones. Energy stays."""
    consonants = phone_set.stops + phone_set.affricates + phone_set.fricatives + phone_set.sonorants
    contrasts = np.zeros_like(spectra)
    for members, contrast in (
        (phone_set.vowels, weights.vowel_contrast),
        (consonants, weights.consonant_contrast),
    ):
        for half in (0, 1):
            kinds = np.array([2 * phone_set.numbers[phone] + half for phone in members])
            kinds = kinds[recorded[kinds]]
            if len(kinds) < 2:
                continue
            away = spectra[kinds, None, 1:] - spectra[kinds, 1:]
            nearness = ((away**2).sum(axis=2) + 1e-3) ** -3 * (1 - np.eye(len(kinds)))
            shares = nearness / nearness.sum(axis=1, keepdims=True)
            contrasts[kinds, 1:] = contrast * np.einsum("pq,pqd->pd", shares, away)
    return contrasts


def _stand_ins(recorded: NDArray[np.bool_], phone_set: PhoneSet) -> NDArray[np.uint8]:
    places = np.array([phone_set.by_likeness.index(phone) for phone in phone_set.phones])
    distances = np.where(recorded[: phone_set.silence], np.abs(places[:, None] - places), np.inf)
    return np.append(distances.argmin(axis=1), phone_set.silence).astype(np.uint8)


def _median_period(periods: NDArray[np.int16]) -> Floats:
    """By time, as the voice's median pitch is."""
    voiced = periods[periods > 0]
    times = np.bincount(voiced, voiced, minlength=2).cumsum()
    return np.array([max(np.searchsorted(times, times[-1] / 2), 1)], np.float32)


def _edges(index: UnitIndex, weights: Weights) -> Floats:
    pitches = index.edge_pitches * (PITCH_STEP * weights.join_pitch)
    # Voicing is a dimension of its own, so that a pitch that is not there costs nothing.
    parts = [
        index.edge_spectra * SPECTRUM_STEP,
        pitches * index.edge_voicing,
        index.edge_voicing * weights.join_voicing,
    ]
    edges = np.column_stack(parts).astype(np.float32)
    edges[:, 0] *= weights.join_energy
    return edges


def _embeddings(
    index: UnitIndex,
    rows: NDArray[np.intp],
    expected: Floats,
    pitches: Floats,
    weights: Weights,
    phone_set: PhoneSet,
) -> Floats:
    real = index.spectra[rows] * np.float32(SPECTRUM_STEP)
    # Two weighted squared distances add up to one, from a point in between, and a constant.
    share = weights.spectrum / (weights.spectrum + weights.context)
    own_cost = share * weights.context * ((real - expected) ** 2).sum(axis=1)
    own_cost += (weights.doubt * index.doubts[rows] + weights.surprise * index.surprises[rows]) * DOUBT_STEP
    spectra, lengths = (
        expected + np.float32(share) * (real - expected),
        index.lengths()[rows].astype(np.float32),
    )
    points = query(index.contexts[rows], spectra, lengths, pitches, weights, phone_set)[:, :-1]
    return np.column_stack([-2 * points, (points**2).sum(axis=1) + own_cost]).astype(np.float32)
