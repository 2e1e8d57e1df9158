"""The commands as processes, on a private desktop."""

import json
import signal
import subprocess
import time

from support.daemon import COMMAND

LONG = "Aceasta este o scrisoare lungă. " * 40


def start_long_say(daemon):
    """Returns the process and its utterance, once that is heard."""
    before = len(daemon.seen("Started"))
    # Tests that were started in a shell's background would hand down an ignored SIGINT.
    command = ["env", "--default-signal=INT", *COMMAND, "say", LONG]
    child = subprocess.Popen(command, env=daemon.desktop.env, stderr=subprocess.PIPE)
    daemon.desktop.adopt(child)
    return child, daemon.await_signal("Started", count=before + 1)[-1][0]


def one_line(done):
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    return line


def test_say_and_read_go_through_the_daemon_and_wait_for_the_end(ear, daemon):
    (ear.home / "note.txt").write_text("Vin.")
    for arguments in (["say", "Bună"], ["read", str(ear.home / "note.txt")]):
        assert ear.run(*COMMAND, *arguments, "--rate", "400").returncode == 0
        assert daemon.status()["state"] == "idle"
    assert [outcome for _, outcome in daemon.seen("Finished")] == ["done", "done"]
    assert "nothing to say" in one_line(ear.run(*COMMAND, "say", "..."))


def test_the_hotkeys(ear, daemon):
    def state_after(command):
        done = ear.run(*COMMAND, command)
        assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
        return daemon.status()["state"]

    say, utterance = start_long_say(daemon)
    assert state_after("pause") == "paused"
    assert "state: paused" in ear.run(*COMMAND, "status").stdout.splitlines()
    assert json.loads(ear.run(*COMMAND, "status", "--json").stdout)["state"] == "paused"
    assert state_after("resume") == "speaking"
    assert state_after("stop") == "idle"
    assert (daemon.outcome(utterance), say.communicate()[1], say.returncode) == ("cancelled", b"", 0)
    # With no message to move to, each says so aloud.
    for count, command in enumerate(("repeat", "next", "previous"), 2):
        state_after(command)
        assert len(daemon.await_signal("Started", count=count)) == count


def test_say_when_it_is_interrupted_and_when_the_daemon_dies(daemon):
    say, utterance = start_long_say(daemon)
    say.send_signal(signal.SIGINT)
    assert (daemon.outcome(utterance), say.communicate()[1], say.returncode) == ("cancelled", b"", 130)
    say, _ = start_long_say(daemon)
    daemon.process.kill()
    assert b"the daemon ended" in say.communicate()[1]
    assert say.returncode == 1


def test_with_no_daemon_say_plays_by_itself(ear):
    asked = time.monotonic()
    assert ear.run(*COMMAND, "say", "Bună ziua").returncode == 0
    ear.last_sound(quiet=0.1)
    assert ear.seconds_of_sound(after=asked) > 0.3


def test_with_no_daemon_and_no_device(bus):
    assert "`crainic daemon`" in one_line(bus.run(*COMMAND, "stop"))
    assert "sound" in one_line(bus.run(*COMMAND, "say", "Bună ziua"))
