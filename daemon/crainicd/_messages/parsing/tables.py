"""A table of data, as a line for each row in which each cell follows its header."""

from collections.abc import Iterator
from typing import NamedTuple

MAX_SPAN = 50
_LONGEST_HEADER = 80
_MOST_CELLS = 100_000


class Cell(NamedTuple):
    text: str | None
    """None if it holds a whole page, as in a layout."""
    is_header: bool = False
    is_bold: bool = False
    columns: int = 1
    rows: int = 1

    @property
    def may_be_header(self) -> bool:
        return self.text is not None and len(self.text) <= _LONGEST_HEADER


Row = list[Cell]


def headed_lines(rows: list[Row]) -> list[str] | None:
    """None unless the table has a row of headers."""
    rows = [row for row in rows if row]
    # Rows of one cell above the headers are titles.
    first = next((at for at, row in enumerate(rows) if len(row) > 1), len(rows))
    end = next((at for at in range(first, len(rows)) if not _is_marked(rows[at])), first)
    if end == first and first + 1 < len(rows) and _looks_like_headers(rows[first], rows[first + 1]):
        end += 1
    if end == first or any(cell.text is None for row in rows for cell in row):
        return None
    if sum(cell.columns * cell.rows for row in rows for cell in row) > _MOST_CELLS:
        return None
    lines = [row[0].text or "" for row in rows[:first]]
    grid = list(_laid_out(rows[first:]))
    headers = _headers(grid[: end - first])
    unsaid = dict.fromkeys(headers.values())
    for row in grid[end - first :]:
        texts = []
        for column, cell in _starts(row):
            header = headers.get(column, "") if cell.columns == 1 or column else ""
            if cell.text:
                texts.append(f"{header}: {cell.text}" if header and header != cell.text else cell.text)
                unsaid.pop(header, None)
        lines.append("; ".join(text.rstrip(";:") for text in texts))
    # The header of an empty column is the writer's text too.
    return [line for line in (*lines, "; ".join(filter(None, unsaid))) if line]


def _is_marked(row: Row) -> bool:
    """The corner of a table with headers on two sides is often an empty plain cell."""
    is_marked = all(cell.may_be_header and (cell.is_header or not cell.text) for cell in row)
    return is_marked and len(row) > 1 and any(cell.text for cell in row)


def _looks_like_headers(row: Row, below: Row) -> bool:
    """Bold words above plain cells. A number or a colon shows a label beside its value."""
    texts = [cell.text or "" for cell in row]
    return (
        all(cell.may_be_header and cell.is_bold for cell in row)
        and all(texts[1:])
        and not any(text.endswith(":") or text[:1].isdigit() for text in texts)
        and len(row) == len(below)
        and not all(cell.is_bold for cell in below)
        and (len(row) > 2 or not below[0].is_bold)
    )


def _laid_out(rows: list[Row]) -> Iterator[dict[int, Cell]]:
    """Each row's cells by their column, with those that reach down from above."""
    hanging: dict[int, tuple[Cell, int]] = {}
    for row in rows:
        column = 0
        for cell in row:
            while column in hanging:
                column += 1
            hanging |= dict.fromkeys(range(column, column + cell.columns), (cell, cell.rows))
        yield {column: hanging[column][0] for column in sorted(hanging)}
        hanging = {
            column: (cell if cell.may_be_header else cell._replace(text=""), left - 1)
            for column, (cell, left) in hanging.items()
            if left > 1
        }


def _starts(row: dict[int, Cell]) -> Iterator[tuple[int, Cell]]:
    return ((column, cell) for column, cell in row.items() if row.get(column - 1) is not cell)


def _headers(rows: list[dict[int, Cell]]) -> dict[int, str]:
    texts: dict[int, dict[str, None]] = {}
    for row in rows:
        for column, cell in row.items():
            texts.setdefault(column, {})[(cell.text or "").rstrip(": ")] = None
    return {column: ", ".join(filter(None, own))[: 2 * _LONGEST_HEADER] for column, own in texts.items()}
