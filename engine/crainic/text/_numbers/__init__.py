"""Everything written with digits or Roman numerals."""

from crainic.text._expansion import Expansion


def read_number(text: str, start: int) -> Expansion | None:
    """The wording of the number, amount, date, time or code that begins at `start`, if one does."""
    return None
