"""`say` and `read` with no daemon and no device."""

import io
import subprocess
import sys
import wave
from pathlib import Path

import numpy as np
import pytest

from crainic import Synthesizer
from crainicd._config import config_path

TEXT = "Ai 2 mesaje noi"
SMS = "IN20260105_093000_00_+40700000001_00.txt"


def sound(file):
    with wave.open(file) as wav:
        assert (wav.getnchannels(), wav.getsampwidth(), wav.getframerate()) == (1, 2, 24_000)
        return np.frombuffer(wav.readframes(wav.getnframes()), "<i2").astype(int)


@pytest.fixture
def said(crainic):
    def say(*arguments):
        assert crainic("say", *arguments, "-o", "out.wav") == (0, "", "")
        return sound("out.wav")

    return say


def configure(text):
    config_path().parent.mkdir(parents=True)
    config_path().write_text(text)


def test_the_wav_is_the_synthesizer_s_sound(said):
    expected = np.frombuffer(b"".join(chunk.pcm for chunk in Synthesizer().stream(TEXT)), "<i2")
    assert np.array_equal(said(TEXT), expected)
    assert len(expected) > 12_000 and expected.max() > 2000


def test_options_change_the_sound(said):
    plain = said(TEXT)
    assert len(said(TEXT, "--rate", "320")) < 0.75 * len(plain)
    assert said(TEXT, "--volume", "0.25").max() < 0.5 * plain.max()
    assert not np.array_equal(said(TEXT, "--pitch", "1.5"), plain)
    assert len(said(TEXT, "--spell")) > 1.5 * len(plain)
    assert said(" ", "--spell").any()
    assert len(said("--ssml", f'<speak>{TEXT}<break time="3s"/>{TEXT}</speak>')) > len(plain) + 3 * 24_000


def test_the_configuration_gives_defaults_and_a_slip_in_it_is_only_told(crainic, said):
    plain, fast = said(TEXT), said(TEXT, "--rate", "320")
    configure("[speech]\nrate = 320\npich = 2\n")
    done = crainic("say", TEXT, "-o", "out.wav")
    assert done.status == 0 and "pich" in done.err
    assert np.array_equal(sound("out.wav"), fast)
    crainic("say", TEXT, "--rate", "160", "-o", "out.wav")
    assert np.array_equal(sound("out.wav"), plain)


def test_a_wav_can_go_down_a_pipe(said):
    command = [sys.executable, "-m", "crainicd._cli", "say", TEXT, "-o", "-"]
    piped = subprocess.run(command, capture_output=True, check=True).stdout
    assert np.array_equal(sound(io.BytesIO(piped)), said(TEXT))


def test_each_line_keeps_its_number(crainic, said):
    Path("lines.txt").write_bytes(f"Bună ziua\r\n\r\n{TEXT}".encode("utf-16"))
    done = crainic("say", "--lines", "lines.txt", "-o", "new/wavs")
    assert done.status == 0 and "line 2" in done.err
    assert sorted(path.name for path in Path("new/wavs").iterdir()) == ["0001.wav", "0002.wav", "0003.wav"]
    assert len(sound("new/wavs/0002.wav")) == 0
    assert np.array_equal(sound("new/wavs/0003.wav"), said(TEXT))


def test_plot_draws_a_picture(crainic):
    assert crainic("say", TEXT, "--plot", "speech.png").status == 0
    assert Path("speech.png").read_bytes().startswith(b"\x89PNG")


def test_plot_names_the_extra_that_it_needs(crainic, monkeypatch):
    for name in ["matplotlib", *(name for name in sys.modules if name.startswith("matplotlib."))]:
        monkeypatch.setitem(sys.modules, name, None)
    crainic("say", TEXT, "--plot", "speech.png").refused("[plot]")


def test_read_prints_and_writes_an_sms(crainic):
    Path(SMS).write_text("Ajung maine la pranz. Am 2 bagaje.")
    done = crainic("read", SMS, "--print", "-o", "sms.wav")
    assert (done.status, done.err) == (0, "")
    assert "Ajung mâine la prânz. Am două bagaje." in done.out
    assert len(sound("sms.wav")) > 2 * 24_000


def test_read_knows_a_mail_by_its_content_and_never_overwrites_it(crainic):
    mail = b"From: Ana Pop <ana@example.org>\nTo: b@example.org\nSubject: Acte\n\nVin maine.\n"
    Path("saved").write_bytes(mail)
    out = crainic("read", "saved", "--print").out
    assert "Ana Pop" in out and "Vin mâine." in out and "From" not in out
    crainic("read", "saved", "-o", "./saved").refused("overwrite")
    assert Path("saved").read_bytes() == mail


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["say", "", "-o", "out.wav"], ["nothing to say"]),
        (["say", "-o", "out.wav"], ["nothing to say"]),
        (["say", "?! …", "-o", "out.wav"], ["nothing to say"]),
        (["say", "\x01\x02", "-o", "out.wav"], ["nothing to say"]),
        (["say", "da", "--rate", "5", "-o", "out.wav"], ["rate", "80 to 700"]),
        (["say", "da", "--rate", "nan", "-o", "out.wav"], ["rate", "80 to 700"]),
        (["say", "da", "--pitch", "sus", "-o", "out.wav"], ["--pitch", "'sus'"]),
        (["say", "da", "--voice", "nimeni", "-o", "out.wav"], ["'nimeni'", "standard"]),
        (["say", "da", "--voice", ".", "-o", "out.wav"], ["voice.json"]),
        (["say", "da", "-o", "missing/out.wav"], ["missing/out.wav", "No such file"]),
        (["say", "da", "-o", "."], ["Is a directory"]),
        (["say", "da", "-o", "/dev/full"], ["No space left"]),
        (["say", "da", "--lines", "lines.txt", "-o", "wavs"], ["--lines", "not allowed"]),
        (["say", "--lines", "lines.txt"], ["-o DIR"]),
        (["say", "--lines", "lines.txt", "-o", "wavs"], ["lines.txt", "No such file"]),
        (["say", "--lines", "-", "-o", "wavs"], ["nothing to say"]),
        (["read"], ["FILE"]),
        (["read", "missing.eml", "--print"], ["missing.eml"]),
        (["read", ".", "--print"], []),
        (["read", sys.executable, "--print"], []),
    ],
)
def test_bad_input_gets_one_line_and_no_file(crainic, arguments, words):
    crainic(*arguments).refused(*words)
    assert not Path("out.wav").exists()
