"""Whole messages, model-written and model-labelled: kind, text, and a pattern of the words."""

import re
from pathlib import Path

import pytest

from support.reading import said

# The diacritics model misses a few, and not the same few after each training.
LEAST_SHARE = 0.92


@pytest.mark.parametrize(
    "path", sorted(Path(__file__).parent.glob("messages-*.tsv")), ids=lambda path: path.stem
)
def test_nearly_all_are_read_right(path):
    rows = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()[1:]]
    wrong = [
        (text, words)
        for _, text, pattern in rows
        if not re.fullmatch(
            pattern.replace("-", " "), words := " ".join(re.findall(r"\w+", said(text).lower()))
        )
    ]
    assert len(wrong) <= (1 - LEAST_SHARE) * len(rows), wrong
