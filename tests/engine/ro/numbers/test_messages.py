"""Whole messages, model-written and model-labelled. `(a|b)` allows either reading."""

import re

import pytest

import crainic
from crainic._core.folding import bare_lower
from crainic._core.tables import table_beside

CASES = table_beside(__file__, "messages")[1:]


@pytest.mark.parametrize(
    ("text", "spoken"), [row[1:] for row in CASES], ids=[bare_lower(row[1]) for row in CASES]
)
def test_message(text, spoken):
    # Diacritics are left out, since their model has its own tests.
    words = " ".join(re.findall(r"\w+", bare_lower(crainic.normalize(text))))
    assert re.fullmatch(bare_lower(spoken).replace("-", " "), words), words
