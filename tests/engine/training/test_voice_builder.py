"""The corpus is the default voice's own speech, so the place of every phone in it is known."""

import shutil

import numpy as np
import pytest
import soundfile
import soxr

from crainic import CrainicError, SpeechOptions, Synthesizer
from crainic._diagnostics.pitch import track_pitch
from crainic._diagnostics.trace import trace_speech
from crainic._languages.ro.phones import PHONE_SET
from crainic.synthesis._acoustic.contexts import PHONE
from crainic.synthesis._catalogue import user_voices
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._units.index import UnitIndex
from crainic.training._ro.prompts import prompt_language
from crainic.training._voice.builder import index_voice
from crainic.training._voice.person_takes import import_corpus
from crainic.training._voice.prompt_choice import write_script
from crainic.training._voice.shards import list_shards, read_clips
from crainic.training._voice.transcript import format_transcript, parse_transcript, transcribe
from crainicd._cli import main

ROMANIAN = prompt_language(None)
PROMPTS = ROMANIAN.own_prompts[-70:]


def write_corpus(folder, synthesizer, prompts, **options):
    (folder / "wavs").mkdir(parents=True)
    traces = [trace_speech(synthesizer, prompt, SpeechOptions(**options)) for prompt in prompts]
    for number, trace in enumerate(traces):
        rate = (16_000, 44_100, 48_000)[number % 3]
        samples = soxr.resample(np.pad(trace.samples, 12_000), 24_000, rate) / (1 + number % 4)
        channels = np.stack([samples] * (1 + number % 2), axis=1)
        soundfile.write(folder / "wavs" / f"c{number}.wav", channels, rate)
    (folder / "metadata.csv").write_text("".join(f"c{n}|{prompt}\n" for n, prompt in enumerate(prompts)))
    return traces


@pytest.fixture(scope="module")
def built(tmp_path_factory, synthesizer):
    corpus, voice = tmp_path_factory.mktemp("corpus"), tmp_path_factory.mktemp("built")
    traces = write_corpus(corpus, synthesizer, PROMPTS)
    shutil.copy(corpus / "wavs" / "c0.wav", corpus / "wavs" / "wrong.wav")
    shutil.copy(corpus / "wavs" / "c0.wav", corpus / "wavs" / "wordless.wav")
    (corpus / "wavs" / "broken.wav").write_bytes(b"RIFF")
    soundfile.write(corpus / "wavs" / "silent.wav", np.zeros(9000), 16_000)
    with (corpus / "metadata.csv").open("a") as file:
        file.write(
            "wrong|Șase sași în șase saci și-au pus fesuri roșii.\nbroken|Da.\nsilent|Da.\nabsent|Da.\n"
        )
        file.write("wordless|...\nnotext\n")
    progress = []
    report = import_corpus(corpus, voice, progress.append) + index_voice(voice, PHONE_SET, progress.append)
    return corpus, voice, traces, report, progress


def test_bad_clips_are_named_and_skipped(built):
    *_, report, progress = built
    assert sorted(line for line in report if line.startswith("Skipped")) == [
        "Skipped absent: it is not in wavs/.",
        "Skipped broken: it cannot be read (Format not recognised).",
        "Skipped line 76 of metadata.csv: it is not a name, a | and a text.",
        "Skipped silent: it holds no sound.",
        "Skipped wordless: its length does not match its text.",
        "Skipped wrong: its sound does not match its text.",
    ]
    assert any(line.startswith("Kept 70 of 71 clips") for line in report)
    assert any("diphones" in line for line in report)
    assert "Aligning 71 clips." in progress


def test_the_aligner_finds_the_phones(built):
    _, voice, traces, *_ = built
    index = UnitIndex.read(Manifest.read(voice))
    marks = np.cumsum([0, *np.abs(index.periods)])
    starts = marks[np.cumsum(index.mark_counts) - index.mark_counts]
    found = starts[(index.contexts[:, PHONE] != PHONE_SET.silence) & (index.halves == 0)]
    names = [clip.name.split()[0] for shard in list_shards(voice) for clip in read_clips(shard, PHONE_SET)]
    truths = [traces[int(name[1:])].boundaries[::2] for name in names if name != "wrong"]
    clips = np.split(found, np.cumsum([len(truth) for truth in truths])[:-1])
    errors = [clip - truth - np.median(clip - truth) for clip, truth in zip(clips, truths, strict=True)]
    assert np.mean(np.abs(np.concatenate(errors)) < 0.025 * 24_000) > 0.8


def test_the_built_voice_speaks_as_loud_as_the_default(built, synthesizer):
    ours, usual = (
        trace_speech(speaker, "Marea este liniștită în această dimineață.", SpeechOptions()).samples
        for speaker in (Synthesizer(built[1]), synthesizer)
    )
    assert len(ours) == pytest.approx(len(usual), rel=0.2)
    assert ours.std() == pytest.approx(usual.std(), rel=0.35)


