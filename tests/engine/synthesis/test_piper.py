"""With a real English model, since no Romanian one was to be had. `make test` fetches it."""

import json
import shutil
import sys
from pathlib import Path

import numpy as np
import pytest

from crainic import ModelError, SpeechOptions, Synthesizer
from crainic._diagnostics.pitch import track_pitch
from crainic._diagnostics.trace import trace_speech
from crainic._languages.ro.phones import PHONE_SET
from crainic.synthesis._piper.symbols import word_symbols
from crainic.training._voice.transcript import transcribe
from crainicd._cli import main

MODEL = Path(__file__).parents[3] / "build/piper/en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx"
PROSE = "Bunicii mei locuiesc intr-un sat de munte si au 25 de oi."


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    folder = tmp_path_factory.mktemp("downloads")
    for end in ("", ".json"):
        shutil.copyfile(f"{MODEL}{end}", folder / f"lj.onnx{end}")
    return folder / "lj.onnx"


@pytest.fixture(scope="module")
def voice(model):
    assert main(["voice", "add", str(model), "-o", str(model.with_name("voice"))]) == 0
    return model.with_name("voice")


@pytest.fixture(scope="module")
def piper(voice):
    return Synthesizer(voice)


def trace(synthesizer, text=PROSE, **options):
    return trace_speech(synthesizer, text, SpeechOptions(**options))


def median_pitch(samples):
    pitch = track_pitch(samples)
    return np.median(pitch[pitch > 0])


def test_it_speaks_every_word_as_loud_and_as_fast_as_the_default(piper, synthesizer):
    ours, usual = trace(piper), trace(synthesizer)
    assert [word for _, word in ours.words] == [word for _, word in usual.words]
    assert all(np.diff([at for at, _ in ours.words]) > 500)
    assert len(ours.samples) == pytest.approx(len(usual.samples), rel=0.2)
    assert ours.samples.std() == pytest.approx(usual.samples.std(), rel=0.4)
    assert np.abs(ours.samples[:240]).max() > 0.003


def test_rate_pitch_and_volume_are_apart(piper):
    usual, fast, high, soft = (
        trace(piper, **own).samples for own in ({}, {"rate": 480}, {"pitch": 1.4}, {"volume": 0.3})
    )
    assert len(fast) == pytest.approx(len(usual) / 3, rel=0.25)
    assert median_pitch(fast) == pytest.approx(median_pitch(usual), rel=0.2)
    assert len(high) == pytest.approx(len(usual), rel=0.15)
    assert median_pitch(high) == pytest.approx(1.4 * median_pitch(usual), rel=0.2)
    assert soft.std() == pytest.approx(0.3 * usual.std(), rel=0.3)


def test_keys_stay_with_a_built_in_voice(piper):
    for text, options in (("ș", {}), ("Return", {"key": True})):
        assert np.array_equal(
            trace(piper, text, **options).samples, trace(Synthesizer("compact"), text, **options).samples
        )


@pytest.mark.parametrize(
    ("word", "symbols"),
    [
        ("pomi", "pˈomʲʲ"),
        ("cinci", "tʃˈintʃʲ"),
        ("seară", "sˈeaɾə"),
        ("soare", "sˈɔaɾe"),
        ("mâine", "mˈyɪne"),
        ("rău", "rˈəʊ"),
        ("banca", "bˈaŋka"),
        ("viață", "vjˈatsə"),
        ("înger", "ˈɨndʒer"),
    ],
)
def test_our_phones_become_espeak_s_symbols(word, symbols):
    (said,) = transcribe(word)[1]
    assert word_symbols(said.syllables, "ro", PHONE_SET) == symbols


def test_a_model_of_another_language_is_added_with_a_warning(model, capsys):
    assert main(["voice", "add", str(model)]) == 0
    assert "not trained on Romanian" in capsys.readouterr().out
    assert main(["voice", "list"]) == 0
    assert capsys.readouterr().out.split()[-1] == "lj"


@pytest.mark.parametrize(
    ("model_bytes", "config", "named"),
    [
        (b"<html>", None, "x.onnx is damaged"),
        (None, b"{}", "x.onnx.json is damaged"),
        (None, b"", "x.onnx.json"),
    ],
)
def test_a_bad_download_is_named(model, tmp_path, capsys, model_bytes, config, named):
    (tmp_path / "x.onnx").write_bytes(model_bytes or model.read_bytes()[:100_000])
    if config != b"":
        (tmp_path / "x.onnx.json").write_bytes(config or Path(f"{model}.json").read_bytes())
    assert main(["voice", "add", str(tmp_path / "x.onnx")]) != 0
    assert named in capsys.readouterr().err


def test_a_voice_of_the_second_format_speaks(voice, tmp_path):
    copy = shutil.copytree(voice, tmp_path / "old")
    frozen = json.loads((Path(__file__).with_name("format-2") / "piper.json").read_bytes())
    files = json.loads((voice / "voice.json").read_bytes())["files"]
    (copy / "voice.json").write_text(json.dumps(frozen | {"files": files}))
    assert trace(Synthesizer(copy), "Bună ziua").samples.std() > 0.02


def test_without_the_extra_the_remedy_is_told(voice, monkeypatch):
    monkeypatch.setitem(sys.modules, "soxr", None)
    with pytest.raises(ModelError, match=r"needs soxr.*\[piper\]"):
        Synthesizer(voice)
