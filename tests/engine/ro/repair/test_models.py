import itertools
import shutil

import numpy as np
import pytest

from crainic import ModelError
from crainic._core.storage import SHIPPED, Model
from crainic._kernels.layers import PlainDense, plain_lstm
from crainic._languages.ro.repair import network
from crainic._languages.ro.repair.restorer import Restorer, shipped_restorer
from crainic._languages.ro.repair.trigrams import CLOSING, OPENING
from crainic.lexical._hashed import BloomFilter, ByteTable


def test_hashed_tables_hold_their_members_and_few_strangers():
    hashes = np.random.default_rng(0).integers(0, 2**64, 4000, dtype=np.uint64)
    members, strangers = hashes[:2000], hashes[2000:].tolist()
    table, bloom = ByteTable.build(members, np.arange(2000) % 256), BloomFilter.build(members, 11)
    assert [table.get(each) for each in members.tolist()] == [number % 256 for number in range(2000)]
    assert all(table.get(each) is None for each in strangers)
    assert all(each in bloom for each in members.tolist())
    assert sum(each in bloom for each in strangers) < 30


def test_viterbi_finds_the_best_of_all_paths():
    restorer = shipped_restorer()
    alternatives = [word.choices for word in restorer.read(["fata", "sa", "va", "sta", "in", "casa"]).words]

    def log_p(path):
        words = [OPENING, OPENING, *path, CLOSING]
        return sum(restorer.trigrams.log_p(*words[start : start + 3]) for start in range(len(path) + 1))

    best = max(map(log_p, itertools.product(*alternatives)))
    assert log_p(restorer.trigrams.best_path(alternatives)) == pytest.approx(best)


def test_the_recurrent_layer_is_a_bidirectional_lstm(monkeypatch):
    # The compiled layers trade precision for speed, and have their own tests against these.
    monkeypatch.setattr(network, "Dense", PlainDense)
    monkeypatch.setattr(network, "lstm", plain_lstm)
    model = Model(SHIPPED / "diacritics-network", network.FORMAT)
    weights, bias, recurrent = map(model.array, ("gates", "gates_bias", "recurrent"))
    vectors = np.random.default_rng(0).normal(0, 0.5, (6, len(weights))).astype(np.float32)

    def run(inputs, recurrent):
        state = cell = np.zeros(len(recurrent))
        for given in inputs:
            *halved, candidate = np.split(given + state @ recurrent, 4)
            admit, keep, emit = (1 / (1 + np.exp(-2 * each)) for each in halved)
            cell = keep * cell + admit * np.tanh(candidate)
            yield (state := emit * np.tanh(cell))

    forward, backward = np.split(vectors @ weights + bias, 2, axis=1)
    expected = np.hstack([list(run(forward, recurrent[0])), list(run(backward[::-1], recurrent[1]))[::-1]])
    states = network.Network(model, shipped_restorer().lexicon)._recur(vectors)
    assert states == pytest.approx(expected, abs=1e-4)


def test_a_cut_model_file_is_named(tmp_path):
    shutil.copytree(SHIPPED / "diacritics", tmp_path / "diacritics")
    (tmp_path / "diacritics/words.marisa").write_bytes(b"cut")
    with pytest.raises(ModelError, match=r"words\.marisa"):
        Restorer(tmp_path)
