"""The compiled search, joins and vocoder give what their twins give, and survive a damaged voice."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crainic import ModelError, SpeechOptions
from crainic._kernels import compiled
from crainic.pipeline import plan_speech
from crainic.synthesis._acoustic import outlet
from crainic.synthesis._parametric import filters, sharpening, vocoder
from crainic.synthesis._units.psola import Joiner, PlainJoiner
from crainic.synthesis._units.search import plain_search, select_units
from crainic.synthesis._units.targets import plan_targets

RANDOM = st.integers(0, 2**32).map(np.random.default_rng)
WORDS = "a și vine mâine Gheorghe optsprezece ceai joacă pomi strâmt acasă, hârtie"
TEXTS = st.builds(
    lambda words, end: " ".join(words) + end,
    st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=7),
    st.sampled_from(".?"),
)
OPTIONS = st.builds(
    SpeechOptions,
    rate=st.floats(80, 700),
    pitch=st.floats(0.5, 2),
    volume=st.floats(0.1, 2),
    repair=st.just("none"),
)


@pytest.fixture(scope="module")
def inventory(synthesizer):
    return synthesizer._kept.voice.inventory


def targets_of(text, options, inventory):
    """In double precision, so that a step is never rounded two ways."""
    targets = plan_targets(next(plan_speech(text, options, None))[1][-1], options, inventory)
    names = "lengths pitches pitch_thresholds tempos pitch_factors volumes edge_keeping"
    return replace(targets, **{name: getattr(targets, name).astype(float) for name in names.split()})


@given(TEXTS, OPTIONS)
@settings(max_examples=30)
def test_search_and_joins(inventory, text, options):
    targets = targets_of(text, options, inventory)
    lots = list(select_units(targets, inventory))
    assert [lot.tolist() for lot in lots] == [lot.tolist() for lot in plain_search(targets, inventory)]
    ours, twin = Joiner(targets, inventory), PlainJoiner(targets, inventory)
    for units in lots:
        (pcm, starts), (wanted, wanted_starts) = ours.join(units), twin.join(units)
        assert starts.tolist() == wanted_starts.tolist()
        np.testing.assert_allclose(np.frombuffer(pcm, "<i2"), np.frombuffer(wanted, "<i2"), atol=1)


@given(
    RANDOM,
    st.sampled_from(["key_starts", "successors", "mark_spans", "marks", "pitches", "starts", "voiced"]),
)
def test_a_damaged_database_gives_an_error_or_sound_and_no_crash(inventory, random, name):
    array = getattr(inventory.database, name).copy()
    if random.random() < 0.3:
        array = array[: random.integers(len(array))].copy()
    else:
        raw = array.reshape(-1).view(np.uint8)
        raw[random.integers(40) :: random.integers(1, 200)] = random.integers(256)
    damaged = replace(inventory, database=replace(inventory.database, **{name: array}))
    targets, lengths = targets_of("Ana vine mâine acasă?", SpeechOptions(), inventory), []
    with suppress(ValueError, IndexError, ModelError):
        joiner = Joiner(targets, damaged)
        lengths += (len(joiner.join(units)[1]) for units in select_units(targets, damaged))
        assert sum(lengths) == len(targets.keys)


@given(RANDOM, st.sampled_from([240, 120, 80]), st.integers(1, 20), st.integers(0, 400))
@settings(max_examples=25)
def test_the_vocoder(random, hop, count, first):
    frames = (0.3 * random.standard_normal((count, filters.OUTPUTS))).astype(np.float32)
    pulses = random.standard_normal((first + count + 1) * hop, np.float32)
    volumes = random.random(count, np.float32)
    found, wanted = np.zeros((2, (count + filters.FFT_SIZE // hop + 1) * hop), np.float32)
    vocoder._filter(hop)(frames, volumes, pulses, first, found)
    vocoder.plain_filter(hop, frames, volumes, pulses, first, wanted)
    np.testing.assert_allclose(found, wanted, atol=1e-4 * np.abs(wanted).max())


@given(st.lists(st.floats(0, 320), max_size=9), st.integers(1, 300))
def test_pulses(places, length):
    arguments = np.array(places), np.linspace(50, 400, len(places)), length
    np.testing.assert_allclose(
        filters.pulse_train(*arguments), filters.plain_pulse_train(*arguments), atol=1e-4
    )


@given(RANDOM, st.integers(0, 9), st.integers(1, 150))
def test_powers(random, count, width):
    gains, widths = 15 * random.standard_normal((count, width), np.float32), random.random(width, np.float32)
    wanted = sharpening.plain_log_powers(gains, widths)
    np.testing.assert_allclose(compiled.log_powers(gains, widths), wanted, atol=1e-4)


@given(RANDOM, st.integers(0, 99), st.floats(1, 1e6))
def test_pcm(random, count, level):
    sound = level * random.standard_normal(count, np.float32)
    found = compiled.to_pcm(sound, outlet._KNEE, outlet._HEADROOM)
    np.testing.assert_allclose(
        np.frombuffer(found, "<i2"), np.frombuffer(outlet.plain_pcm(sound), "<i2"), atol=1
    )
