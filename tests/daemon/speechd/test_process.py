"""`sd_crainic` as a process, when what it needs is missing."""

import os
import subprocess

from crainicd._desktop.paths import installed_program

MESSAGE = b"SPEAK\n<speak>Bun\xc4\x83 \xff\x00ziua</speak>\n.\n"
ENDED = [b"202 OK RECEIVING MESSAGE\n", b"200 OK SPEAKING\n", b"701 BEGIN\n", b"703 STOP\n"]


def log_of_two_lost_messages(env):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(
        [installed_program("sd_crainic"), "none.conf"], env=env, bufsize=0, **pipes
    ) as module:
        for _ in range(2):
            module.stdin.write(MESSAGE)
            assert [module.stdout.readline() for _ in ENDED] == ENDED
        out, log = module.communicate(b"QUIT\n", timeout=60)
    assert (out, module.returncode) == (b"210 OK QUIT\n", 0)
    assert b"Traceback" not in log
    return log.decode()


def test_with_no_bus_every_message_still_ends():
    assert log_of_two_lost_messages(os.environ).count("cannot reach the session bus") == 2


def test_with_a_daemon_that_cannot_start_every_message_still_ends(bus):
    (bus.home / "dbus_next.py").write_text("raise ImportError('a damaged installation')")
    log = log_of_two_lost_messages(bus.env | {"PYTHONPATH": str(bus.home)})
    assert log.count("the daemon does not start") == 2
