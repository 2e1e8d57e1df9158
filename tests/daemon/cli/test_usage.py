"""The command line as a whole: help, wrong use, and what a hotkey loads."""

import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from crainicd._cli import _GROUPS
from crainicd._cli.control import status_lines

COMMANDS = [command for commands in _GROUPS.values() for command in commands]


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_refuses_an_unknown_option(crainic, command):
    assert command in crainic("--help").out.split()
    assert crainic(command, "--help").out.startswith(f"usage: crainic {command}")
    assert f"`{command}`" in (Path(__file__).parents[3] / "docs" / "commands.md").read_text("utf-8")
    crainic(command, "--loud").refused(f"see `crainic {command} --help`")


def test_version(crainic):
    assert crainic("--version") == (0, f"crainic {version('crainic')}\n", "")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], ["COMMAND"]),
        (["sing"], ["'sing'", "say"]),
        (["daemon", "--output", "speaker"], ["device or wav:FILE"]),
        (["daemon", "--output", "wav:"], ["device or wav:FILE"]),
    ],
)
def test_wrong_use(crainic, arguments, words):
    crainic(*arguments).refused(*words)


@pytest.mark.parametrize("command", _GROUPS["control"])
@pytest.mark.parametrize("address", [None, "nonsense", "unix:path=missing"])
def test_a_hotkey_with_no_bus(crainic, monkeypatch, command, address):
    monkeypatch.delenv("XDG_RUNTIME_DIR", raising=False)
    monkeypatch.setenv("DBUS_SESSION_BUS_ADDRESS", address or "")
    crainic(command).refused("session bus", "desktop session")


def test_status_is_one_fact_a_line():
    status = {
        "queue_length": 0,
        "rate": 160.0,
        "device": {"ok": True, "error": None},
        "sources": [{"kind": "mbox", "path": "/var/mail/a"}, {"kind": "modem", "path": None}],
    }
    assert list(status_lines(status)) == [
        "queue length: 0",
        "rate: 160",
        "device ok: yes",
        "device error: none",
        "source: kind mbox, path /var/mail/a",
        "source: kind modem",
    ]


@pytest.mark.parametrize(
    ("arguments", "unwanted"),
    [
        (["stop"], {"numpy", "asyncio", "dbus_next"}),
        (["status"], {"numpy", "asyncio", "dbus_next"}),
        (["say", "da", "-o", "/dev/null"], {"asyncio", "jeepney", "sounddevice", "scipy", "watchdog"}),
    ],
)
def test_commands_load_only_what_they_need(arguments, unwanted):
    script = f"import sys; from crainicd._cli import main; main({arguments}); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    assert not unwanted & set(loaded.split())
