"""Speech comes from numpy, and training from torch. They must be the same network and the same vocoder."""

from itertools import count
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
import torch

from crainic import SpeechOptions
from crainic._diagnostics.pitch import track_pitch
from crainic._diagnostics.trace import trace_speech
from crainic._kernels.layers import PlainBlocks, PlainDense
from crainic._languages.ro.phones import PHONE_SET
from crainic.synthesis._acoustic import stack
from crainic.synthesis._acoustic.contexts import describe
from crainic.synthesis._acoustic.labels import ENDS
from crainic.synthesis._acoustic.reader import LOG_LENGTH, MEASURES, Heard, Reader
from crainic.synthesis._parametric import network, vocoder
from crainic.synthesis._parametric.filters import BANDS, HOP, OUTPUTS, pulse_train
from crainic.synthesis._parametric.inputs import CLEAR, network_inputs
from crainic.synthesis._parametric.sharpening import sharpened
from crainic.synthesis._parametric.tuning import Tuning
from crainic.training._voice.corpora import Corpus
from crainic.training._voice.parametric import trainer
from crainic.training._voice.parametric.examples import Example, make_batch
from crainic.training._voice.parametric.losses import _Power
from crainic.training._voice.parametric.network import Network
from crainic.training._voice.parametric.trainer import Schedule, Trainer
from crainic.training._voice.parametric.vocoder import Vocoder, windowed_spectra
from crainic.training._voice.reader_network import train_stack
from crainic.training._voice.stack import as_arrays
from crainic.training._voice.transcript import transcribe

CORPUS = Corpus(Path(), "ana", "ro", PHONE_SET)


def contexts_of(text):
    return describe([word.syllables for word in transcribe(text)[1]], PHONE_SET)


def example(text, sound=None):
    contexts = contexts_of(text)
    edges = 3 + np.arange(3 * len(contexts) + 1) * 2.3
    frames, pitches = int(edges[-1]) + 7, np.zeros((len(contexts), 3), np.float32)
    inputs = network_inputs(contexts, ENDS, CLEAR, edges, pitches, frames, PHONE_SET)
    sound = np.resize(np.zeros(1, np.float32) if sound is None else sound, frames * HOP)
    return Example(
        CORPUS, inputs, sound, np.arange(9, len(sound), 180.0), track_pitch(sound)[::2][:frames] > 0, False
    )


def test_frames_are_the_same_in_a_batch_in_torch_and_piece_by_piece_in_numpy(monkeypatch):
    # The compiled layers round their weights, and have tests of their own against these twins.
    monkeypatch.setattr(network, "Dense", PlainDense)
    monkeypatch.setattr(stack, "Blocks", PlainBlocks)
    torch.manual_seed(0)
    trained = Network(PHONE_SET.count, 1)
    torch.nn.init.normal_(trained.head, std=0.1)
    first, second = example("Da."), example("Bunicii mei locuiesc într-un sat de munte.")
    wanted = (
        trained(make_batch([first, second], lambda _: (0, 0))).detach().numpy()[len(first.voiced) + 3 : -3]
    )
    weights = as_arrays(trained)
    usual = wanted.mean(axis=0)[:60]
    ours = network.Network(weights | {"phones.ro": weights["phones"], "usual_envelope": usual}, "ro")
    frames, wanted = network.Frames(ours, second.inputs, Tuning()), sharpened(wanted, usual, Tuning())
    for end in (5, 40, 10_000):
        assert frames.until(end) == pytest.approx(wanted[:end], abs=1e-3)


def test_the_two_vocoders_make_the_same_pulses():
    frames = np.random.default_rng(0).normal(0, 0.2, (60, OUTPUTS)).astype(np.float32)
    frames[:, -BANDS:], period = 30, 171.3
    ours = vocoder.Vocoder(np.full(len(frames), period), HOP)
    ones = np.ones(len(frames), np.float32)
    streamed = np.concatenate([ours.sound(frames[:7], ones[:7]), ours.sound(frames[7:], ones[7:])])[
        ours.delay :
    ]
    places = np.arange(0.5, 90) * period - HOP / 2
    pulses = torch.from_numpy(pulse_train(places + HOP, np.full(90, period), 61 * HOP)[HOP:])
    wanted = Vocoder()(
        torch.from_numpy(frames), windowed_spectra(pulses), torch.from_numpy(ones[:, None])
    ).numpy()
    assert wanted.std() > 0.5
    assert streamed[1200:] == pytest.approx(wanted[1200 : len(streamed)], abs=0.01)


def test_the_written_gradients_are_the_true_ones():
    torch.manual_seed(0)
    frames, direction = torch.randn(2, 20, OUTPUTS) * 0.1
    pulses, weights = windowed_spectra(torch.randn(20 * HOP)), torch.rand(20, 513)
    made = Vocoder()

    def loss(rows):
        torch.manual_seed(1)
        return (_Power.apply(made(rows, pulses, torch.ones(20, 1)), 1024, HOP) * weights).double().mean()

    (slope,) = torch.autograd.grad(loss(frames.requires_grad_()), frames)
    for columns in (slice(0, 60), slice(60, 72), slice(72, None)):
        step = torch.zeros_like(frames)
        step[:, columns] = 0.2 * slope[:, columns].sign() * direction[:, columns].abs()
        change = (loss(frames + step) - loss(frames - step)).item() / 2
        assert (slope * step).sum().item() == pytest.approx(change, rel=0.05)


@pytest.mark.parametrize("adversarial", [False, True])
def test_training_lowers_the_loss_and_goes_on_from_its_checkpoint(
    synthesizer, tmp_path, monkeypatch, adversarial
):
    # A schedule is in minutes, and a busy machine must take as many steps as a free one.
    monkeypatch.setattr(trainer, "time", SimpleNamespace(monotonic=count(step=0.05).__next__))
    examples = [
        example(text, trace_speech(synthesizer, text, SpeechOptions()).samples) for text in ("Ana.", "Vin.")
    ]
    first, second = (Trainer(Network(PHONE_SET.count, 1), lambda _: (0, 0)) for _ in range(2))
    before, schedule, told = first._loss_on(examples), Schedule(0.03, 0.004, adversarial), []
    first.run(examples, schedule, tmp_path / "checkpoint", told.append)
    assert first._loss_on(examples) < 0.98 * before
    second.run(examples, schedule, tmp_path / "checkpoint", told.append)
    assert len(told) == 1
    assert all(map(np.array_equal, *(as_arrays(own._network).values() for own in (first, second))))


def test_the_shared_stack_learns_what_a_head_can_then_read():
    """Here a phone is long if an "a" comes two phones later."""

    def heard(text):
        contexts = contexts_of(text)
        measures = (
            np.random.default_rng(len(text)).normal(0, 0.01, (len(contexts), MEASURES)).astype(np.float32)
        )
        measures[:-2, LOG_LENGTH] += contexts[2:, 0] == PHONE_SET.numbers["a"]
        return Heard(contexts, np.zeros((len(contexts), 4), np.uint8), measures)

    chance = np.random.default_rng(0)
    words = ["casa", "mare", "vine", "lupul", "tare", "pere", "noapte", "salata"]
    new, *phrases = (heard(" ".join(chance.choice(words, 4))) for _ in range(81))
    reader = Reader(train_stack({CORPUS: phrases}, epochs=20), "ro")
    reader.learn(phrases)
    assert reader.read(new.contexts, new.labels)[:, LOG_LENGTH] == pytest.approx(
        new.measures[:, LOG_LENGTH], abs=0.3
    )
