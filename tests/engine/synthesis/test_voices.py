import json
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

import numpy as np
import pytest

from crainic import ModelError, Synthesizer, list_voices
from crainic.synthesis._catalogue import shipped_voice, user_voices
from crainic.synthesis._manifest import packed
from support.ear import wait_until

# Never rebuilt: they prove that a voice of each format still opens.
FIRST_FORMAT = Path(__file__).with_name("format-1")
SECOND_FORMAT = Path(__file__).with_name("format-2")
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


@pytest.mark.parametrize("kind", ["units", "parametric"])
def test_a_voice_of_the_second_format_speaks(cache, kind):
    samples = np.frombuffer(speech(SECOND_FORMAT / kind), "<i2")
    assert len(samples) > 12_000
    assert 500 < samples.std() < 6000


def test_a_voice_that_had_the_name_of_a_newer_shipped_one_keeps_it(voice):
    shutil.copytree(voice, user_voices() / "compact")
    assert speech("compact") == speech(voice)


def test_a_compact_voice_is_small_and_unpacks_nothing(cache):
    for name in ("compact", "compact-female"):
        assert speech(name)
        assert sum(path.stat().st_size for path in shipped_voice(name).iterdir()) < 10e6
    assert not cache.parent.exists()


def test_no_shipped_voice_needs_an_extra():
    check = "; print(*{'torch', 'scipy', 'onnxruntime'} & sys.modules.keys())"
    for name in list_voices():
        printed = subprocess.run([sys.executable, "-c", SPEAK + check, name], capture_output=True, check=True)
        assert printed.stdout.split()[1:] == []


def test_a_voice_in_the_data_folder_is_found_by_name(voice):
    shutil.copytree(voice, user_voices() / "mică")
    assert list_voices() == ["standard", "compact", "compact-female", "mică"]
    assert speech("mică") == speech(voice)
    with pytest.raises(ModelError, match=r"no voice 'alta'.*standard, compact, compact-female, mică"):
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


@pytest.fixture
def compact(tmp_path):
    return shutil.copytree(SECOND_FORMAT / "parametric", tmp_path / "compact")


def rewrite(voice, name=None, data=None, **fields):
    """With a manifest that vouches for the new file."""
    manifest = json.loads((voice / "voice.json").read_bytes()) | fields
    if name:
        (voice / name).write_bytes(data)
        manifest["files"][name] = [len(data), zlib.crc32(data)]
    (voice / "voice.json").write_text(json.dumps(manifest))


@pytest.mark.parametrize("name", ["network.npz", "reader.npz"])
@pytest.mark.parametrize("harm", ["removed", "flipped", "text", "other arrays", "other shape", "not numbers"])
def test_a_damaged_or_foreign_model_names_the_file(compact, name, harm):
    data, arrays = (compact / name).read_bytes(), dict(np.load(compact / name))
    foreign = {
        "text": b"not a model",
        "other arrays": packed({"weights": np.ones(3)}, compressed=False),
        "other shape": packed(arrays | {"traits": arrays["traits"][:, 1:]}, compressed=False),
        "not numbers": packed(arrays | {"traits": arrays["traits"] * np.nan}, compressed=False),
    }
    if harm == "removed":
        (compact / name).unlink()
    elif harm == "flipped":
        (compact / name).write_bytes(data[:999] + bytes([data[999] ^ 1]) + data[1000:])
    else:
        rewrite(compact, name, foreign[harm])
    with pytest.raises(ModelError, match=f"{name} is missing or damaged"):
        Synthesizer(compact)


def test_a_foreign_index_names_the_file(voice):
    rewrite(voice, "units.npz", (SECOND_FORMAT / "parametric/reader.npz").read_bytes())
    with pytest.raises(ModelError, match=r"units\.npz is missing or damaged"):
        Synthesizer(voice)


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"back_end": "neural"}, "needs the back end 'neural'; upgrade"),
        ({"phones": {"ro": ["a", "b"]}}, "the phones of no language"),
        ({"sample_rate": 16_000}, "its sample rate"),
        ({"median_pitch": 0}, "voice.json is missing or damaged"),
        ({"files": None}, "voice.json is missing or damaged"),
    ],
)
def test_a_manifest_that_does_not_fit_says_why(compact, fields, error):
    rewrite(compact, **fields)
    with pytest.raises(ModelError, match=error):
        Synthesizer(compact)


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


def harm_file(path, harm):
    """In place, as a failing disk or another program would."""
    size = path.stat().st_size
    with path.open("r+b") as file:
        if harm == "cut":
            file.truncate(size // 50)
        else:
            data = np.frombuffer(file.read(), np.uint8)
            file.seek(0)
            file.write(bytes(size) if harm == "zeroed" else (data ^ (np.arange(size) % 200 == 199)).tobytes())


@pytest.mark.parametrize("running", [False, True])
@pytest.mark.parametrize("harm", ["cut", "zeroed", "flipped"])
@pytest.mark.parametrize("name", ["sound.pcm", "embeddings.npy", "marks.npy"])
def test_while_a_damaged_cache_is_made_again_another_voice_speaks(voice, cache, name, harm, running):
    def sound():
        return b"".join(chunk.pcm for chunk in synthesizer.stream("Da, acum."))

    synthesizer = Synthesizer(voice)
    expected = sound()
    harm_file(next(cache.glob(f"*/{name}")), harm)
    synthesizer = synthesizer if running else Synthesizer(voice, wait=False)
    samples = np.frombuffer(sound(), "<i2")
    assert len(samples) > 12_000 and 500 < samples.std() < 6000
    wait_until(lambda: sound() == expected, "the voice")
    assert synthesizer.voice_problem is None


def test_damage_in_the_middle_of_a_phrase_loses_no_word(voice, cache):
    chunks = Synthesizer(voice).stream(text := "Ana are mere multe acum")
    events = list(next(chunks).events)
    harm_file(next(cache.glob("*/embeddings.npy")), "cut")
    events += [event for chunk in chunks for event in chunk.events]
    assert [text[slice(*event.span)] for event in events] == text.split()
