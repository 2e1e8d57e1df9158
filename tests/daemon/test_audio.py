"""The real audio path: PortAudio, ALSA's plugin, and a PulseAudio or PipeWire whose speaker is recorded."""

import signal
import sys
import time

import numpy as np
import pytest

import crainic
from support.daemon import Daemon, configure
from support.ear import AUDIBLE, RATE, Ear, wait_until
from support.pipewire import PipeWireEar

LONG = "Aceasta este o scrisoare lungă. " * 50
SENTENCES = "Trenul pleacă mâine dimineață. Nu uita biletele, umbrela și cheile."
# Deep enough that a busy test machine makes no gap.
STEADY = "[audio]\nbuffer_ms = 400\n"


@pytest.fixture(params=[Ear, PipeWireEar], ids=["pulseaudio", "pipewire"])
def ear(request, unpacked_voice):
    with request.param() as desktop:
        yield desktop


def audible_seconds(samples, rate):
    """From the first loud sample to the last, and how much of that is dead silence."""
    loud = np.flatnonzero(np.abs(samples.astype(int)) > 3 * AUDIBLE)
    steps = np.diff(np.flatnonzero(samples[loud[0] : loud[-1]]))
    return (loud[-1] - loud[0]) / rate, steps[steps >= rate / 100].sum() / rate


def assert_heard_whole(ear, since, text):
    synthesizer = crainic.Synthesizer()
    made = np.frombuffer(b"".join(chunk.pcm for chunk in synthesizer.stream(text)), "<i2")
    ear.last_sound(quiet=0.2)
    assert audible_seconds(ear.recording()[since:], RATE) == pytest.approx(
        audible_seconds(made, 24_000), abs=0.02
    )


def streams(ear):
    return len(ear.run("pactl", "list", "short", "sink-inputs").stdout.splitlines())


def assert_speaks(ear, daemon, text="Mă auzi?"):
    asked = time.monotonic()
    assert daemon.outcome(daemon.speak(text, rate=400.0)) == "done"
    assert ear.first_sound(after=asked)


def test_the_idle_device_is_released_and_wakes_with_a_lead_in(ear):
    configure(ear, STEADY + "lead_in_ms = 500\nidle_seconds = 1\n")
    daemon = Daemon(ear)
    daemon.await_signal("Word", daemon.say(LONG))
    assert streams(ear) == 1
    daemon.call("Stop")
    wait_until(lambda: not streams(ear), "release")
    since, asked = len(ear.recording()), time.monotonic()
    utterance = daemon.say("Nu plăti.")
    assert daemon.outcome(utterance) == "done"
    started = next(each for each in daemon.signals if each[:2] == ("Started", (utterance,)))
    assert min(ear.first_sound(after=asked), started.time) > asked + 0.45
    assert_heard_whole(ear, since, "Nu plăti.")


@pytest.mark.parametrize("output", ["ear", "bluez_output.headset"])
def test_a_key_after_a_rest_waits_only_for_an_output_that_wakes_slowly(ear, output):
    """The lead-in is so long that no busy machine is mistaken for it."""
    if output != "ear":
        ear.run("pactl", "load-module", "module-null-sink", f"sink_name={output}")
        assert ear.run("pactl", "set-default-sink", output).returncode == 0
    configure(ear, "[audio]\nlead_in_ms = 2000\nidle_seconds = 1\n")
    daemon = Daemon(ear)
    wait_until(lambda: streams(ear), "device")
    wait_until(lambda: not streams(ear), "release")
    asked = time.monotonic()
    daemon.await_signal("Started", daemon.speak("a", spell=True, screen_reader=True))
    assert (time.monotonic() - asked > 1.9) == (output != "ear")


def test_playing_without_the_daemon_cuts_no_syllable(ear):
    program = (
        "import crainic, crainicd._config as c, crainicd._player as p;"
        "p.play(crainic.Synthesizer().stream('Nu plăti'), c.AudioConfig(buffer_ms=400))"
    )
    assert ear.run(sys.executable, "-c", program).stderr == ""
    assert_heard_whole(ear, 0, "Nu plăti")


def test_a_few_sentences_are_played_with_no_dropout(ear):
    configure(ear, STEADY)
    daemon = Daemon(ear)
    assert daemon.outcome(daemon.say(SENTENCES)) == "done"
    assert_heard_whole(ear, 0, SENTENCES)


def test_a_dropout_is_noticed(ear):
    configure(ear, "[audio]\nbuffer_ms = 50\n")
    daemon = Daemon(ear)
    utterance = daemon.say(SENTENCES)
    daemon.await_signal("Word", utterance, count=2)
    daemon.process.send_signal(signal.SIGSTOP)
    time.sleep(0.5)
    daemon.process.send_signal(signal.SIGCONT)
    assert daemon.outcome(utterance) == "done"
    with pytest.raises(AssertionError):
        assert_heard_whole(ear, 0, SENTENCES)


