"""Translation and transcription with the real models, and without them."""

import io
import wave

import pytest

import crainic
from crainic import CrainicError
from crainicd._translation import sound
from crainicd._translation.worker import Worker
from support.daemon import COMMAND, Daemon, RefusedError
from support.ear import wait_until
from support.models import SHARE


def wav(pcm, rate=16000):
    with wave.open(file := io.BytesIO(), "wb") as writer:
        writer.setparams((1, 2, rate, 0, "NONE", ""))
        writer.writeframes(pcm)
    return file.getvalue()


def spoken(text):
    synthesizer = crainic.Synthesizer("compact")
    return wav(b"".join(chunk.pcm for chunk in synthesizer.stream(text)), synthesizer.sample_rate)


@pytest.fixture
def with_models(bus):
    bus.env["XDG_DATA_HOME"] = str(SHARE)
    return bus


def test_translate_works_line_for_line(with_models):
    bill = "Dear Mr. Brown, your code is 482913 and you owe $1,234.50."
    text = f"Thank you for your help.\n\nNe vedem mâine.\n{bill}"
    thanks, empty, romanian, exact = with_models.run(*COMMAND, "translate", text).stdout.splitlines()
    assert "mulțumesc" in thanks.lower() and (empty, romanian) == ("", "Ne vedem mâine.")
    assert all(part in exact for part in ("Brown", "482913", "1.234,50", "codul"))


def test_speech_to_speech_from_a_file(with_models):
    (file := with_models.home / "note.wav").write_bytes(spoken("Good morning. The train is late today."))
    assert "trenul" in with_models.run(*COMMAND, "read", str(file), "--translate", "--print").stdout.lower()


def test_the_daemon_translates_and_writes_down(with_models):
    daemon = Daemon(with_models, "--output", f"wav:{with_models.home}/out.wav")
    assert "mâine" in daemon.call("Translate", "ss", "The shop is closed tomorrow.", "ro")
    heard = daemon.call(
        "Transcribe", "ays", spoken("Bună dimineața. Trenul ajunge mâine la București."), "en"
    )
    assert "train" in heard.lower()
    with pytest.raises(RefusedError, match="BadSound"):
        daemon.call("Transcribe", "ays", b"RIFF and no more", "")


def test_the_worker_leaves_when_idle_and_comes_back(monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(SHARE))
    worker = Worker(idle_seconds=0.2)
    first = worker.translate("Good morning.", "ro")
    wait_until(lambda: worker._child.poll() is not None, "the worker's end")
    assert worker.translate("Good morning.", "ro") == first and "diminea" in first
    worker.close()


def test_without_a_model_the_remedy_is_given_and_the_original_read(bus):
    (file := bus.home / "note.txt").write_text("The shop is closed tomorrow.")
    done = bus.run(*COMMAND, "read", str(file), "--translate", "--print")
    assert "crainic download translation" in done.stderr
    assert "download" in done.stdout and done.stdout.endswith("The shop is closed tomorrow.\n")
    daemon = Daemon(bus, "--output", f"wav:{bus.home}/out.wav")
    with pytest.raises(RefusedError, match=r"NoModel.*crainic download translation"):
        daemon.call("Translate", "ss", "The shop is closed tomorrow.", "ro")


@pytest.mark.parametrize(
    ("make", "fault"),
    [
        (lambda: b"", "damaged"),
        (lambda: b"OggS" + bytes(range(256)) * 9, "damaged"),
        (lambda: b"#EXTM3U\n#EXTINF:1,\nother.wav\n", "damaged"),
        (lambda: wav(bytes(64000)), "silent"),
        (lambda: wav(bytes(2 * 1000 * 3600), 1000), "long"),
    ],
)
def test_a_bad_sound_is_refused_before_a_model_loads(make, fault):
    with pytest.raises(CrainicError) as refusal:
        sound.decode(io.BytesIO(make()))
    assert refusal.value.fault == fault
