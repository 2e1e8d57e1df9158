"""Recordings as the network learns from them, and batches of them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from numpy.typing import NDArray
from scipy import ndimage

from crainic._diagnostics import pitch as measured
from crainic.synthesis._acoustic.contexts import PHONE, describe
from crainic.synthesis._acoustic.labels import ENDINGS
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._parametric.filters import HOP, pulse_train
from crainic.synthesis._parametric.inputs import ANY_CLARITY, STATES, Inputs, network_inputs
from crainic.training._voice.acoustics import find_pulses
from crainic.training._voice.aligned import AlignedVoice, shard_measures
from crainic.training._voice.corpora import Corpus
from crainic.training._voice.shards import read_sound
from crainic.training._voice.stack import with_gap
from crainic.training._voice.takes import Take, all_takes, median_pitch, take_pitches

_MEASURES_A_FRAME = HOP // measured.HOP
_SILENCE_BEFORE, _SILENCE_AFTER = 6, 14  # Frames of 5 ms, at most.
_PHONE_GAP, _FRAME_GAP = 2, 3
"""Masked rows between two takes of a batch, as many as a convolution reaches."""
_UNTOLD_CLARITY = 0.15
_HELD_OUT_EVERY = 100
_LONGEST = 1500  # Frames.


@dataclass(frozen=True, slots=True)
class Example:
    corpus: Corpus
    inputs: Inputs
    sound: Floats
    """It starts at the middle of the first frame."""
    pulses: NDArray[np.float64]
    voiced: NDArray[np.bool_]
    held_out: bool


class Batch(NamedTuple):
    """Takes end to end. A mask is 0 in the gaps between them."""

    phones: torch.Tensor
    traits: torch.Tensor
    speakers: torch.Tensor
    phone_mask: torch.Tensor
    state_measures: torch.Tensor
    frame_states: torch.Tensor
    frame_measures: torch.Tensor
    frame_mask: torch.Tensor
    voiced: torch.Tensor
    periods: torch.Tensor
    sound: torch.Tensor
    pulses: torch.Tensor


def read_examples(corpus: Corpus, voice: AlignedVoice) -> list[Example]:
    sound, pulses = _sound_and_pulses(voice.shards)
    takes, pitch = all_takes(voice, corpus.phone_set), voice.acoustics.pitch
    contexts = [describe([word.syllables for word in take.words], corpus.phone_set) for take in takes]
    held_out = {placed.first_frame for placed, _ in voice.kept[_HELD_OUT_EVERY // 2 :: _HELD_OUT_EVERY]}
    median, examples = median_pitch(pitch), []
    for take, own, clarity in zip(takes, contexts, _clarities(takes, contexts), strict=True):
        first = take.edges[0] - min(take.silence_before, _SILENCE_BEFORE)
        frames = (take.edges[-1] + min(take.silence_after, _SILENCE_AFTER) - first) // _MEASURES_A_FRAME
        if frames > _LONGEST:
            continue
        # A measure stands for the half of a hop on each side of it.
        edges = (take.edges - 0.5 - first) / _MEASURES_A_FRAME
        ending, pitches = ENDINGS[take.words[-1].punctuation], take_pitches(take, pitch, median)
        start, end = first * measured.HOP, first * measured.HOP + frames * HOP
        examples.append(
            Example(
                corpus,
                network_inputs(own, ending, clarity, edges, pitches, frames, corpus.phone_set),
                sound[start:end],
                pulses[slice(*np.searchsorted(pulses, (start, end)))] - start,
                pitch[first::_MEASURES_A_FRAME][:frames] > 0,
                take.placed.first_frame in held_out,
            )
        )
    return [example for example in examples if len(example.pulses) > 1]


def _sound_and_pulses(shards: Sequence[Path]) -> tuple[Floats, NDArray[np.float64]]:
    sounds, pulses, start = [], [], 0
    for shard in shards:
        sounds.append(read_sound(shard))
        found = find_pulses(sounds[-1], shard_measures(shard).pitch)
        # Jitter from the measurement would do the work of noise, which speech then has to do without.
        pulses.append(start + np.sort(ndimage.gaussian_filter1d(found, 1.0)))
        start += len(sounds[-1])
    return np.concatenate(sounds), np.concatenate(pulses)


def _clarities(takes: Sequence[Take], contexts: Sequence[NDArray[np.uint8]]) -> list[NDArray[np.intp]]:
    phones = np.concatenate(contexts)[:, PHONE]
    doubts = np.concatenate([take.doubts for take in takes])
    thirds = np.zeros(len(phones), np.intp)
    for phone in np.unique(phones):
        own = phones == phone
        thirds[own] = np.searchsorted(np.quantile(doubts[own], (1 / 3, 2 / 3)), doubts[own])
    return np.split(thirds, np.cumsum([len(own) for own in contexts[:-1]]))


def fill(examples: Sequence[Example], frames: int) -> Iterator[list[Example]]:
    """In order, in groups of a little over so many frames."""
    group: list[Example] = []
    for example in examples:
        group.append(example)
        if sum(len(member.voiced) for member in group) >= frames:
            yield group
            group = []
    if group:
        yield group


def make_batch(
    group: Sequence[Example],
    number: Callable[[Corpus], tuple[int, int]],
    chance: np.random.Generator | None = None,
) -> Batch:
    """`number` gives the network's row for a corpus's speaker, and for its first phone."""
    rows, state = [], 0
    for example in group:
        inputs, (speaker, first_phone) = example.inputs, number(example.corpus)
        traits, ones = inputs.traits.copy(), np.ones((len(inputs.phones), 1), np.float32)
        if chance and chance.random() < _UNTOLD_CLARITY:
            traits[1:-1, -1] = traits[0, -1] + ANY_CLARITY
        by_phone = inputs.phones + first_phone, traits, np.full(len(ones), speaker), ones
        periods = np.gradient(example.pulses)
        by_frame = (
            inputs.frame_states + state,
            inputs.frame_measures,
            np.ones((len(example.voiced), 1), np.float32),
            example.voiced[:, None].astype(np.float32),
            np.interp(HOP * np.arange(len(example.voiced))[:, None], example.pulses, periods).astype(
                np.float32
            ),
        )
        pulses = pulse_train(example.pulses, periods, len(example.sound))
        rows.append(
            [
                *(with_gap(part, _PHONE_GAP) for part in by_phone),
                with_gap(inputs.state_measures, STATES * _PHONE_GAP),
                *(with_gap(part, _FRAME_GAP) for part in by_frame),
                *(with_gap(part, _FRAME_GAP * HOP) for part in (example.sound, pulses)),
            ]
        )
        state += STATES * (len(ones) + _PHONE_GAP)
    return Batch(*(torch.from_numpy(np.concatenate(column)) for column in zip(*rows, strict=True)))
