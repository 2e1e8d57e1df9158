"""What the program says aloud of itself, for a user who sees neither the log nor the terminal."""

from crainic._core.tables import table_beside


def notice(key: str) -> str:
    return dict(table_beside(__file__, "notices"))[key]
