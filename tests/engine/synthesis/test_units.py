import tempfile
from dataclasses import replace

import numpy as np
import pytest
import soundfile

from crainic import SpeechOptions
from crainic._languages.ro.phones import PHONE_SET, PHONES
from crainic.synthesis._catalogue import shipped_voice
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._units.psola import Joiner
from crainic.synthesis._units.recording import Recording, unpack_recordings
from crainic.synthesis._units.search import select_units
from crainic.synthesis._units.targets import Targets, plan_targets
from crainic.utterance import Lexeme, Phrase, PhrasedWord, Syllable, SyllableTarget, Word

RATE = 24_000


def phrase_of(phones):
    lexeme = Lexeme(Word("x", (0, 1)), "", "", (Syllable("x", tuple(phones)),), 0)
    return Phrase((PhrasedWord(lexeme, 4),), (SyllableTarget((0, 0)),), 0)


def read(recording, start, end):
    samples, (move,) = recording.pieces(np.array([start]), np.array([end]))
    return samples[start + move : end + move]


@pytest.mark.parametrize("first", PHONES)
def test_every_diphone_is_spoken_by_units_of_its_own_phones(synthesizer, first):
    voice = synthesizer._kept.voice.inventory
    phrase = phrase_of(phone for second in PHONES for phone in (first, second))
    targets = plan_targets(phrase, SpeechOptions(), voice)
    lots = list(select_units(targets, voice))
    kinds = (
        np.searchsorted(voice.database.key_starts, np.concatenate(lots), "right") - 1
    ) // PHONE_SET.count**2
    phones = phrase.words[0].lexeme.syllables[0].phones
    assert [(PHONES[kind // 2], kind % 2) for kind in kinds] == [(p, half) for p in phones for half in (0, 1)]


def test_neighbours_within_the_thresholds_give_back_the_recording(synthesizer):
    voice, database = synthesizer._kept.voice.inventory, synthesizer._kept.voice.inventory.database

    def run_from(unit):
        units = [unit]
        while len(units) < 12 and database.successors[units[-1]] >= 0:
            units.append(database.successors[units[-1]])
        return np.array(units)

    units = max(map(run_from, range(0, 2000, 50)), key=len)
    edges, ones = database.marks[database.mark_spans[units]], np.ones(len(units))
    targets = Targets(
        units,
        ones,
        ones,
        np.diff(edges)[:, 0],
        database.pitches[units],
        ones,
        ones,
        ones,
        ones,
        ones,
        [0],
        False,
    )
    joiner = Joiner(targets, voice)
    joined = np.frombuffer(joiner.join(units[:5])[0] + joiner.join(units[5:])[0], "<i2")
    recorded = read(voice.sound, edges[-1, 1] - len(joined), edges[-1, 1])
    assert len(joined) > RATE // 5
    assert np.abs(joined - recorded)[100:-500].max() <= 1.01


def test_unpacking_keeps_the_wanted_spans_all_but_exactly():
    manifest = Manifest.read(shipped_voice("standard"))
    shards = manifest.fields["shards"][:2]
    sounds = [soundfile.read(manifest.folder / shard, dtype="float32")[0] for shard in shards]
    seam, whole = len(sounds[0]), np.concatenate(sounds) * 32767
    spans = np.array([[1001, 90_000], [seam - 50_003, seam + 70_000]])
    wanted = np.concatenate([whole[start:end] for start, end in spans])
    with tempfile.TemporaryFile() as file:
        unpack_recordings(replace(manifest, fields={"shards": shards}), spans, file)
        recording = Recording(file)
        assert file.tell() < 1.1 * len(wanted)
    assert recording.holds(len(wanted))
    assert (read(recording, 0, len(wanted)) - wanted).std() < wanted.std() / 300
    assert not read(recording, -200, 0).any()


def test_the_default_voice_unpacks_to_under_200_mb(synthesizer):
    inventory = synthesizer._kept.voice.inventory
    arrays = sum(getattr(inventory.database, name).nbytes for name in inventory.database.__slots__)
    assert arrays + inventory.sound.size < 200e6
