import unicodedata
from functools import partial

import pytest
from hypothesis import given
from hypothesis import strategies as st

import crainic
from crainic._languages.ro.repair import METHODS, has_diacritics, word_frequency
from crainic.training._ro.repair.corpus import messages
from crainic.training._ro.repair.scoring import changed, right, stripped, word_pairs

SENTENCES = [
    "Ajung mâine la prânz, să mă aștepți. Am 2 bagaje.",
    "Fata mea stă în fața blocului.",
    "Vrea ca sora sa să vină cu noi.",
    "Tata va veni mâine să vă ia de la gară.",
    "Am cumpărat o masă nouă pentru bucătărie.",
    "Codul tău este 408215. Expiră în 5 minute.",
    "Ștefan s-a mutat din Brașov la Timișoara într-o săptămână.",
    "SUNĂ-MĂ CÂND AJUNGI ACASĂ",
]


@pytest.mark.parametrize("sentence", SENTENCES)
def test_a_stripped_sentence_gets_its_marks_back(sentence):
    assert crainic.restore_diacritics(stripped(sentence)) == sentence


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    "sentence",
    [
        *SENTENCES,
        "Casa mare de pe deal are o poartă veche.",
        "Şedinţa e marţi şi joi.",
        unicodedata.normalize("NFD", "Ședința e marți și joi."),
        "Cînd sînt acasă, mănînc pîine.",
        "Sarah Stanton și Pat Smith lucrează la Santander.",
        "Am două cópii și doi copíi.",
    ],
)
def test_correct_text_is_left_alone(sentence, method):
    assert crainic.restore_diacritics(sentence, method=method) == sentence


@pytest.mark.parametrize(
    ("typed", "restored"),
    [
        ("Mâine mergem la țară si luam si cainele.", "Mâine mergem la țară și luăm și câinele."),
        ("Vreau sa merg mâine la școala.", "Vreau să merg mâine la școală."),
        ("Știu ca ești obosit.", "Știu că ești obosit."),
        ("Şedinta e marti si joi.", "Şedința e marți și joi."),
        ("S\u0326edinta e marti si joi.", "S\u0326edința e marți și joi."),
        ("Cind sint acasa mananc piine.", "Cînd sînt acasă mănânc pîine."),
        ("Shtiu ca itzi place, dar platesc cash la Fritz.", "Știu că îți place, dar plătesc cash la Fritz."),
        ("Au dezinstitutionalizat hiperconectivitatile.", "Au dezinstituționalizat hiperconectivitățile."),
        (
            "Vezi www.tara.ro/asa si scrie la stiri@tara.ro maine",
            "Vezi www.tara.ro/asa și scrie la stiri@tara.ro mâine",
        ),
        ("Deschide masina.pdf si codul SA12TA", "Deschide masina.pdf și codul SA12TA"),
        ("  asa\t e\r\n\r\nsi maine \n", "  așa\t e\r\n\r\nși mâine \n"),
        ("Mam gandit pentur tine", "Mam gândit pentur tine"),
    ],
)
def test_ways_of_typing(typed, restored):
    assert crainic.restore_diacritics(typed) == restored


@pytest.mark.parametrize(
    ("method", "least_right", "most_changed"),
    [("network", 99.0, 0.1), ("viterbi", 97.0, 0.2), ("cascade", 96.0, 0.2)],
)
def test_each_method_on_messages_that_it_never_saw(method, least_right, most_changed):
    restore = partial(crainic.restore_diacritics, method=method)
    assert right("", word_pairs(messages("dev"), lambda line: restore(stripped(line)))).value >= least_right
    assert changed("", word_pairs(messages("dev"), restore)).value <= most_changed


_WORDS = st.sampled_from(
    [
        *" ".join(SENTENCES).split(),
        *stripped(" ".join(SENTENCES)).split(),
        "şi",
        "a\u0306",
        "İi",
        "ß",
        "-",
        "\n",
        "\0",
    ]
)
_TEXTS = st.lists(_WORDS | st.text(max_size=5), max_size=20).map(" ".join) | st.text(st.characters())


@given(_TEXTS, st.sampled_from(METHODS))
def test_only_marks_are_added_and_none_is_removed(text, method):
    restored = crainic.restore_diacritics(text, method=method)
    if "sh" not in text.lower() and "tz" not in text.lower():
        assert all(old in (new, stripped(new)) for old, new in zip(text, restored, strict=True))


@given(_TEXTS)
def test_case_changes_no_letter(text):
    plain, cased = (crainic.restore_diacritics(text, case=case) for case in (False, True))
    assert plain.casefold() == cased.casefold()


@pytest.mark.parametrize(
    ("typed", "restored"),
    [
        ("ion popescu a plecat la bucuresti. vine maine?", "Ion Popescu a plecat la București. Vine mâine?"),
        ("vara mergem la marea neagra", "Vara mergem la Marea Neagră"),
        ("romania este in ue si in nato", "România este în UE și în NATO"),
        ("vezi art. anterior", "Vezi art. anterior"),
        ("MERG LA CLUJ MAINE", "Merg la Cluj mâine"),
        ("„am un iPhone de la Dan”", "„Am un iPhone de la Dan”"),
    ],
)
def test_capitals(typed, restored):
    assert crainic.restore_diacritics(typed, case=True) == restored


def test_an_endless_word_and_an_endless_sentence():
    assert crainic.restore_diacritics("sa" * 50_000) == "sa" * 50_000
    assert crainic.restore_diacritics("si maine " * 500) == "și mâine " * 500


def test_refusals_name_their_cause():
    with pytest.raises(crainic.TextTooLongError, match="1 MB"):
        crainic.restore_diacritics("ă" * 600_000)
    with pytest.raises(crainic.OptionError, match="network, viterbi, cascade"):
        crainic.restore_diacritics("asa", method="best")


def test_one_pasted_name_does_not_make_a_text_marked():
    assert has_diacritics("Ședința e marți.")
    assert not has_diacritics("Ne vedem maine la ora zece in fata garii din Iași, sa nu uiti biletele acasa.")
    assert not has_diacritics("")


def test_word_frequency():
    assert word_frequency("și") > word_frequency("Masă") > word_frequency("hiperconectivitate")
    assert word_frequency("fata") > word_frequency("față") > 0
    assert word_frequency("şi") == word_frequency("și")
    assert word_frequency("xqzwk") == word_frequency("12") == word_frequency("") == 0
