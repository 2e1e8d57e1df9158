"""Cases that keep their right answer although the product misses it."""

from pathlib import Path

import pytest

from crainic._core.tables import read_table

FAULTS = {text: fault for fault, text in read_table(Path(__file__).parents[1] / "known_failures.tsv")}


def case(text, *expected):
    """A test's parameters, expected to fail if `known_failures.tsv` lists the text."""
    marks = (
        [pytest.mark.xfail(reason=FAULTS[text], raises=AssertionError, strict=True)] if text in FAULTS else []
    )
    return pytest.param(text, *expected, marks=marks, id=text)
