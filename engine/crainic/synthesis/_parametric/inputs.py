"""What the network is told of a phrase, alike in training and in speech. Times are in frames."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crainic._core.phones import PhoneSet
from crainic.synthesis._acoustic.contexts import (
    IN_PHRASE,
    IN_SYLLABLE,
    IN_WORD,
    OWN_SIZES,
    PHONE,
    STRESS,
)
from crainic.synthesis._acoustic.labels import EXCLAIMS, RUNS_ON
from crainic.synthesis._acoustic.stack import Floats

STATES = 3
CLEAR, USUAL, BLURRED, ANY_CLARITY = range(4)
"""A recorded phone's third among its like, by how well the aligner knew it."""
_PLACES = [STRESS, IN_SYLLABLE, IN_WORD, IN_PHRASE]
_TRAIT_SIZES = [*(OWN_SIZES[column] for column in _PLACES), EXCLAIMS - RUNS_ON + 1, ANY_CLARITY + 1]
_TRAIT_STARTS = np.cumsum([0, *_TRAIT_SIZES[:-1]])
TRAITS, STATE_MEASURES, FRAME_MEASURES = sum(_TRAIT_SIZES), 3, 6
_PITCH_SPREAD = 4.0
_REACHES = np.array([1.5, 6.0])


class Inputs(NamedTuple):
    """A silence stands before and after the phones, as one more phone."""

    phones: NDArray[np.intp]
    traits: NDArray[np.intp]
    state_measures: Floats
    frame_states: NDArray[np.intp]
    frame_measures: Floats


def pitch_at(times: NDArray[np.float64], edges: NDArray[np.float64], pitches: Floats) -> NDArray[np.float64]:
    """`edges` are those of the phones, and each has a pitch in the middle of each third."""
    places = np.interp((np.arange(pitches.size) + 0.5) / 3, np.arange(len(edges)), edges)
    return np.interp(times, places, pitches.ravel())


def network_inputs(
    contexts: NDArray[np.uint8],
    ending: int,
    clarity: NDArray[np.intp] | int,
    edges: NDArray[np.float64],
    pitches: Floats,
    frames: int,
    phone_set: PhoneSet,
) -> Inputs:
    """`edges` are those of the phones' states, and the frames before and after them are silent."""
    phones = np.full(len(contexts) + 2, phone_set.silence)
    phones[1:-1] = contexts[:, PHONE]
    traits = np.zeros((len(phones), len(_TRAIT_SIZES)), np.intp)
    traits[1:-1, :-2], traits[:, -2], traits[1:-1, -1] = contexts[:, _PLACES], ending - RUNS_ON, clarity
    # A silence is timed from the speech, so that its own length tells nothing.
    bounds = np.concatenate([edges[0] - (30, 3, 1), edges, edges[-1] + (2, 5, 30)])
    lengths = np.diff(bounds)
    state_measures = np.empty((len(lengths), STATE_MEASURES), np.float32)
    state_measures[:, 0] = np.log(lengths / 2.5)
    state_measures[:, 1] = np.log(np.diff(bounds[::STATES]) / 7.5).repeat(STATES)
    state_measures[:, 2] = pitch_at(bounds[:-1] + lengths / 2, edges[::STATES], pitches) / _PITCH_SPREAD

    times = np.arange(frames, dtype=np.float64)
    states = np.searchsorted(bounds[1:-1], times, side="right")
    since, until = times - bounds[states], bounds[states + 1] - times
    frame_measures = np.empty((frames, FRAME_MEASURES), np.float32)
    frame_measures[:, 0] = (since - until) / lengths[states]
    frame_measures[:, 1] = pitch_at(times, edges[::STATES], pitches) / _PITCH_SPREAD
    frame_measures[:, 2:4] = np.exp(-since[:, None] / _REACHES)
    frame_measures[:, 4:] = np.exp(-until[:, None] / _REACHES)
    return Inputs(phones, traits + _TRAIT_STARTS, state_measures, states, frame_measures)


def close_lone_vowel(inputs: Inputs, phone_set: PhoneSet) -> None:
    """Put the silent closure of a "t" after it. Left open, a lone "ă" drifts as far as "a"."""
    inputs.phones[-1], inputs.state_measures[-STATES:, :2] = phone_set.numbers["t"], 0
