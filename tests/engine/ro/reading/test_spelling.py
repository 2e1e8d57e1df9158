"""Characters, keys, capitals and punctuation levels."""

import string

import pytest

from crainic._languages.common.spelling import CAPITAL_PITCH
from crainic.utterance import Origin
from support.reading import said, words


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("Mâț 1.", "em, î din a, țe, spațiu, unu, punct"),
        ("s\u0326\u015f", "șe, șe"),
        ("\r\n\t", "rând nou, tab"),
        ("é", "e cu accent ascuțit"),
        ("Ж", "je chirilic"),
        ("中", "caracterul patru e doi de"),
        ("👍🏽", "deget mare în sus"),
    ],
)
def test_spelling_names_every_character(text, spoken):
    assert said(text, spell=True) == spoken


def test_no_two_keys_of_the_keyboard_share_a_name():
    keys = string.ascii_lowercase + string.digits + string.punctuation + "ăâîșț„”«»€ "
    names = {said(key, spell=True) for key in keys}
    assert len(names) == len(keys)
    assert not any(name.startswith("caracterul") for name in names)


@pytest.mark.parametrize("text", ["a", " a ", '<speak><mark name="0:1"/>a </speak>'])
def test_a_lone_letter_is_a_letter(text):
    assert [(word.text, word.origin) for word in words(text, ssml=True)] == [("a", Origin.LETTER)]


def test_capitals():
    assert said("Ab", spell=True) == "a, be"
    assert said("Ab", spell=True, capitals="spell") == "majusculă a, be"
    assert [word.style.pitch for word in words("Ab", spell=True, capitals="pitch")] == [CAPITAL_PITCH, 1]
    assert said("Ana vine", capitals="spell") == "Ana vine"


@pytest.mark.parametrize(
    ("key", "spoken"),
    [
        ("shift_a", "shift a"),
        ("control_alt_delete", "control alt delete"),
        ("Return", "enter"),
        ("Page_Up", "pagina anterioară"),
        ("Shift_L", "shift stânga"),
        ("shift_l", "shift el"),
        ("control_r", "control er"),
        ("kp-+", "numeric plus"),
        ("control_-", "control cratimă"),
        ("double-quote", "ghilimele"),
        ("Ctrl+F12", "control ef doisprezece"),
        ("_", "linie jos"),
        (" ", "spațiu"),
        ("space", "spațiu"),
        ("tasta mea", "tasta mea"),
    ],
)
def test_keys(key, spoken):
    assert said(key, key=True) == spoken


@pytest.mark.parametrize(
    ("level", "spoken"),
    [
        ("none", "Da, vin, azi!"),
        ("some", "Da, asterisc, vin, azi!"),
        ("most", "Da, asterisc, vin, paranteză deschisă, azi, paranteză închisă!"),
        ("all", "Da, virgulă, asterisc, vin, paranteză deschisă, azi, paranteză închisă, semnul exclamării!"),
    ],
)
def test_punctuation_levels(level, spoken):
    assert said("Da, *vin (azi)!", punctuation=level) == spoken


def test_a_run_is_named_once_with_its_length():
    assert said("Gata " + "=" * 60, punctuation="some") == "Gata, egal de șaizeci de ori"


def test_a_link_is_read_whole_when_all_is_named():
    assert said("www.ana.ro/mere", punctuation="all") == "ve ve ve punct ana punct ro bară mere"


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("s-a dus intr-o zi", "es cratimă a dus într cratimă o zi"),
        ("la 14:30", "la paisprezece două puncte treizeci"),
        ("2.005,50 lei", "doi punct zero zero cinci virgulă cincizeci lei"),
        ("vine dl. Pop", "vine domnul punct Pop"),
        ("-2,5 kg", "minus două virgulă cinci kilograme"),
    ],
)
def test_marks_inside_a_token_are_named_at_the_highest_level(text, spoken):
    assert said(text, punctuation="all") == spoken
    assert said(text, punctuation="most") == said(text)
