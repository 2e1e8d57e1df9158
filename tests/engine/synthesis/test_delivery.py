import shutil

import numpy as np
import pytest

from crainic import ModelError, SpeechOptions
from crainic._core.storage import SHIPPED
from crainic._languages.ro.phones import PHONE_SET
from crainic.pipeline import plan_speech
from crainic.synthesis._acoustic import reader
from crainic.synthesis._acoustic.contexts import IN_SYLLABLE, NUCLEUS, describe, spoken_word
from crainic.synthesis._acoustic.labels import ENDS, label_phones
from crainic.synthesis._acoustic.reader import LOG_LENGTH, PITCHES, Heard, Reader, shipped_reader

TEXTS = ["Copilul citește o carte.", "Afară plouă de dimineață.", "Vecina noastră are trei pisici negre."]


def phrase_of(text, **options):
    ((_, (phrase,)),) = plan_speech(text, SpeechOptions(**options), None)
    return phrase


def vowels(synthesizer, text, **options):
    delivery = synthesizer._kept.voice.inventory.speaker.deliver(phrase_of(text, **options), SpeechOptions())
    own = delivery.contexts[:, IN_SYLLABLE] == NUCLEUS
    return delivery.lengths[own].sum(axis=1), delivery.pitches[own]


def heard(model, text):
    words = [spoken_word(word) for word in phrase_of(text).words]
    contexts = describe(words, PHONE_SET)
    labels = label_phones(ENDS, True, [""], [len(contexts)])
    return Heard(contexts, labels, model.read(contexts, labels))


def test_a_vowel_is_longer_under_stress_and_at_the_end(synthesizer):
    lengths, _ = vowels(synthesizer, "Banana aceea e ca banana.")
    assert lengths[1] > 1.2 * lengths[0]
    assert lengths[-1] > 1.5 * lengths[-3]


def test_the_tune_changes_the_end_and_leaves_the_rest_to_the_speaker(synthesizer):
    (_, statement), (_, question) = (vowels(synthesizer, f"Bunica vine la masă{mark}") for mark in ".?")
    assert statement[-1, -1] <= -4.49 < 5.49 <= question[-1, -1]
    assert np.abs(statement - question)[:4].max() < 3


def test_an_emphasis_is_reached(synthesizer):
    _, plain = vowels(synthesizer, "Vine la masă acum.")
    _, stressed = vowels(synthesizer, "<speak>Vine la <emphasis>masă</emphasis> acum.</speak>", ssml=True)
    assert stressed[3, -1] > max(plain[3, -1], 3.5)


def test_a_head_takes_on_a_speaker_s_habits_and_keeps_what_was_not_measured():
    model = Reader(shipped_reader()[0], "ro")
    phrases = [heard(model, text) for text in TEXTS]
    before = np.concatenate([phrase.measures for phrase in phrases])
    for phrase in phrases:
        phrase.measures[:, LOG_LENGTH] += 0.4
        phrase.measures[:, PITCHES] = np.nan
    after = model.learn(phrases)
    assert (after - before)[:, LOG_LENGTH] == pytest.approx(0.4, abs=0.05)
    assert after[:, PITCHES] == pytest.approx(before[:, PITCHES], abs=1e-3)


def test_a_flipped_bit_in_the_shared_network_is_named(tmp_path, monkeypatch):
    path = shutil.copytree(SHIPPED / "delivery", tmp_path / "delivery") / "traits.npy"
    data = path.read_bytes()
    path.write_bytes(data[:-1] + bytes([data[-1] ^ 1]))
    monkeypatch.setattr(reader, "SHIPPED", tmp_path)
    with pytest.raises(ModelError, match=r"traits\.npy is missing or damaged"):
        shipped_reader.__wrapped__()
