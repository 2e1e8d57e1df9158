import itertools
import random

import numpy as np
import pytest

from crainic._core.storage import Model, save_model
from crainic.lexical._labeller import Features, Labeller, Sample, best_paths
from crainic.training._common.mira import label_all, train_labeller


def words(seed, count):
    chance = random.Random(seed)
    return ["".join(chance.choices("abc", k=chance.randint(1, 9))) for _ in range(count)]


def seen_a(word):
    return ["after" if "a" in word[: at + 1] else "before" for at in range(len(word))]


def test_the_chain_carries_what_no_window_sees(tmp_path):
    known, new = words(0, 600), words(1, 100)
    trained = train_labeller(
        [*map(Sample, known)], [*map(seen_a, known)], ["w0", "w-1..0"], size=999, batch=4
    )
    arrays, settings = trained.parts()
    save_model(tmp_path, 1, arrays=arrays, settings=settings)
    assert label_all(Labeller.load(Model(tmp_path, 1)), [*map(Sample, new)]) == [*map(seen_a, new)]


def test_skipping_settled_samples_learns_as_much():
    known, new = words(0, 600), words(1, 100)
    trained = train_labeller(
        [*map(Sample, known)], [*map(seen_a, known)], ["w0"], size=99, batch=4, revisit=0.1
    )
    assert label_all(trained, [*map(Sample, new)]) == [*map(seen_a, new)]


def test_attributes_and_tracks_are_features():
    samples = [Sample("ab", (kind,), (track,), [1]) for kind in "NV" for track in ("xx", "xy")]
    answers = [["1"], ["2"], ["3"], ["4"]]
    labeller = train_labeller(samples * 30, answers * 30, ["a0 x0"], size=999, chained=False, batch=1)
    assert labeller.label(samples) == answers


def test_viterbi_finds_what_trying_every_path_finds():
    chance = np.random.default_rng(0)
    lengths = np.array([3, 1, 4])
    scores, pairs = (chance.normal(size=shape).astype(np.float32) for shape in ((8, 3), (4, 4)))

    def total(rows, path):
        return rows[range(len(path)), path].sum() + sum(
            pairs[a, b] for a, b in itertools.pairwise([3, *path, 3])
        )

    expected = []
    for rows in np.split(scores, lengths.cumsum()[:-1]):
        expected += max(itertools.product(range(3), repeat=len(rows)), key=lambda path: total(rows, path))
    assert best_paths(scores, lengths, pairs).tolist() == expected


def test_mistakes_of_the_caller_are_named():
    with pytest.raises(ValueError, match="no part of a feature template"):
        Features(["z1"], 10)
    with pytest.raises(ValueError, match="one label for each place"):
        train_labeller([Sample("ab")], [["x"]], ["w0"], size=10)
