"""What `make run` runs."""

import subprocess
import sys
import wave

from support.daemon import configure


def test_with_no_bus_and_no_device_it_makes_do_and_says_so(bus, tmp_path):
    configure(bus, "[speech]\nrate = 600\n")
    env = bus.env | {"DBUS_SESSION_BUS_ADDRESS": f"unix:path={bus.runtime}/no-bus"}
    command = [sys.executable, "-m", "crainicd._demo"]
    done = subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, text=True, timeout=240)
    assert done.returncode == 0, done.stderr
    for told in (
        "private bus",
        "WAV file",
        "Ajung mâine la prânz, să mă aștepți. Am două bagaje.",
        "Ședința",
    ):
        assert told in done.stdout
    assert done.stdout.index("is ready") < done.stdout.index("An SMS arrives")
    assert done.stderr == ""
    with wave.open(str(tmp_path / "build" / "demo.wav")) as wav:
        assert wav.getnframes() > 3 * wav.getframerate()
    assert not (bus.home / ".local").exists()
