"""The units of a voice, laid out for the search."""

from dataclasses import dataclass
from typing import Any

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
from crainic.synthesis._acoustic.effects import Floats, predict
from crainic.synthesis._units.index import DOUBT_STEP, DROPPED, PITCH_STEP, SPECTRUM_STEP, UnitIndex
from crainic.synthesis._units.weights import Weights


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
    mark_spans: NDArray[np.int32]
    pitches: Floats
    """At a unit's start and end, in semitones."""
    marks: NDArray[np.int64]
    """The sample of each pitch mark."""
    voiced: NDArray[np.bool_]
    median_period: Floats
    """One value: the samples between two marks at a pitch of 0."""
    effects: Floats
    usual_lengths: Floats
    """For each half of each phone: its mean length in samples, and its share of all units."""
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
    contexts: NDArray[np.uint8], sounds: Floats, pitches: Floats, weights: Weights, phone_set: PhoneSet
) -> Floats:
    """A point whose squared distance from another is their target cost, and a 1 for a unit's own cost."""
    pitch_weight = np.where(noises(phone_set)[contexts[:, PHONE], None], 0.2, 1) * weights.pitch
    columns = {STRESS: weights.stress, IN_WORD: weights.place, IN_PHRASE: weights.place}
    parts = (
        sounds[:, :-1] * np.sqrt(weights.spectrum + weights.context),
        sounds[:, -1:] * np.sqrt(weights.duration),
        pitches * np.sqrt(pitch_weight),
        *(np.eye(OWN_SIZES[at])[contexts[:, at]] * np.sqrt(cost / 2) for at, cost in columns.items()),
        np.ones((len(contexts), 1)),
    )
    return np.concatenate(parts, axis=1, dtype=np.float32)


def lay_out(index: UnitIndex, weights: Weights, phone_set: PhoneSet) -> Database:
    usable = np.flatnonzero((index.contexts[:, PHONE] != phone_set.silence) & (index.doubts != DROPPED))
    keys = context_keys(index.contexts[usable], index.halves[usable], phone_set)
    rows = usable[np.argsort(keys, kind="stable")]
    unit_of_row = np.full(len(index.halves), -1, np.int32)
    unit_of_row[rows] = np.arange(len(rows))
    both_edges = np.stack([rows, rows + 1], axis=1)
    marks = _running_sum(np.abs(index.periods))
    mark_spans = _running_sum(index.mark_counts)[both_edges].astype(np.int32)
    lengths = np.diff(marks[mark_spans])
    pitches = (index.edge_pitches[both_edges] * PITCH_STEP).astype(np.float32)
    edges = _edges(index, weights)
    norms, ones = (edges**2).sum(axis=1, keepdims=True), np.ones((len(edges), 1), np.float32)
    kinds = half_phones(index.contexts[rows], index.halves[rows])
    kind_count = 2 * phone_set.count
    counts = np.bincount(kinds, minlength=kind_count)
    means = np.bincount(kinds, lengths[:, 0], kind_count) / np.maximum(counts, 1)
    return Database(
        key_starts=_running_sum(np.bincount(keys, minlength=kind_count * phone_set.count**2)).astype(
            np.int32
        ),
        embeddings=_embeddings(index, rows, lengths, pitches, weights, phone_set),
        starts=np.hstack([edges, norms, ones])[rows],
        ends=np.hstack([-2 * edges, ones, norms])[rows + 1],
        successors=unit_of_row[rows + 1],
        mark_spans=mark_spans,
        pitches=pitches,
        marks=marks,
        voiced=index.periods > 0,
        median_period=_median_period(index.periods),
        effects=_contrasted(index.effects.astype(np.float32), counts > 0, weights, phone_set),
        usual_lengths=np.stack([means, counts / len(rows)]).astype(np.float32),
        stand_ins=_stand_ins((counts[0::2] > 0) & (counts[1::2] > 0), phone_set),
    )


def _contrasted(
    effects: Floats, recorded: NDArray[np.bool_], weights: Weights, phone_set: PhoneSet
) -> Floats:
    """Targets that favour a phone's clearest examples over its average ones. Energy and length stay."""
    consonants = phone_set.stops + phone_set.affricates + phone_set.fricatives + phone_set.sonorants
    for members, contrast in (
        (phone_set.vowels, weights.vowel_contrast),
        (consonants, weights.consonant_contrast),
    ):
        for half in (0, 1):
            phones = np.array([phone_set.numbers[phone] for phone in members])
            phones = phones[recorded[2 * phones + half]]
            if len(phones) < 2:
                continue
            means = effects[2 * phones + half, phones, 1:-1]
            away = means[:, None] - means
            nearness = ((away**2).sum(axis=2) + 1e-3) ** -3 * (1 - np.eye(len(phones)))
            shares = nearness / nearness.sum(axis=1, keepdims=True)
            effects[2 * phones + half, phones, 1:-1] += contrast * np.einsum("pq,pqd->pd", shares, away)
    return effects


def _stand_ins(recorded: NDArray[np.bool_], phone_set: PhoneSet) -> NDArray[np.uint8]:
    places = np.array([phone_set.by_likeness.index(phone) for phone in phone_set.phones])
    distances = np.where(recorded[: phone_set.silence], np.abs(places[:, None] - places), np.inf)
    return np.append(distances.argmin(axis=1), phone_set.silence).astype(np.uint8)


def _median_period(periods: NDArray[np.int16]) -> Floats:
    """By time, as the voice's median pitch is."""
    voiced = periods[periods > 0]
    times = np.bincount(voiced, voiced, minlength=2).cumsum()
    return np.array([max(np.searchsorted(times, times[-1] / 2), 1)], np.float32)


def _running_sum(counts: NDArray[Any]) -> NDArray[np.int64]:
    return np.concatenate([[0], np.cumsum(counts, dtype=np.int64)])


def _edges(index: UnitIndex, weights: Weights) -> Floats:
    pitches = index.edge_pitches * (PITCH_STEP * weights.join_pitch)
    # Voicing is a dimension of its own, so that a pitch that is not there costs nothing.
    parts = [index.edge_spectra * SPECTRUM_STEP, pitches * index.edge_voicing, index.edge_voicing]
    edges = np.column_stack(parts).astype(np.float32)
    edges[:, 0] *= weights.join_energy
    return edges


def _embeddings(
    index: UnitIndex,
    rows: NDArray[np.intp],
    lengths: NDArray[np.int64],
    pitches: Floats,
    weights: Weights,
    phone_set: PhoneSet,
) -> Floats:
    contexts = index.contexts[rows]
    real = index.spectra[rows] * np.float32(SPECTRUM_STEP)
    usual = predict(index.effects.astype(np.float32), contexts, index.halves[rows], phone_set)[:, :-1]
    # Two weighted squared distances add up to one, from a point in between, and a constant.
    share = weights.spectrum / (weights.spectrum + weights.context)
    own_cost = share * weights.context * ((real - usual) ** 2).sum(axis=1)
    own_cost += (weights.doubt * index.doubts[rows] + weights.surprise * index.surprises[rows]) * DOUBT_STEP
    sounds = np.hstack([usual + share * (real - usual), np.log(lengths)])
    points = query(contexts, sounds, pitches, weights, phone_set)[:, :-1]
    return np.column_stack([-2 * points, (points**2).sum(axis=1) + own_cost]).astype(np.float32)
