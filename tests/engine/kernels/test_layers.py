"""The compiled layers and labeller give what their twins give, and refuse what does not fit."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainic._kernels import compiled
from crainic._kernels.layers import PlainBlocks, PlainDense, plain_lstm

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
