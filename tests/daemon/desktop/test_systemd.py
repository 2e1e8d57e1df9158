"""The unit and the activation files."""

import os
import shutil
import subprocess
from configparser import ConfigParser
from pathlib import Path

import pytest

from crainicd._config import ImapConfig, write_config
from crainicd._config.file import replace_source
from crainicd._desktop import systemd
from crainicd._desktop.paths import installed_program
from crainicd._desktop.starting import follow_accounts

SHIPPED_UNIT = Path(__file__).parents[3] / "systemd" / "crainic.service"


def verify(unit, runtime):
    # Without `--recursive-errors=no`, an unknown key is only a warning.
    command = ["systemd-analyze", "--user", "verify", "--recursive-errors=no", "--man=no", unit]
    env = os.environ | {"XDG_RUNTIME_DIR": str(runtime)}
    return subprocess.run(command, env=env, capture_output=True, text=True)


def test_systemd_accepts_the_shipped_unit(tmp_path):
    done = verify(SHIPPED_UNIT, tmp_path)
    assert done.returncode == 0, done.stderr


def test_the_check_would_catch_a_misspelt_key(tmp_path):
    unit = tmp_path / "crainic.service"
    unit.write_text(SHIPPED_UNIT.read_text().replace("WatchdogSec", "WachdogSec"))
    assert verify(unit, tmp_path).returncode != 0


@pytest.mark.parametrize("folder", ["bin", "Programele mele", "100% știri", "a$HOME"])
def test_systemd_finds_the_program_whatever_its_folder_is_called(tmp_path, folder):
    (tmp_path / folder).mkdir()
    program = Path(shutil.copy(installed_program("crainic"), tmp_path / folder))
    unit = tmp_path / "crainic.service"
    unit.write_text(systemd.render(program)[systemd.unit_path()], "utf-8")
    assert "/usr/bin/env crainic" not in unit.read_text("utf-8")
    done = verify(unit, tmp_path)
    assert done.returncode == 0, done.stderr


def test_faults_name_the_file():
    assert systemd.fault() == f"{systemd.unit_path()} is missing"
    systemd.install()
    assert systemd.fault() is None
    systemd.unit_path().write_text(SHIPPED_UNIT.read_text())
    assert systemd.fault() == f"{systemd.unit_path()} is not that of this installation"


def test_only_an_account_gives_the_service_a_network(tmp_path):
    assert not systemd.install()
    assert "AF_INET" not in systemd.unit_path().read_text()
    write_config([account := ImapConfig(host="imap.example.org", user="ana")])
    assert "may not use the network" in systemd.fault()
    assert (systemd.install(), systemd.install(), systemd.fault()) == (True, False, None)
    assert (
        "\nRestrictAddressFamilies=AF_UNIX AF_NETLINK AF_INET AF_INET6\n" in systemd.unit_path().read_text()
    )
    done = verify(systemd.unit_path(), tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    replace_source(account, None)
    assert "there is no mail account" in systemd.fault()
    assert systemd.install()


def test_a_change_of_the_sandbox_restarts_the_service_and_no_other_change_does(monkeypatch):
    calls = []
    monkeypatch.setattr(systemd, "systemctl", lambda *arguments: not calls.append(arguments[0]))
    monkeypatch.setattr("crainicd._desktop.starting.signal_daemon", lambda _: True)
    systemd.install()
    for user in ("ana", "ion"):
        write_config([ImapConfig(host="imap.example.org", user=user)])
        assert follow_accounts()
    assert calls == ["daemon-reload", "try-restart"]


def test_systemd_waits_for_readiness_and_revives_a_daemon_that_hangs():
    unit = ConfigParser(interpolation=None)
    unit.read(SHIPPED_UNIT)
    service = unit["Service"]
    assert (service["Type"], service["Restart"]) == ("notify", "on-failure")
    assert int(service["WatchdogSec"]) >= 30
    for activation in SHIPPED_UNIT.parent.glob("org.*.service"):
        assert f"\nSystemdService={SHIPPED_UNIT.name}\n" in activation.read_text()
