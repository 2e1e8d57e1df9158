"""What each level of repair may change, and what no level does."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import crainic
from crainic import OptionError, SpeechOptions
from support.reading import said, words

LEVELS = ("all", "diacritics", "none")


@pytest.mark.parametrize(
    ("text", "at_all", "at_diacritics", "at_none"),
    [
        ("multumesk frumso", "mulțumesc frumos", "multumesk frumso", "multumesk frumso"),
        ("sa", "să", "sa", "sa"),
        ("pana,", "până,", "pana,", "pana,"),
        ("cf", "ce faci", "ce fe", "ce fe"),
        ("cat costa?", "cât costă?", "cât costă?", "cat costa?"),
        ("cp draga", "cu plăcere dragă", "ce pe dragă", "ce pe draga"),
        ("vin in 2 zile", "vin în două zile", "vin în două zile", "vin in două zile"),
        ("aprx", "aproximativ", "aprx", "aprx"),
    ],
)
def test_each_level(text, at_all, at_diacritics, at_none):
    assert [said(text, repair=level) for level in LEVELS] == [at_all, at_diacritics, at_none]


def test_a_programs_english_gets_no_diacritics():
    assert said("No such file in this list", repair="diacritics") == "No such file in this list"


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("cp a b", "ce pe a be"),
        ("ps aux", "pe se aux"),
        ("chmod", "chmod"),
        ("sudo apt install tari", "sudo apt install tari"),
        ("x = foo(3)", "ics egal foo paranteză deschisă trei paranteză închisă"),
        ("user: ana.tanase", "user: a en a, punct, te a en a, es e"),
        ("parola: sarpe_rosu", "parola: es a er pe e, linie jos, er o es u"),
        ("Parola ta este Casa2024", "Parola ta este ce mare a es a, doi zero doi patru"),
        ("Parola ta este casa2024", "Parola ta este ce a es a, doi zero doi patru"),
        ("Codul este ab12cd.", "Codul este a be, unu doi, ce de, cu litere mici."),
        ("E-mail de la Tara Smith.", "E-mail de la Tara Smith."),
        ("Am primit codul otp", "Am primit codul o te pe"),
        ("5000 mha", "cinci mii mha"),
        ("500 mA.", "cinci sute de miliamperi."),
    ],
)
def test_what_no_level_changes(text, spoken, level):
    assert said(text, repair=level) == spoken


@pytest.mark.parametrize("level", LEVELS)
def test_code_and_a_listing_keep_their_words(level):
    assert said("print(x[i] != y)", repair=level).startswith("print paranteză deschisă ics")
    assert said("-rw-r--r-- 1 ana ana", repair=level).endswith("cratimă unu ana ana")


def test_a_name_gets_marks_only_from_the_list_of_names():
    assert said("E-mail de la Ana Pana.") == "E-mail de la Ana Pană."
    assert said("E-mail de la ANA PANA.") == "E-mail de la ANA PANĂ."


@pytest.mark.parametrize(
    ("text", "spoken"),
    [
        ("La 10 ma duc acasa", "La zece mă duc acasă"),
        ("Domnule Presedinte, va rog", "Domnule Președinte, vă rog"),
        ("Asta e TARA NOASTRA acum", "Asta e ȚARA NOASTRĂ acum"),
        ("domnul ION A FACUT SI ASTA ieri", "domnul ION A FĂCUT ȘI ASTA ieri"),
    ],
)
def test_words_that_only_look_like_a_unit_or_a_name_are_repaired(text, spoken):
    assert said(text) == spoken


@pytest.mark.parametrize(
    "text", ["Parola este gresita.", "Parola e in plic", "Chiar si @user este uluit!", "Parolă: câmp de text"]
)
def test_what_is_said_of_a_password_is_not_spelled(text):
    assert len(words(text)) <= len(text.split()) + 1


def test_a_host_in_another_alphabet_is_told():
    assert "litere din alt alfabet" in said("Vezi https://b\u0430nca.ro/x")


_PLAIN = st.text("aăâbcdefghiîjklmnopqrsștțuvwxyz", min_size=1, max_size=9)
_CONFUSABLE = "sa să pana până pană cf dc dece pt pentru ok ochei nr numărul k ca că dl domnul km sms dvs"
_TYPED = st.sampled_from(_CONFUSABLE.split())


@settings(max_examples=400)
@given(st.sets(_PLAIN | _TYPED, min_size=2, max_size=25))
@example({"b", "be", "c", "ce", "k", "ca", "x", "ics"})
def test_with_none_two_plain_words_never_give_the_same_words(plain):
    """A letter's name is another word than the word that is spelled alike: `b` is not `be`."""
    spoken = {
        tuple((word.text, word.origin.name == "LETTER") for word in words(each, repair="none"))
        for each in plain
    }
    assert len(spoken) == len(plain)


def test_the_library_takes_the_level():
    exact = SpeechOptions(repair="none")
    assert crainic.normalize("sa vii", exact) == "sa vii"
    assert [word["text"] for word in crainic.analyze("sa vii", exact)] == ["sa", "vii"]
    with pytest.raises(OptionError, match="repair must be one of all, diacritics, none, not 'some'"):
        SpeechOptions(repair="some")


def test_sentences_are_found_in_the_callers_text():
    assert crainic.find_sentences("Vine dl. Pop. te sun\nGata") == [(0, 13), (14, 20), (21, 25)]
