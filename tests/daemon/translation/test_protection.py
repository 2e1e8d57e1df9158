"""What must come through a translation, with translators that go wrong in known ways."""

import pytest

from crainicd._translation.passages import passages
from crainicd._translation.protection import translate_safely


def safely(text, result):
    return translate_safely(text, "ro", lambda _: result, lambda word: word != "smith")


@pytest.mark.parametrize(
    ("text", "result"),
    [
        ("Your code is 482913.", "Codul este 482931."),
        ("You owe $20 now.", "Datorezi 20 de euro acum."),
        ("The balance is -20 today.", "Soldul este 20 azi."),
        ("Ask Mr. Smith about it.", "Întreabă-l pe domnul Fierar."),
        ("Open www.bank.example now.", "Deschide www.banca.example acum."),
        ("Use XK7P2 at the gate.", "Folosește XK72 la poartă."),
        ("We will come tomorrow, but we cannot stay for dinner, and you must not pay.", "Venim."),
        ("Do not open the door.", "Deschide ușa."),
        ("I can't come, sorry.", "Îmi pare rău."),
        ("Your new password is sunshine.", "Noua parolă este soare."),
        ("Password: blue horse", "Parola: cal albastru"),
        ("Log in as happy_cat today.", "Intră azi ca pisica_fericită."),
        ("Reply YES to confirm.", "Răspunde DA ca să confirmi."),
        ("It must be < 5 mm.", "Trebuie să fie de 5 mm."),
        ("You owe ¥500 now.", "Datorezi 500 acum."),
        ("Add ½ cup of milk.", "Adaugă 1 cană de lapte."),
        ("Ömer has the keys.", "'mer are cheile."),
        ("Ask Иван about it.", "Întreabă-l pe 'ван."),
        ("Come at 5:30 pm.", "Vino la ora 15.30."),
        ("Come at 6 am.", "Vino la ora 18.00."),
    ],
)
def test_a_translation_that_loses_something_is_not_used(text, result):
    assert safely(text, result) is None


def test_a_dropped_clause_is_translated_alone():
    results = {"I cannot come, sorry.": "Îmi pare rău.", "I cannot come,": "Nu pot veni,", "sorry.": "scuze."}
    assert translate_safely("I cannot come, sorry.", "ro", results.get, bool) == "Nu pot veni, scuze."


def test_a_prefix_may_carry_the_negation():
    assert safely("The bill is not paid.", "Factura este neplătită.") == "Factura este neplătită."


def test_an_amount_gets_the_marks_of_the_other_language():
    assert safely("You owe $1,234.50 now.", "Datorezi 1 234,50 USD acum.") == "Datorezi 1.234,50 USD acum."


@pytest.mark.parametrize(
    ("text", "result", "right"),
    [
        ("Come at 5:30 pm.", "Vino la ora 17.30.", "Vino la ora 17:30."),
        ("Open from 1 p.m. to 11pm.", "Deschis de la 13.00 la 23,00.", "Deschis de la 13:00 la 23:00."),
        ("It ends at 12 AM.", "Se termină la 00.00.", "Se termină la 0:00."),
        ("Come at 7 pm.", "Vino la 7 seara.", "Vino la 7 seara."),
    ],
)
def test_a_time_may_move_to_the_clock_of_24_hours(text, result, right):
    assert safely(text, result) == right


def test_emoji_go_round_the_model():
    results = {"I love it see you soon": "Îmi place, pe curând"}
    assert (
        translate_safely("I love it 😍 see you soon 👍", "ro", results.get, bool)
        == "Îmi place, pe curând 😍👍"
    )


def test_the_model_is_not_shouted_at():
    results = {"Use code SAVE at gate B12.": "Folosește codul SAVE la poarta B12."}
    assert translate_safely("USE CODE SAVE AT GATE B12.", "ro", results.get, bool) in results.values()


def test_a_sentence_that_cannot_be_trusted_is_announced_and_read_as_written():
    text = "Am primit asta azi. Your code is 482913. Thank you for your order."
    said = [
        each.text.strip() for each in passages(text, "ro", lambda one, _: None if "code" in one else "Mersi.")
    ]
    assert (said[0], said[2], said[4]) == ("Am primit asta azi.", "Your code is 482913.", "Mersi.")
    assert said[1] == "În original:" and said[3].startswith("Tradu")
