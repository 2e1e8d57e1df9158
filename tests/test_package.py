import subprocess
import sys
import zipfile
from pathlib import Path

from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[1]
MEGABYTE = 1_000_000


def test_the_wheel_alone_speaks_and_keeps_to_its_size(tmp_path):
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        sizes = [item.file_size for item in archive.infolist() if item.filename.startswith("crainic_models/")]
        assert any(name.endswith("crainic.service") for name in archive.namelist())
        archive.extractall(tmp_path / "site")
    assert max(sizes) <= 45 * MEGABYTE
    assert Path(wheel).stat().st_size <= 100 * MEGABYTE

    program = """
import sys
from crainicd._cli import main
assert main(["say", "Ai 2 mesaje noi pe WhatsApp", "-o", "out.wav"]) == 0
assert all("/site/" in module.__file__ for name, module in sys.modules.items() if name.startswith("crainic"))
assert sys.modules["crainic._kernels"].compiled
assert not {"crainic.training", "scipy", "asyncio"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path / "site", check=True)
    assert (tmp_path / "site" / "out.wav").stat().st_size > 48_000


def test_without_a_compiler_the_wheel_is_built_without_kernels(tmp_path, monkeypatch):
    monkeypatch.setenv("CC", str(tmp_path / "no-compiler"))
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    assert wheel.endswith("-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert [name for name in archive.namelist() if name.endswith(".so")] == []
        assert "crainic/_kernels/layers.py" in archive.namelist()
