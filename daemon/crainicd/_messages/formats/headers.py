"""Header fields as bytes. Splitting them is quick, and never fails."""

import re

from crainicd._messages.message import MAX_HEADER_BYTES

_BLANK_LINE = re.compile(rb"\n\r?\n")
_FIELD = re.compile(rb"^([!-9;-~]{1,80})[ \t]?:(.*(?:\n[ \t].*)*)", re.MULTILINE)


def split_headers(data: bytes) -> tuple[dict[str, bytes], int | None]:
    """The first field of each name, in lower case, and where the body starts if the headers do end."""
    blank = _BLANK_LINE.search(data, 0, MAX_HEADER_BYTES)
    found = _FIELD.findall(data, 0, blank.start() if blank else MAX_HEADER_BYTES)
    fields = {name.decode().lower(): value.strip() for name, value in reversed(found)}
    return fields, blank.end() if blank else None
