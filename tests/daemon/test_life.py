import os
import signal
import socket

import pytest

from support.daemon import COMMAND, Daemon, configure


def quiet_daemon(bus, **settings):
    return Daemon(bus, "--output", f"wav:{bus.home}/out.wav", **settings)


def assert_one_line(result, words):
    assert result.returncode == 1
    assert len(result.stderr.splitlines()) == 1
    assert words in result.stderr


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_ends_all_speech_and_exits_cleanly(bus, number):
    daemon = quiet_daemon(bus)
    utterances = [daemon.say("Aceasta este o scrisoare lungă. " * 50) for _ in range(2)]
    daemon.await_signal("Started")
    daemon.process.send_signal(number)
    assert [daemon.outcome(each) for each in utterances] == ["cancelled", "cancelled"]
    assert daemon.process.wait(30) == 0
    assert daemon.log == "crainic: ready\n"


def test_a_second_daemon_leaves_the_first_and_its_file_alone(bus):
    daemon, wav = quiet_daemon(bus), bus.home / "out.wav"
    daemon.outcome(daemon.say("Da."))
    sound = wav.read_bytes()
    assert_one_line(bus.run(*COMMAND, "daemon", "--output", f"wav:{wav}"), "running already")
    assert wav.read_bytes() == sound
    assert daemon.outcome(daemon.say("Nu.")) == "done"


def test_an_output_that_cannot_be_written_is_refused(bus):
    os.mkfifo(bus.home / "fifo")
    for name in ("fifo", "missing/out.wav"):
        assert_one_line(bus.run(*COMMAND, "daemon", "--output", f"wav:{bus.home / name}"), "cannot write")


def test_the_daemon_leaves_with_its_bus_and_does_not_start_without_one(bus):
    daemon = quiet_daemon(bus)
    bus.bus.kill()
    assert daemon.process.wait(30) == 1
    assert "closed the connection" in daemon.log.splitlines()[-1]
    assert_one_line(bus.run(*COMMAND, "daemon"), "cannot reach the session bus")


def test_systemd_hears_of_readiness_life_and_exit(bus):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(bus.runtime / "notify"))
        manager.settimeout(30)
        daemon = quiet_daemon(bus, env={"NOTIFY_SOCKET": manager.getsockname(), "WATCHDOG_USEC": "1000000"})
        while manager.recv(64) != b"READY=1":
            pass
        assert manager.recv(64) == b"WATCHDOG=1"
        daemon.process.terminate()
        while (state := manager.recv(64)) == b"WATCHDOG=1":
            pass
        assert state == b"STOPPING=1"


def test_a_broken_configuration_is_told_aloud(bus):
    configure(bus, "[speech\n")
    daemon = quiet_daemon(bus)
    assert daemon.await_signal("Word")
    assert "not valid TOML" in daemon.log
    assert any("not valid TOML" in fault for fault in daemon.status()["faults"])
    configure(bus, "[speech]\n")
    daemon.process.send_signal(signal.SIGHUP)
    daemon.wait(lambda: not daemon.status()["faults"], "recovery")


def test_sighup_reloads_and_a_slip_costs_neither_the_rest_nor_the_voice(bus):
    daemon = quiet_daemon(bus)
    utterance = daemon.say("Aceasta este o scrisoare lungă. " * 50)
    configure(bus, '[speech]\nrate = 333\npich = 2\nvoice = "nobody"\n[audio]\nbuffer_ms = 50\n')
    daemon.process.send_signal(signal.SIGHUP)
    daemon.wait(lambda: "reloaded" in daemon.log, "reload")
    assert (daemon.get("Rate"), daemon.get("Voice")) == (333, "standard")
    assert "pich" in daemon.log
    assert "nobody" in daemon.log
    assert daemon.call("Cancel", "u", utterance)
    assert daemon.outcome(daemon.say("Da.")) == "done"
    assert daemon.status()["device"]["buffer_ms"] == 50

    configure(bus, "[speech\n")
    daemon.process.send_signal(signal.SIGHUP)
    daemon.wait(lambda: daemon.log.count("reloaded") == 2, "reload")
    assert "not valid TOML" in daemon.log
    assert daemon.get("Rate") == 333
