"""Language knowledge that a Romanian speaker can correct: tab-separated files beside the code."""

from pathlib import Path

Table = list[list[str]]


def read_table(path: Path) -> Table:
    """The rows of a data file. Blank lines, and lines that start with `#` and a space, are left out."""
    lines = path.read_text(encoding="utf-8").split("\n")
    return [line.split("\t") for line in lines if line.strip() and not line.startswith("# ")]


def table_beside(module_file: str, name: str) -> Table:
    """The rows of `name.tsv` in the folder of a module's `__file__`."""
    return read_table(Path(module_file).with_name(f"{name}.tsv"))
