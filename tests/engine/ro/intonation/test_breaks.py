import json
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainic import ModelError
from crainic._core.storage import SHIPPED, Model
from crainic._languages.ro.intonation.breaks import VOCABULARY
from crainic.prosody._breaths import LONGEST_PHRASE
from crainic.prosody._phrases import split_phrases
from crainic.prosody._tree import FORMAT, Tree
from crainic.utterance import Origin, Word
from support.grammar import phrase, words_of

MESSAGES = [
    "salut am ajuns la gară dar trenul are întârziere de o oră așa că nu mă mai aștepta cu masa o să iau ceva"
    " de mâncare de pe drum și te sun când ajung în oraș ca să vii să mă iei",
    "bună ziua vă scriu în legătură cu apartamentul din anunț aș vrea să știu dacă mai este liber și dacă se"
    " poate vedea într-o după-amiază din săptămâna viitoare pentru că acum sunt plecat din țară cu familia",
]
LEANING = [
    "la",
    "de",
    "cu",
    "pe",
    "în",
    "din",
    "într-o",
    "pentru",
    "o",
    "un",
    "să",
    "mă",
    "te",
    "se",
    "vă",
    "aș",
]


def groups(text):
    return [" ".join(word.lexeme.word.text for word in group) for group in split_phrases(phrase(text))]


@pytest.mark.parametrize("message", MESSAGES)
def test_a_message_without_punctuation_comes_out_in_breath_groups(message):
    found = split_phrases(phrase(message))
    assert 4 <= len(found) <= 9
    for group in found:
        assert 4 <= sum(len(word.lexeme.syllables) for word in group) <= LONGEST_PHRASE
        assert group[-1].lexeme.word.text not in LEANING


def test_the_break_falls_between_clauses():
    assert groups("am vrut să vin la tine dar nu am găsit niciun taxi") == [
        "am vrut să vin la tine",
        "dar nu am găsit niciun taxi",
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Ai două mesaje noi de la Maria.",
        "Trenul pleacă la ora opt.",
        "Ai primit un mesaj nou de la Alexandru Constantinescu.",
        "Poți să mă suni mai târziu?",
    ],
)
def test_a_short_sentence_is_one_phrase(text):
    assert len(groups(text)) == 1


def test_break_indices():
    assert [word.break_index for word in phrase("Vin la tine, apoi plecăm; bine?")] == [1, 0, 3, 1, 4, 4]


def test_a_reader_pauses_at_a_comma_between_clauses_and_not_before_a_name():
    text = "Am așteptat toată dimineața în fața spitalului, dar nu a venit nimeni să ne deschidă, Ana."
    assert [word.silent for word in phrase(text) if word.lexeme.word.punctuation == ","] == [True, False]


def test_a_comma_of_our_own_wording_always_pauses():
    first, second = words_of("unu, doi")
    assert phrase([first._replace(origin=Origin.EXPANDED), second])[0].silent


def test_digits_in_a_row_are_careful_and_apart():
    pauses = [word.lexeme.word.pause for word in phrase("Codul este unu opt opt, doi trei patru.")]
    assert pauses == [None, None, 0.06, 0.06, 0.25, 0.06, 0.06, None]
    assert [word.lexeme.word.style.careful for word in phrase("E unu opt opt doi")] == [False, *[True] * 4]
    assert not any(word.lexeme.word.style.careful for word in phrase("Vin doi trei prieteni."))


def test_a_pause_that_was_asked_for_is_a_break():
    first, second = words_of("la mine")
    assert [word.break_index for word in phrase([first._replace(pause=0.3), second])] == [3, 4]


def test_the_words_of_one_number_stay_together():
    number = [
        Word(text, (30, 34), Origin.EXPANDED)
        for text in ["două", "mii", "trei", "sute", "patruzeci", "și", "cinci"]
    ]
    words = [*words_of("Factura pentru luna trecută este de"), *number, Word("lei", (35, 38))]
    breaks = [word.lexeme.word for word in phrase(words)[:-1] if word.break_index >= 3]
    assert breaks
    assert not set(breaks) & set(number)


def test_a_long_amount_is_not_cut_between_its_numerals():
    amount = "patru mii două sute treizeci și patru de lei și cincizeci și șase de bani"
    words = [*words_of("Soldul este de"), *(Word(text, (15, 29), Origin.EXPANDED) for text in amount.split())]
    assert {word.lexeme.word.text for word in phrase(words) if word.break_index >= 3} <= {
        "Soldul",
        "lei",
        "bani",
    }


@pytest.mark.parametrize("fixed", ["în legătură cu", "se poate vedea", "o să iau", "aș vrea să știu"])
def test_a_fixed_phrase_is_not_cut(fixed):
    assert any(fixed in group for message in MESSAGES for group in groups(message))


def test_a_range_is_not_cut():
    text = "Coletul va fi livrat mâine între orele zece și șaptesprezece la adresa indicată în comandă."
    assert any("zece și șaptesprezece" in group for group in groups(text))


@given(
    st.lists(st.sampled_from([*LEANING, "casa", "merge", "frumos", "dar", "și", "Ana", "ieri"]), max_size=60)
)
def test_no_break_follows_a_preposition_an_article_or_a_clitic(texts):
    words = phrase(" ".join(texts))
    assert [word.lexeme.word.text for word in words] == texts
    for word in words[:-1]:
        if word.lexeme.word.text in LEANING or word.lexeme.tag[0] in "ST":
            assert word.break_index <= 1


def test_a_tree_of_other_word_classes_is_refused(tmp_path):
    folder = shutil.copytree(SHIPPED / "breaks", tmp_path / "breaks")
    manifest = json.loads((folder / "manifest.json").read_text("utf-8"))
    manifest["settings"]["vocabulary"] += " more"
    (folder / "manifest.json").write_text(json.dumps(manifest), "utf-8")
    with pytest.raises(ModelError, match="word classes"):
        Tree(Model(folder, FORMAT), VOCABULARY)
