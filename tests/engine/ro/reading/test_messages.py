"""Whole messages, model-written and model-labelled: kind, text, and a pattern of the words."""

import re
from pathlib import Path

import pytest

from crainic._core.tables import read_table
from support.known_failures import case
from support.reading import said

ROWS = [row for path in sorted(Path(__file__).parent.glob("messages-*.tsv")) for row in read_table(path)[1:]]


@pytest.mark.parametrize(("text", "pattern"), [case(text, pattern) for _, text, pattern in ROWS])
def test_message(text, pattern):
    words = " ".join(re.findall(r"\w+", said(text).lower()))
    assert re.fullmatch(pattern.replace("-", " "), words), words
