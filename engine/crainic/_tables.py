"""Language knowledge that a Romanian speaker can correct: tab-separated files beside the code."""

from pathlib import Path


def read_table(path: Path) -> list[list[str]]:
    """The rows of a data file. Blank lines, and lines that start with `#` and a space, are left out."""
    lines = path.read_text(encoding="utf-8").split("\n")
    return [line.split("\t") for line in lines if line.strip() and not line.startswith("# ")]
