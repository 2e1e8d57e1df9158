"""English prompts, the teacher's speakers, and the recordings that it has made."""

from pathlib import Path

import numpy as np
import pytest
import soundfile

from crainic import CrainicError
from crainic._languages.en.phones import PHONE_SET as ENGLISH_PHONES
from crainic._languages.ro.phones import PHONE_SET as ROMANIAN_PHONES
from crainic.training._en import dictionary, prompts
from crainic.training._voice.shards import list_shards, read_clips
from crainic.training._voice.teacher_input import speaker_styles, teacher_spelling
from crainic.training._voice.transcript import format_transcript, parse_transcript

ENTRIES = [
    ["the", "DH AH0"],
    ["a", "AH0"],
    ["app", "AE1 P"],
    ["display", "D IH0 S P L EY1"],
    ["read", "R EH1 D"],
    ["read", "R IY1 D"],
    *(["play" + "s" * number, "P L EY1"] for number in range(60)),
]
ENGLISH = dictionary.Dictionary(ENTRIES)
CORPORA = sorted((Path(__file__).parents[3] / "corpora").glob("*-??"))


@pytest.mark.parametrize(
    ("text", "phones"),
    [
        ("The display.", "ð_ə d_ɪ_s.ˈp_l_eɪ ."),
        ("The app, a play?", "ð_i ˈæ_p , ə ˈp_l_eɪ ?"),
        ("Play A.", "ˈp_l_eɪ ˈeɪ ."),
        ("The unknown.", ""),
        ("Play 2.", ""),
    ],
)
def test_english_is_transcribed_or_refused(text, phones):
    _, transcript = ENGLISH.transcribe(text)
    assert format_transcript(transcript) == phones
    assert parse_transcript(phones, ENGLISH_PHONES) == transcript


def test_a_homograph_is_kept_out_of_the_script():
    assert ENGLISH.is_unambiguous("The app.")
    assert not ENGLISH.is_unambiguous("Read the display.")


def test_the_teacher_gets_its_own_symbols(monkeypatch, tmp_path):
    monkeypatch.setattr(prompts, "read_rows", lambda _: ENTRIES)
    language = prompts.prompt_language(tmp_path)
    assert teacher_spelling(language.transcribe("The display?")[1], language) == "ðə dɪsplˈA?"
    assert (
        set(language.teacher_symbols) == set(language.phone_set.phones) == set(language.phone_set.by_likeness)
    )


def test_a_speaker_is_a_blend_of_styles(tmp_path):
    for name, value in {"hf_alpha": 1, "ef_dora": 2, "if_sara": 3, "af_heart": 4}.items():
        np.full(512, value, "<f4").tofile(tmp_path / f"{name}.bin")
    assert speaker_styles("female", tmp_path) == pytest.approx(np.full((2, 256), 1.75))
    with pytest.raises(CrainicError, match="hm_omega"):
        speaker_styles("standard", tmp_path)
    with pytest.raises(CrainicError, match="standard, female"):
        speaker_styles("child", tmp_path)


@pytest.mark.parametrize("corpus", CORPORA, ids=lambda corpus: corpus.name)
def test_every_shard_of_a_corpus_is_as_long_as_its_clips(corpus):
    phones = ENGLISH_PHONES if corpus.name.endswith("-en") else ROMANIAN_PHONES
    assert list_shards(corpus)
    for shard in list_shards(corpus):
        assert soundfile.info(shard).frames == sum(clip.length for clip in read_clips(shard, phones))
