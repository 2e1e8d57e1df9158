"""The parts of a mail.

The `email` package reads line by line and tests each line against every open boundary, so a large attachment
costs it a second and a deep mail much more. Here the boundaries are found by search, and no attachment is
decoded or copied.
"""

import binascii
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from crainic._core.decoding import decode_text
from crainicd._messages.formats.headers import split_headers
from crainicd._messages.message import MAX_HEADER_BYTES, PastLimitError
from crainicd._messages.parsing.fields import from_base64, parameter

MAX_DEPTH = 100
MAX_PARTS = 2000

_TYPE = re.compile(rb"\s*([\w.+-]+/[\w.+-]+)")
_BOUNDARY = re.compile(rb'boundary\s*=\s*(?:"([^"\n]{1,200})"|([^\s;"]{1,200}))', re.IGNORECASE)
_HEADER_LINES = re.compile(rb"(?:>?From .*\n)?(?:[!-9;-~]{1,80}[ \t]?:.*(?:\n|\Z)(?:[ \t]+\S.*\n)*+)*+")
_BOUNDARY_END = re.compile(rb"(--)?[ \t\r]{0,200}(?:\n|\Z)")
_QUOTED_LETTERS = re.compile(rb"(?s)[a-z]=C[3458]=[89AB][0-9A-F].{0,300}=C[3458]=[89AB][0-9A-F]")
_BASE64_LINES = re.compile(rb"\s*+(?:[A-Za-z0-9+/=]++[ \t]*+(?:[\r\n]++|\Z))*+")


@dataclass(slots=True)
class Part:
    fields: dict[str, bytes]
    type: str
    body: memoryview
    children: list["Part"] = field(default_factory=list)
    cut_short: bool = False

    def parameter(self, name: str) -> str:
        return parameter(self.fields.get("content-type", b""), name)

    @property
    def content_type(self) -> str:
        """With its charset, if it declares one."""
        return f"{self.type}; charset={charset}" if (charset := self.parameter("charset")) else self.type

    @property
    def filename(self) -> str:
        return parameter(self.fields.get("content-disposition", b""), "filename") or self.parameter("name")

    @property
    def is_attached(self) -> bool:
        return self.fields.get("content-disposition", b"").lower().startswith(b"attachment")

    def content(self) -> bytes:
        data = bytes(self.body)
        encoding = self.fields.get("content-transfer-encoding", b"").lower()
        # A list may add a plain footer after the encoded lines, and some programs encode nothing at all.
        if b"base64" in encoding and (lines := _BASE64_LINES.match(data)) and lines[0].strip():
            rest = data[lines.end() :]
            return from_base64(lines[0]) + (b"\n\n" + rest if rest else b"")
        is_quoted = b"quoted" in encoding or (not encoding and _QUOTED_LETTERS.search(data, 0, 2000))
        return binascii.a2b_qp(data) if is_quoted else data

    def text(self) -> str:
        return text_in(self.content(), self.parameter("charset"))


def text_in(data: bytes, declared: str) -> str:
    """HTML may name its charset itself."""
    if not declared and (meta := re.search(rb"charset=[\"']?([\w-]{1,40})", data[:2000])):
        declared = meta[1].decode()
    return decode_text(data, declared)


class PartReader:
    """Holds one mail, with those inside it, to the limits."""

    def __init__(self) -> None:
        self._count = 0

    def read(self, data: bytes, depth: int = 0) -> Part:
        return self._part(data, 0, len(data), depth, "text/plain")

    def _part(self, data: bytes, start: int, end: int, depth: int, default_type: str) -> Part:
        self._count += 1
        if depth > MAX_DEPTH or self._count > MAX_PARTS:
            raise PastLimitError
        fields, length = _headers(data[start : min(end, start + MAX_HEADER_BYTES)])
        content_type = fields.get("content-type", b"")
        named = _TYPE.match(content_type)
        part = Part(fields, named[1].decode().lower() if named else default_type, memoryview(b""))
        start += length
        part.body = memoryview(data)[start:end]
        if part.type.startswith("multipart/"):
            inner_type = "message/rfc822" if part.type == "multipart/digest" else "text/plain"
            part.cut_short = True
            for first, last, closed in _sections(data, start, end, content_type):
                part.children.append(self._part(data, first, last, depth + 1, inner_type))
                part.cut_short = not closed
            if not part.children:
                part.type, part.cut_short = "text/plain", False
        return part


def _headers(data: bytes) -> tuple[dict[str, bytes], int]:
    """Where the blank line is missing, the body starts at the first line that is no field."""
    lines = _HEADER_LINES.match(data)
    length = lines.end() if lines else 0
    if length:
        fields, body = split_headers(data)
        if body is None and len(data) == MAX_HEADER_BYTES == length:
            raise PastLimitError
        # A stray line among the fields is passed over.
        if body is not None and len(fields) > len(split_headers(data[:length])[0]):
            return fields, body
    return split_headers(data[:length])[0], length + _line_end_at(data, length)


def _line_end_at(data: bytes, position: int) -> int:
    return next((len(end) for end in (b"\n", b"\r\n") if data.startswith(end, position)), 0)


def _sections(data: bytes, start: int, end: int, content_type: bytes) -> Iterator[tuple[int, int, bool]]:
    """Each part's range, and whether the closing boundary follows it."""
    named = _BOUNDARY.search(content_type)
    mark = b"\n--" + (named[1] or named[2]) if named else b""
    position = max(start - 1, 0)
    if not mark or data.find(mark, position, end) < 0:
        guess = re.compile(rb"\n--\S{1,200}(?=\r?\n[Cc]ontent-)").search(data, position, end)
        if not guess:
            return
        mark = guess[0]
    first = None
    while (position := data.find(mark, position, end)) >= 0:
        if line := _BOUNDARY_END.match(data, position + len(mark), end):
            if first is not None:
                yield first, max(first, position), bool(line[1])
            if line[1]:
                return
            first = line.end()
        position += len(mark)
    if first is not None:
        yield first, end, False
