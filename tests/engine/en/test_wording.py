"""What English text is worded as."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from crainic._core.tables import table_beside
from crainic.training._en import english
from support.reading import cut, said


@pytest.mark.parametrize(("text", "reading"), table_beside(english.__file__, "messages"))
def test_messages_and_labels(text, reading):
    assert english.is_worded_as(text, reading), said(text, language="en")


def test_a_key_ends_its_sentence():
    assert len(cut("Press Ctrl+S. Then close it.", language="en")) == 2


def test_a_password_is_said_exactly():
    assert said("Your password is Cat_42", language="en") == (
        "Your password is: capital C A T, underscore, four two"
    )


def test_a_date_of_two_readings_keeps_its_order():
    assert said("Due 03/02/2026", language="en") == "Due three, two, twenty twenty six"


@given(st.text("0123456789", min_size=4, max_size=10))
def test_every_digit_of_a_code_is_said(code):
    names = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
    spoken = re.findall("[a-z]+", said(f"Your code is {code}.", language="en").partition(" is ")[2])
    assert spoken == [names[int(digit)] for digit in code]


def test_raised_and_lowered_numbers_keep_their_meaning():
    assert said("10⁻³ or 16₁₀", language="en") == "ten to the power of minus three or sixteen sub ten"