def test_a_hundred_stops_leave_only_the_last_words(ear):
    configure(ear, STEADY)
    daemon = Daemon(ear)
    stopped = []
    for turn in range(100):
        stopped.append(daemon.say(LONG))
        if turn % 4:
            daemon.await_signal("Started", stopped[-1])
        daemon.call("Stop")
    ear.last_sound(quiet=0.3)
    since, last = len(ear.recording()), daemon.say("Gata.")
    daemon.outcome(last)
    assert daemon.seen("Finished") == [*((each, "cancelled") for each in stopped), (last, "done")]
    assert_heard_whole(ear, since, "Gata.")
    assert daemon.log.count("ready") == 1 and "error" not in daemon.log


def test_speech_returns_after_the_sound_server_is_killed_in_mid_sentence(ear, tmp_path):
    # A message, since other speech waits for only a few seconds.
    daemon = Daemon(ear, "--watch", tmp_path)
    (tmp_path / "note.txt").write_text(LONG)
    (utterance,) = daemon.await_signal("Started")[0]
    daemon.await_signal("Word", utterance, count=2)
    ear.sound_server.kill()
    daemon.wait(lambda: daemon.status()["state"] == "waiting", "report")
    assert "sound device" in daemon.status()["device"]["error"]
    restarted = time.monotonic()
    ear.start_sound_server()
    assert ear.first_sound(after=restarted)
    daemon.wait(lambda: daemon.status()["device"]["ok"], "recovery")
    daemon.call("Stop")
    assert daemon.outcome(utterance) == "cancelled"

    ear.sound_server.kill()
    ear.sound_server.wait()
    ear.start_sound_server()
    assert_speaks(ear, daemon)
    assert "the sound is back" in daemon.log
    assert "Traceback" not in daemon.log


def test_a_frozen_sound_server_blocks_neither_stop_nor_status_nor_exit(ear, daemon):
    utterance = daemon.say("Ai un mesaj nou. " * 20)
    daemon.await_signal("Started", utterance)
    ear.sound_server.send_signal(signal.SIGSTOP)
    daemon.wait(lambda: not daemon.status()["device"]["ok"], "report")
    assert "takes no sound" in daemon.log
    daemon.call("Stop")
    assert daemon.outcome(utterance) == "cancelled"
    ear.sound_server.send_signal(signal.SIGCONT)
    assert_speaks(ear, daemon)

    daemon.await_signal("Started", daemon.say(LONG))
    ear.sound_server.send_signal(signal.SIGSTOP)
    daemon.process.terminate()
    assert daemon.process.wait(30) == 0


def test_a_message_outwaits_a_device_that_comes_late(ear, tmp_path):
    ear.sound_server.kill()
    daemon = Daemon(ear, "--watch", tmp_path)
    (tmp_path / "note.txt").write_text("Da.")
    daemon.wait(lambda: daemon.get("State") == "waiting", "message")
    other = daemon.say("Mă auzi?")
    assert daemon.outcome(other) == "error"
    assert daemon.seen("Finished") == [(other, "error")]
    ear.start_sound_server()
    (message,) = daemon.await_signal("Started")[0]
    assert message < other
    assert ear.first_sound(after=0)


def test_the_buffer_grows_when_it_runs_dry(ear):
    configure(ear, "[audio]\nbuffer_ms = 50\n")
    daemon = Daemon(ear)
    utterance = daemon.say(LONG)
    daemon.await_signal("Word", utterance)
    before = daemon.status()["device"]
    daemon.process.send_signal(signal.SIGSTOP)
    time.sleep(2 * before["buffer_ms"] / 1000 + 0.1)
    daemon.process.send_signal(signal.SIGCONT)
    daemon.wait(lambda: daemon.status()["device"]["underruns"] > before["underruns"], "underrun")
    assert daemon.status()["device"]["buffer_ms"] > 50
    assert ear.first_sound(after=time.monotonic())
    assert not daemon.seen("Finished")


def test_an_unknown_device_is_named_with_those_there_are(ear):
    configure(ear, '[audio]\ndevice = "căști"\n')
    daemon = Daemon(ear)
    daemon.wait(lambda: not daemon.status()["device"]["ok"], "report")
    assert "no sound device named 'căști' (found: " in daemon.log
    assert "pulse" in daemon.log


def test_a_missing_portaudio_is_reported_and_the_daemon_goes_on(bus, tmp_path):
    # What the real module does on a machine without the library.
    (tmp_path / "sounddevice.py").write_text("raise OSError('PortAudio library not found')")
    daemon = Daemon(bus, env={"PYTHONPATH": f"{tmp_path}:{bus.env.get('PYTHONPATH', '')}"})
    daemon.say("Da.")
    daemon.wait(lambda: daemon.get("State") == "waiting", "report")
    assert "libportaudio2" in daemon.status()["device"]["error"]
    assert daemon.log.count("PortAudio is missing") == 1
    assert "Traceback" not in daemon.log
