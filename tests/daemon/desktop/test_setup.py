"""`crainic setup` and `crainic doctor`, in a private home."""

import mailbox
import subprocess
import sys
import time
from contextlib import closing
from email.utils import formatdate

import pytest
from jeepney import message_bus

from support.daemon import NAME, Caller, configure

# The machine's own spools are kept out of sight.
CRAINIC = """
import pathlib, crainicd._cli, crainicd._messages.sources.files.discovery as discovery
discovery.SYSTEM_ROOT = pathlib.Path.home() / "root"
raise SystemExit(crainicd._cli.main())
"""
CONFIG = ".config/crainic/config.toml"


def crainic(desktop, *arguments, answers=""):
    command = [sys.executable, "-c", CRAINIC, *arguments]
    env = desktop.env | {"MAIL": ""}
    done = subprocess.run(command, env=env, input=answers, capture_output=True, text=True, timeout=120)
    assert "internal error" not in done.stdout + done.stderr
    return done


def installed(desktop):
    folders = (".config/crainic", ".config/systemd", ".local/bin", ".local/libexec", ".local/share")
    paths = (path for folder in folders for path in (desktop.home / folder).rglob("*") if not path.is_dir())
    return {str(path.relative_to(desktop.home)): path.read_bytes() for path in paths}


@pytest.fixture
def headless(bus):
    """A home with no bus, no sound and no systemd, as over SSH."""
    bus.env["DBUS_SESSION_BUS_ADDRESS"] = f"unix:path={bus.runtime}/no-bus"
    return bus


def test_setup_then_doctor_then_removal(ear):
    maildir = mailbox.Maildir(ear.home / "Maildir")
    began = time.monotonic()
    done = crainic(ear, "setup", "--yes")
    assert (done.returncode, done.stderr) == (0, "")
    assert "systemd is not running" in done.stdout and f"{ear.home}/Maildir" in done.stdout
    ear.last_sound(quiet=0.1)
    assert ear.seconds_of_sound(after=began) > 1
    files = installed(ear)
    assert sorted(files) == [
        CONFIG,
        ".config/systemd/user/crainic.service",
        ".config/systemd/user/default.target.wants/crainic.service",
        ".local/bin/crainic",
        ".local/libexec/speech-dispatcher-modules/sd_crainic",
        ".local/share/dbus-1/services/org.crainic.Speech.Provider.service",
        ".local/share/dbus-1/services/org.crainic.Speech1.service",
    ]
    doctor = ear.run(str(ear.home / ".local/bin/crainic"), "doctor")
    assert (doctor.returncode, doctor.stdout.splitlines()[-1]) == (0, "No fault found."), doctor.stdout

    with closing(Caller(ear)) as bus:
        process = bus.ask(message_bus.GetConnectionUnixProcessID(NAME))
        maildir.add(f"From: Ana <ana@example.org>\nDate: {formatdate()}\n\nVin.\n")
        assert bus.await_signal("Word")
        bus.call("Stop")
        assert crainic(ear, "setup", "--yes").returncode == 0
        assert installed(ear) == files
        assert bus.ask(message_bus.GetConnectionUnixProcessID(NAME)) == process

        assert "undone" in crainic(ear, "setup", "--remove").stdout
        assert installed(ear) == {}
        bus.wait(lambda: not bus.ask(message_bus.NameHasOwner(NAME)), "end of the daemon")
        assert NAME not in bus.ask(message_bus.ListActivatableNames())
    assert "no setup to undo" in crainic(ear, "setup", "--remove").stdout
    assert len(maildir) == 1


def test_questions_come_before_any_change(headless):
    for name in ("Maildir", "Mail"):
        mailbox.Maildir(headless.home / name)
    done = crainic(headless, "setup", answers="da\n")
    assert (done.returncode, installed(headless)) == (1, {})
    assert "--yes" in done.stderr

    done = crainic(headless, "setup", answers="poate\nNu\nda\n")
    assert done.returncode == 0 and "nothing could be said" in done.stderr
    config = (headless.home / CONFIG).read_text()
    assert f'{headless.home}/Mail"' in config and f'{headless.home}/Maildir"' not in config


def test_what_is_the_user_s_own_stays(headless):
    configure(headless, "[speech]\nrate = 200\n")
    (headless.home / ".local/bin").mkdir(parents=True)
    (headless.home / ".local/bin/crainic").symlink_to(sys.executable)
    before = installed(headless)
    assert crainic(headless, "setup", "--yes").returncode == 0
    assert CONFIG in crainic(headless, "setup", "--remove").stdout
    assert installed(headless) == before


def test_a_broken_configuration_stops_setup(headless):
    configure(headless, "[speech\n")
    done = crainic(headless, "setup", "--yes")
    assert (done.returncode, installed(headless)) == (1, {CONFIG: b"[speech\n"})
    assert CONFIG in done.stderr


def test_with_systemd_the_unit_is_started_and_stopped(headless):
    """A user manager needs a machine booted with systemd, so here its command only notes its calls."""
    systemctl = headless.home / "systemctl"
    systemctl.write_text('#!/bin/sh\necho "$@" >> "$HOME/calls"\n')
    systemctl.chmod(0o755)
    headless.env["PATH"] = f"{headless.home}:{headless.env['PATH']}"
    assert "starts at each login" in crainic(headless, "setup", "--yes").stdout
    crainic(headless, "setup", "--remove")
    assert (headless.home / "calls").read_text().splitlines() == [
        "--user daemon-reload",
        "--user start crainic.service",
        "--user stop crainic.service",
        "--user daemon-reload",
    ]


def test_doctor_names_every_fault_with_its_remedy(headless):
    configure(headless, '[speech]\nvoice = "nimeni"\nratte = 200\n[[source]]\npath = "~/Posta"\n')
    done = crainic(headless, "doctor")
    *lines, summary = done.stdout.splitlines()
    findings = dict(line.split(": fault, ") for line in lines)
    for part, remedy in {
        "bus": "desktop session",
        "daemon": "`crainic daemon`",
        "configuration": "rate",
        "device": "PulseAudio",
        "voice": "standard",
        "sources": "correct its path",
        "service": "`crainic setup`",
        "module": "`crainic setup`",
    }.items():
        assert remedy in findings[part]
    assert (done.returncode, summary) == (1, f"To mend: {', '.join(findings)}.")