def test_pruning_keeps_what_a_script_needs_and_shrinks_the_voice(built, tmp_path, capsys):
    voice = shutil.copytree(built[1], tmp_path / "pruned")
    (tmp_path / "script").write_text("\n".join(PROMPTS[:3]))
    assert main(["voice", "prune", str(tmp_path / "script"), str(voice)]) == 0
    assert "Kept" in capsys.readouterr().out
    whole, pruned = Synthesizer(built[1]), Synthesizer(voice)
    before, after = (own._kept.voice.inventory.database for own in (whole, pruned))
    assert len(after.rows) < len(before.rows)
    assert after.marks[-1] < before.marks[-1]
    traces = [trace_speech(own, PROMPTS[0], SpeechOptions()) for own in (whole, pruned)]
    assert np.array_equal(traces[0].boundaries, traces[1].boundaries)
    assert len(trace_speech(pruned, "Gheorghe joacă șah.", SpeechOptions()).samples) > 15_000


def test_a_compact_voice_takes_on_its_speaker_and_replaces_the_units(tmp_path, capsys):
    corpus, text = tmp_path / "ana", "Marea este liniștită în această dimineață."
    speaker = Synthesizer("compact-female")
    write_corpus(corpus, speaker, PROMPTS[:25], pitch=0.85)
    assert main(["voice", "build", str(corpus)]) == 0
    assert main(["voice", "build", str(corpus), "--kind", "compact", "--minutes", "0.05"]) == 0
    assert "Trained" in capsys.readouterr().out
    assert not (user_voices() / "ana/units.npz").exists()
    ours = trace_speech(Synthesizer("ana"), text, SpeechOptions()).samples
    usual = trace_speech(speaker, text, SpeechOptions()).samples
    pitches = [np.median(pitch[pitch > 0]) for pitch in map(track_pitch, (ours, usual))]
    assert pitches[0] / pitches[1] == pytest.approx(0.85, rel=0.07)
    assert len(ours) == pytest.approx(len(usual), rel=0.2)
    assert ours.std() == pytest.approx(usual.std(), rel=0.35)


def test_a_second_build_keeps_what_is_done(built):
    corpus, voice, *_ = built
    before = {shard: shard.stat().st_mtime_ns for shard in list_shards(voice)}
    import_corpus(corpus, voice, print)
    assert {shard: shard.stat().st_mtime_ns for shard in list_shards(voice)} == before


def test_a_corrected_text_replaces_the_old_one(tmp_path, synthesizer, capsys):
    corpus = tmp_path / "mea"
    write_corpus(corpus, synthesizer, ["Ana are mere.", "Ion are pere."])
    assert main(["voice", "build", str(corpus)]) == 0
    (corpus / "metadata.csv").write_text("c0|Ana are mere.\nc1|Ion are bere.\n")
    assert main(["voice", "build", str(corpus)]) == 0
    assert capsys.readouterr().out.count("Kept 2 of 2 clips") == 2
    assert len(list(user_voices().glob("mea/recordings/*.ogg"))) == 1
    assert main(["voice", "list"]) == 0
    assert capsys.readouterr().out == "standard\ncompact\ncompact-female\nmea\n"
    assert main(["say", "--voice", "mea", "Ana", "-o", str(tmp_path / "out.wav")]) == 0


@pytest.mark.parametrize(
    "data",
    [
        "c0.wav|Ană, și tu|Ană, și tu\r\n".encode("utf-16"),
        "c0|Ană, şi tu\r".encode("cp1250"),
        '\ufeffc0,"Ană, și tu"\n\n'.encode(),
        "c0;Ană, și tu".encode(),
        '"c0|Ană, și tu"\n'.encode(),
    ],
)
def test_metadata_reads_as_people_save_it(tmp_path, synthesizer, data):
    write_corpus(tmp_path, synthesizer, ["Ană, și tu"])
    (tmp_path / "metadata.csv").write_bytes(data)
    assert import_corpus(tmp_path, tmp_path / "voice", print) == []
    (clip,) = read_clips(*list_shards(tmp_path / "voice"), PHONE_SET)
    assert clip.transcript == transcribe("Ană, și tu")[1]


def test_a_corpus_with_no_clips_is_refused(tmp_path):
    (tmp_path / "metadata.csv").write_text("a|Da.\n")
    with pytest.raises(CrainicError, match="names no clip"):
        import_corpus(tmp_path, tmp_path / "voice", print)


def test_a_transcript_reads_back_as_it_was_written():
    _, transcript = transcribe("Bună ziua, ce mai faci?")
    assert format_transcript(transcript).startswith("ˈb_u.n_ə/A ˈz_i.w_a/N , ")
    assert parse_transcript(format_transcript(transcript), PHONE_SET) == transcript


def test_the_script_keeps_clear_of_held_out_sentences():
    kept_out = "Ajung în zece minute, așteaptă-mă jos."
    assert set(ROMANIAN.own_prompts) - set(write_script(ROMANIAN, 60, ["Poate ajung în zece minute."])) == {
        kept_out
    }
