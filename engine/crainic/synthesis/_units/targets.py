"""What a phrase asks of each of its half-phones."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from crainic._core.options import SpeechOptions
from crainic._core.phones import PhoneSet
from crainic.synthesis._acoustic.contexts import (
    IN_SYLLABLE,
    NUCLEUS,
    PHONE,
    STRESS,
    among,
    half_phones,
    noises,
)
from crainic.synthesis._acoustic.delivery import holds_up_end
from crainic.synthesis._acoustic.reader import CHANGES, SPECTRA, SPECTRUM_WIDTH
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._units.cache import Inventory
from crainic.synthesis._units.database import context_keys, query
from crainic.synthesis._units.weights import Weights
from crainic.utterance import Phrase

_FINAL_HALVES = 6
_USUAL_CHANGE = 1.6


@dataclass(frozen=True, slots=True)
class Targets:
    """One row for each half-phone."""

    keys: NDArray[np.intp]
    queries: Floats
    join_weights: Floats
    """How well a join before it would be heard."""
    lengths: Floats
    """In samples, at the voice's own rate."""
    pitches: Floats
    """At the start and the end, in semitones from the voice's median."""
    pitch_thresholds: Floats
    tempos: Floats
    """The factor on the length that the rate asks for."""
    pitch_factors: Floats
    volumes: Floats
    edge_keeping: Floats
    """From 0, if it is shortened evenly, to 1, if only what lies near the phone's edge is kept."""
    word_starts: list[int]
    ends_voiced: bool


def plan_targets(phrase: Phrase, options: SpeechOptions, inventory: Inventory) -> Targets:
    phone_set, database, weights = inventory.phone_set, inventory.database, inventory.weights
    delivery = inventory.speaker.deliver(phrase, options)
    contexts = delivery.contexts.repeat(2, axis=0)
    contexts[:, :STRESS] = database.stand_ins[contexts[:, :STRESS]]
    halves = np.arange(len(contexts)) % 2
    kinds = half_phones(contexts, halves)
    spectra = delivery.predicted[:, SPECTRA].reshape(-1, SPECTRUM_WIDTH) + database.contrasts[kinds]
    floors = database.usual_spectra[kinds, 0] + weights.vowel_energy
    np.maximum(spectra[:, 0], floors, out=spectra[:, 0], where=contexts[:, IN_SYLLABLE] == NUCLEUS)
    thirds = delivery.pitches.ravel()
    line = np.interp(np.arange(len(contexts) + 1) * 1.5 - 0.5, np.arange(len(thirds)), thirds)
    pitches = np.stack([line[:-1], line[1:]], axis=1, dtype=np.float32)
    lengths, tempos = delivery.lengths.ravel(), delivery.tempos.ravel()
    tempo = lengths @ tempos / lengths.sum()
    if (change := abs(np.log(tempo)) / weights.chosen_tempo) < 2 and np.ptp(delivery.rates) == 0:
        forced = tempo ** max(change - 1, 0)
        lengths, tempos = lengths * tempos / forced, np.full_like(tempos, forced)
    # The recordings have no Romanian questions, so an end that is not their own fall is followed closely.
    is_foreign = holds_up_end(phrase)
    to_end = np.arange(len(contexts))[::-1] / _FINAL_HALVES
    thresholds = weights.pitch_threshold * np.clip(
        to_end - 1, 0.3 if is_foreign else weights.fall_threshold, 1
    )
    steadiness = _USUAL_CHANGE - delivery.predicted[:, CHANGES].ravel()
    in_noise = noises(phone_set)[contexts[:, PHONE]] & (halves == 1)
    last = contexts[-1, PHONE]
    return Targets(
        keys=context_keys(contexts, halves, phone_set),
        queries=query(contexts, spectra, lengths, pitches, weights, phone_set),
        join_weights=np.exp(weights.steady_join * steadiness) * np.where(in_noise, weights.noise_join, 1),
        lengths=lengths,
        pitches=pitches,
        pitch_thresholds=thresholds.astype(np.float32),
        tempos=tempos,
        pitch_factors=delivery.pitch_factors.repeat(2),
        volumes=delivery.volumes.repeat(2),
        edge_keeping=_edge_keeping(weights, phone_set)[kinds],
        word_starts=[2 * start for start in delivery.word_starts],
        ends_voiced=is_foreign
        and not (noises(phone_set)[last] or among(phone_set, phone_set.whispered)[last]),
    )


@lru_cache(maxsize=8)
def _edge_keeping(weights: Weights, phone_set: PhoneSet) -> Floats:
    keeping = np.zeros((phone_set.count, 2), np.float32)
    keeping[: len(phone_set.vowels)] = weights.vowel_edges
    keeping[among(phone_set, phone_set.stops)] = weights.closure_edge, weights.burst_edge
    keeping[among(phone_set, phone_set.affricates)] = weights.closure_edge, weights.affricate_edge
    return keeping.ravel()
