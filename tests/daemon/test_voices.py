import os
import shutil
from pathlib import Path

import pytest

import crainic
import crainic_models
from crainic.synthesis._catalogue import shipped_voice
from support.daemon import configure
from support.transcript import TranscribedDaemon

WARNING = "Vocea aleasă nu poate fi încărcată"


def flip(path):
    data = path.read_bytes()
    path.unlink()
    path.write_bytes(data[:5000] + bytes([data[5000] ^ 1]) + data[5001:])


@pytest.fixture
def damaged(bus):
    voice = shutil.copytree(shipped_voice("compact"), bus.home / ".local/share/crainic/voices/mea")
    flip(voice / "network.npz")
    return voice / "network.npz"


def test_every_shipped_voice_speaks_at_the_highest_rate(bus):
    daemon = TranscribedDaemon(bus, "--output", f"wav:{bus.home}/out.wav")
    for voice in crainic.list_voices():
        said = daemon.speak("Ana are mere.", voice=voice, rate=700.0)
        assert daemon.outcome(said) == "done"
        assert len(daemon.seen("Word", said)) == 3


@pytest.mark.parametrize("chosen", ["in the configuration", "for one text"])
def test_a_damaged_voice_gives_way_to_another_and_it_is_said_once(bus, damaged, chosen):
    options = {"voice": "mea"} if chosen == "for one text" else {}
    configure(bus, "[speech]\nrate = 700\n" + ("" if options else 'voice = "mea"\n'))
    daemon = TranscribedDaemon(bus, "--output", f"wav:{bus.home}/out.wav")
    assert daemon.outcome(daemon.speak("Ana are mere.", **options)) == "done"
    assert daemon.outcome(daemon.hears(lambda said: WARNING in said["text"])["id"]) == "done"
    assert daemon.outcome(daemon.speak("Și pere.", **options)) == "done"
    assert sum(WARNING in said["text"] for said in daemon.transcript()) == 1
    (error,) = daemon.status()["voice_errors"]
    assert str(damaged) in error


def test_with_the_default_voice_damaged_the_compact_one_speaks(bus):
    shipped, models = Path(crainic_models.__file__).parent, bus.home / "installed/crainic_models"
    shutil.copytree(shipped, models, copy_function=os.symlink)
    (models / "voices/standard/units.npz").unlink()
    configure(bus, "[speech]\nrate = 700\n")
    path = {"PYTHONPATH": f"{models.parent}:{Path(__file__).parents[1]}"}
    daemon = TranscribedDaemon(bus, "--output", f"wav:{bus.home}/out.wav", env=path)
    assert daemon.outcome(daemon.speak("Ana are mere.")) == "done"
    status = daemon.status()
    assert status["voice"] == "compact"
    assert "units.npz is missing or damaged" in status["voice_errors"][0]
