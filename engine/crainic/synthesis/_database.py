"""The units of a voice, laid out for the search."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from crainic._phones import AFFRICATES, FRICATIVES, PHONES, SONORANTS, STOPS, VOWELS
from crainic.synthesis._index import DOUBT_STEP, DROPPED, PITCH_STEP, SPECTRUM_STEP, UnitIndex
from crainic.synthesis._segments import (
    COLUMN_SIZES,
    IN_PHRASE,
    IN_WORD,
    LEFT,
    PHONE,
    PHONE_COUNT,
    PHONE_IDS,
    RIGHT,
    SILENCE,
    STRESS,
    effect_rows,
    half_phones,
)
from crainic.synthesis._weights import Weights

Floats = NDArray[np.float32]
KINDS = PHONE_COUNT * 2
_BY_LIKENESS = "a ə ɨ u w o o̯ e̯ e i j ʲ l r n m v b d ɡ k t p f h s t͡s z ʒ d͡ʒ t͡ʃ ʃ".split()  # noqa: SIM905
_CONSONANTS = STOPS + AFFRICATES + FRICATIVES + SONORANTS
IS_NOISE = np.isin(np.arange(PHONE_COUNT), [PHONE_IDS[phone] for phone in STOPS + AFFRICATES + FRICATIVES])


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


def context_keys(contexts: NDArray[np.uint8], halves: NDArray[np.integer]) -> NDArray[np.intp]:
    """The half-phone, then the neighbour that it touches, then the other neighbour."""
    near = np.where(halves, contexts[:, RIGHT], contexts[:, LEFT])
    far = np.where(halves, contexts[:, LEFT], contexts[:, RIGHT])
    return (half_phones(contexts, halves) * PHONE_COUNT + near) * PHONE_COUNT + far


def predict(effects: Floats, contexts: NDArray[np.uint8], halves: NDArray[np.integer]) -> Floats:
    """The spectrum, then the log length in samples, that the voice usually has in each context."""
    kinds = half_phones(contexts, halves)
    return sum((effects[kinds, rows] for rows in effect_rows(contexts).T), np.zeros(1, np.float32))


def query(contexts: NDArray[np.uint8], sounds: Floats, pitches: Floats, weights: Weights) -> Floats:
    """A point whose squared distance from another is their target cost, and a 1 for a unit's own cost."""
    pitch_weight = np.where(IS_NOISE[contexts[:, PHONE], None], 0.2, 1) * weights.pitch
    columns = {STRESS: weights.stress, IN_WORD: weights.place, IN_PHRASE: weights.place}
    parts = (
        sounds[:, :-1] * np.sqrt(weights.spectrum + weights.context),
        sounds[:, -1:] * np.sqrt(weights.duration),
        pitches * np.sqrt(pitch_weight),
        *(np.eye(COLUMN_SIZES[at])[contexts[:, at]] * np.sqrt(cost / 2) for at, cost in columns.items()),
        np.ones((len(contexts), 1)),
    )
    return np.concatenate(parts, axis=1, dtype=np.float32)


def lay_out(index: UnitIndex, weights: Weights) -> Database:
    usable = np.flatnonzero((index.contexts[:, PHONE] != SILENCE) & (index.doubts != DROPPED))
    keys = context_keys(index.contexts[usable], index.halves[usable])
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
    counts = np.bincount(kinds, minlength=KINDS)
    means = np.bincount(kinds, lengths[:, 0], KINDS) / np.maximum(counts, 1)
    return Database(
        key_starts=_running_sum(np.bincount(keys, minlength=KINDS * PHONE_COUNT**2)).astype(np.int32),
        embeddings=_embeddings(index, rows, lengths, pitches, weights),
        starts=np.hstack([edges, norms, ones])[rows],
        ends=np.hstack([-2 * edges, ones, norms])[rows + 1],
        successors=unit_of_row[rows + 1],
        mark_spans=mark_spans,
        pitches=pitches,
        marks=marks,
        voiced=index.periods > 0,
        median_period=_median_period(index.periods),
        effects=_contrasted(index.effects.astype(np.float32), counts > 0, weights),
        usual_lengths=np.stack([means, counts / len(rows)]).astype(np.float32),
        stand_ins=_stand_ins((counts[0::2] > 0) & (counts[1::2] > 0)),
    )


def _contrasted(effects: Floats, recorded: NDArray[np.bool_], weights: Weights) -> Floats:
    """Targets that favour a phone's clearest examples over its average ones. Energy and length stay."""
    for members, contrast in (VOWELS, weights.vowel_contrast), (_CONSONANTS, weights.consonant_contrast):
        for half in (0, 1):
            phones = np.array([PHONE_IDS[phone] for phone in members])
            phones = phones[recorded[2 * phones + half]]
            if len(phones) < 2:
                continue
            means = effects[2 * phones + half, phones, 1:-1]
            away = means[:, None] - means
            nearness = ((away**2).sum(axis=2) + 1e-3) ** -3 * (1 - np.eye(len(phones)))
            shares = nearness / nearness.sum(axis=1, keepdims=True)
            effects[2 * phones + half, phones, 1:-1] += contrast * np.einsum("pq,pqd->pd", shares, away)
    return effects


def _stand_ins(recorded: NDArray[np.bool_]) -> NDArray[np.uint8]:
    places = np.array([_BY_LIKENESS.index(phone) for phone in PHONES])
    distances = np.where(recorded[:SILENCE], np.abs(places[:, None] - places), np.inf)
    return np.append(distances.argmin(axis=1), SILENCE).astype(np.uint8)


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
    index: UnitIndex, rows: NDArray[np.intp], lengths: NDArray[np.int64], pitches: Floats, weights: Weights
) -> Floats:
    contexts = index.contexts[rows]
    real = index.spectra[rows] * np.float32(SPECTRUM_STEP)
    usual = predict(index.effects.astype(np.float32), contexts, index.halves[rows])[:, :-1]
    # Two weighted squared distances add up to one, from a point in between, and a constant.
    share = weights.spectrum / (weights.spectrum + weights.context)
    own_cost = share * weights.context * ((real - usual) ** 2).sum(axis=1)
    own_cost += (weights.doubt * index.doubts[rows] + weights.surprise * index.surprises[rows]) * DOUBT_STEP
    sounds = np.hstack([usual + share * (real - usual), np.log(lengths)])
    points = query(contexts, sounds, pitches, weights)[:, :-1]
    return np.column_stack([-2 * points, (points**2).sum(axis=1) + own_cost]).astype(np.float32)
