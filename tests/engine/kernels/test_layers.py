"""The compiled layers and labeller give what their twins give, and refuse what does not fit."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainic._kernels import compiled
from crainic._kernels.layers import PlainBlocks, PlainDense, plain_embed, plain_lstm, plain_sum_runs
from crainic._languages.ro.grammar.tagger import shipped_network
from crainic._languages.ro.grammar.tagger_network import plain_choose_tags
from crainic._languages.ro.intonation.breaks import shipped_pauses
from crainic._languages.ro.pronunciation.syllables import sample_of, shipped_syllabifier
from crainic.lexical._labeller import best_paths, plain_best_paths
from crainic.prosody._forest import plain_odds
from crainic.synthesis._acoustic.reader import plain_traits_of, traits_of

WORDS = "Ana a pus o masă la mare și sare care vine mai"
RANDOM = st.integers(0, 2**32).map(np.random.default_rng)


def normal(random, *shape, scale=1.0):
    return (scale * random.standard_normal(shape)).astype(np.float32)


@given(RANDOM, st.integers(0, 55), st.integers(1, 200), st.integers(1, 70), st.booleans())
def test_dense(random, count, inputs, outputs, rectified):
    weights, bias = normal(random, inputs, outputs, scale=inputs**-0.5), normal(random, outputs)
    rows = normal(random, count, inputs)
    found, wanted = (kind(weights, bias)(rows, rectified) for kind in (compiled.Dense, PlainDense))
    np.testing.assert_allclose(found, wanted, atol=4e-3)


def test_no_sum_overflows():
    assert compiled.Dense(np.ones((4000, 1)))(np.ones((1, 4000))) == pytest.approx(4000, rel=1e-4)


@given(RANDOM, st.integers(1, 60), st.integers(4, 50), st.sampled_from([1, 3, 7]), st.booleans())
def test_blocks(random, count, width, taps, masked):
    shapes = (2, taps, width), (2, width, 2 * width), (2, 2 * width), (2, 2 * width, width)
    weights = [normal(random, *shape, scale=width**-0.5) for shape in shapes]
    rows, mask = normal(random, count, width), np.float32(random.random((count, 1)) < 0.8) if masked else None
    found, wanted = (kind(*weights)(rows, mask) for kind in (compiled.Blocks, PlainBlocks))
    np.testing.assert_allclose(found, wanted, atol=2e-2)


@given(RANDOM, st.integers(0, 30), st.integers(1, 40))
def test_lstm(random, steps, size):
    inputs, weights = normal(random, steps, 4 * size), normal(random, size, 4 * size, scale=size**-0.5)
    found = compiled.lstm(inputs, compiled.Dense(weights))
    np.testing.assert_allclose(found, plain_lstm(inputs, PlainDense(weights)), atol=2e-3)


@pytest.mark.parametrize(
    "call",
    [
        lambda: compiled.Dense(np.ones((3, 2)), np.ones(3)),
        lambda: compiled.Dense(np.ones((0, 2))),
        lambda: compiled.Dense(np.full((3, 2), np.nan)),
        lambda: compiled.Dense(np.ones((3, 2)))(np.ones((1, 4))),
        lambda: compiled.Blocks(np.ones((1, 3, 4)), np.ones((1, 4, 8)), np.ones((1, 8)), np.ones((1, 8, 5))),
        lambda: compiled.lstm(np.ones((2, 8)), compiled.Dense(np.ones((3, 8)))),
        lambda: compiled.best_paths(np.ones((2, 2), "f"), np.array([3]), np.ones((3, 3), "f")),
        lambda: compiled.best_paths(np.ones((2, 2), "f"), np.array([2]), np.ones((2, 2), "f")),
    ],
)
def test_what_does_not_fit_is_refused(call):
    with pytest.raises(ValueError, match="do not fit"):
        call()


@given(RANDOM, st.sampled_from([np.int8, np.float32]), st.integers(1, 70), st.integers(0, 30))
def test_sums_of_rows(random, kind, width, count):
    table, rows = random.integers(-127, 128, (9, width)).astype(kind), random.integers(9, size=count)
    runs = table, rows, np.sort(random.integers(count + 1, size=5)), random.random(count)
    np.testing.assert_allclose(compiled.sum_runs(*runs), plain_sum_runs(*runs), atol=1e-3)
    grid = random.integers(9, size=(3, count))
    assert (compiled.embed(table, grid) == plain_embed(table, grid)).all()
    with pytest.raises(IndexError):
        compiled.embed(table, [[9]])


@given(st.lists(st.text("abcdeiouăș", min_size=1, max_size=14), min_size=1, max_size=5))
def test_the_labeller(words):
    labeller = shipped_syllabifier()._labeller
    encoded = labeller.features.encode([sample_of(word, 0) for word in words])
    np.testing.assert_allclose(labeller.score(encoded), labeller.plain_score(encoded), atol=1e-3)
    path = labeller.score(encoded), encoded.lengths, labeller.transitions
    assert best_paths(*path).tolist() == plain_best_paths(*path).tolist()


@given(RANDOM, st.integers(0, 9))
def test_the_forest(random, count):
    trees = shipped_pauses()._trees
    features = random.integers(64, size=(count, trees[0].max() + 1), dtype=np.uint8)
    np.testing.assert_allclose(
        compiled.forest_odds(features, *trees), plain_odds(features, *trees), atol=1e-9
    )


@given(st.lists(st.sampled_from([*WORDS.split(), ",", "xyzul"]), min_size=1, max_size=12), RANDOM)
def test_the_choice_of_tags(forms, random):
    net = shipped_network()
    tokens = net._describe(forms)
    layers = normal(random, sum(token.only_tag is None for token in tokens), net._output.shape[1])
    arguments = tokens, layers, net._last, net._second_last, net._output, net._score_all
    assert compiled.choose_tags(*arguments) == plain_choose_tags(*arguments)
    with pytest.raises(IndexError):
        compiled.choose_tags(net._describe(["xyzul"]), layers[:0], *arguments[2:])


@given(RANDOM, st.integers(1, 70))
def test_the_traits_of_phones(random, count):
    contexts, labels = (random.integers(3, size=(count, width), dtype=np.uint8) for width in (10, 4))
    assert (traits_of(contexts, labels) == plain_traits_of(contexts, labels)).all()
    with pytest.raises(ValueError, match="do not fit"):
        traits_of(contexts, labels[1:])
