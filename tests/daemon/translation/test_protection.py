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


def test_a_sentence_that_cannot_be_trusted_is_announced_and_read_as_written():
    text = "Am primit asta azi. Your code is 482913. Thank you for your order."
    said = [
        each.text.strip() for each in passages(text, "ro", lambda one, _: None if "code" in one else "Mersi.")
    ]
    assert (said[0], said[2], said[4]) == ("Am primit asta azi.", "Your code is 482913.", "Mersi.")
    assert said[1] == "În original:" and said[3].startswith("Tradu")
