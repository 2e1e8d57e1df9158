"""Whole messages, model-written and model-labelled. `(a|b)` allows either reading."""

import re
from pathlib import Path

import pytest

import crainic
from crainic._tables import read_table
from crainic.text._numbers._wording import fold

CASES = read_table(Path(__file__).with_name("messages.tsv"))[1:]


@pytest.mark.parametrize(("text", "spoken"), [row[1:] for row in CASES], ids=[fold(row[1]) for row in CASES])
def test_message(text, spoken):
    # Diacritics are left out, since their model has its own tests.
    words = " ".join(re.findall(r"\w+", fold(crainic.normalize(text))))
    assert re.fullmatch(fold(spoken).replace("-", " "), words), words
