"""The unit and the activation files."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from crainicd._desktop import systemd
from crainicd._desktop.paths import installed_program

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
