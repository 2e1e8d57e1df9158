"""What the program says aloud of itself, for a user who sees neither the log nor the terminal."""

from pathlib import Path

from crainic._tables import read_table


def notice(key: str) -> str:
    return dict(read_table(Path(__file__).with_name("notices.tsv")))[key]
