import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from crainic import ModelError, Synthesizer, list_voices
from crainic.synthesis._catalogue import user_voices

# Never rebuilt: it proves that a voice of the first format still opens.
FIRST_FORMAT = Path(__file__).with_name("format-1")
SPEAK = """import crainic, sys
print(sum(len(chunk.pcm) for chunk in crainic.Synthesizer(sys.argv[1]).stream("Da, acum.")))"""


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "crainic" / "voices"


@pytest.fixture
def voice(tmp_path, cache):
    return shutil.copytree(FIRST_FORMAT, tmp_path / "small")


def speech(voice):
    return b"".join(chunk.pcm for chunk in Synthesizer(voice).stream("Da, acum."))


def test_a_voice_of_the_first_format_speaks_also_the_phones_that_it_lacks(voice):
    assert sum(len(chunk.pcm) for chunk in Synthesizer(voice).stream("Gheorghe joacă șah.")) > 30_000


def test_a_voice_in_the_data_folder_is_found_by_name(voice):
    shutil.copytree(voice, user_voices() / "mică")
    assert list_voices() == ["standard", "mică"]
    assert speech("mică") == speech(voice)
    with pytest.raises(ModelError, match=r"no voice 'alta'.*standard, mică"):
        Synthesizer("alta")


@pytest.mark.parametrize("pattern", ["voice.json", "units.npz", "recordings/*.ogg"])
@pytest.mark.parametrize("harm", ["removed", "cut", "changed"])
def test_a_damaged_voice_names_the_file(voice, pattern, harm):
    (path,) = voice.glob(pattern)
    data = path.read_bytes()
    middle = len(data) // 2
    path.unlink()
    if harm != "removed":
        path.write_bytes(data[:middle] + (b"" if harm == "cut" else bytes(len(data) - middle)))
    with pytest.raises(ModelError, match=f"{path.name} is missing or damaged"):
        Synthesizer(voice)


def test_a_newer_format_asks_for_an_upgrade(voice):
    (voice / "voice.json").write_text(json.dumps({"format": 99}))
    with pytest.raises(ModelError, match=r"format 99.*upgrade"):
        Synthesizer(voice)


@pytest.mark.parametrize("name", ["sound.pcm", "embeddings.npy", "manifest.json"])
def test_a_damaged_cache_is_made_again(voice, cache, name):
    expected = speech(voice)
    (path,) = cache.glob(f"*/{name}")
    path.write_bytes(path.read_bytes()[:100])
    assert speech(voice) == expected


def test_it_speaks_where_the_cache_cannot_be_written(voice, tmp_path, monkeypatch, caplog):
    expected = speech(voice)
    monkeypatch.setenv("XDG_CACHE_HOME", str(voice / "voice.json"))
    assert speech(voice) == expected
    assert "cannot keep the unpacked voice" in caplog.text


def test_processes_that_unpack_at_once_share_one_cache(voice, cache):
    processes = [
        subprocess.Popen([sys.executable, "-c", SPEAK, voice], stdout=subprocess.PIPE) for _ in range(3)
    ]
    assert {int(process.communicate()[0]) for process in processes} == {len(speech(voice))}
    assert len(list(cache.glob("*/"))) == 1


def test_a_killed_unpacking_leaves_nothing_in_the_way(voice, cache):
    die = "import os, soundfile; soundfile.blocks = lambda *_, **__: os.kill(os.getpid(), 9); "
    assert subprocess.run([sys.executable, "-c", die + SPEAK, voice]).returncode == -9
    assert [path.suffix for path in cache.glob("*/")] == [".partial"]
    assert speech(voice)
    assert [path.stem for path in cache.glob("*/")] == ["small"]
