"""The names of the letters."""

from pathlib import Path

from crainic._tables import read_table

_NAMES = {letter: name for letter, name in read_table(Path(__file__).with_name("letters.tsv"))}


def letter_name(char: str) -> str | None:
    """The name of a letter of the Romanian alphabet, small or capital. It may have spaces: "dublu ve"."""
    return _NAMES.get(char.lower())
