"""A mail's bytes, in pieces of a bounded size. A big one is abridged: its attachments stay on the server."""

from collections.abc import Iterator
from secrets import token_hex
from typing import Any, NamedTuple

from crainicd._messages.message import MAX_HEADER_BYTES, MAX_MESSAGE_BYTES, Stored
from crainicd._messages.sources.imap.connection import Connection, DeclinedError, Fetched
from crainicd._messages.sources.source import GoneError

PIECE_BYTES = 1 << 20
"""No more is asked for at once, and a mail of this size is abridged."""
ABRIDGED_BYTES = 4 << 20

_SMALL_PART, _PART_HEADER_BYTES = 32 << 10, 8 << 10
_MAX_PARTS, _SECTIONS_AT_ONCE = 500, 40
_ALWAYS_READ = {b"text/calendar", b"application/ics", b"application/pkcs7-mime", b"application/x-pkcs7-mime"}
# The parser tells a photograph in the text from a logo by its size.
_PICTURE_FILLING = 200_000


class Abridged(Stored):
    """All that is said of a mail on its arrival, but not the content of its attachments."""

    __slots__ = ()


class _Section(NamedTuple):
    name: str
    size: int


def section(name: str, size: int, start: int = 0) -> str:
    """Without PEEK, a server may mark the mail as read."""
    return f"BODY.PEEK[{name}]<{start}.{size}>"


def content(fetched: Fetched, name: str = "", start: int = 0) -> bytes:
    """Some servers leave out the offset."""
    value = fetched.get(f"BODY[{name}]<{start}>".encode(), fetched.get(f"BODY[{name}]".encode()))
    return value if isinstance(value, bytes) else b""


def ask(connection: Connection, uid: int, *items: str) -> Fetched:
    if (fetched := connection.fetch([uid], *items).get(uid)) is None:
        raise GoneError
    return fetched


def whole(connection: Connection, uid: int, size: int) -> Stored:
    """The `size` that a server states is only an estimate."""
    pieces: list[bytes] = []
    while size <= MAX_MESSAGE_BYTES and (start := PIECE_BYTES * len(pieces)) <= MAX_MESSAGE_BYTES:
        pieces.append(content(ask(connection, uid, section("", PIECE_BYTES, start)), "", start))
        if len(pieces[-1]) != PIECE_BYTES:
            return Stored("mail", (b"".join(pieces),))
    headers = content(ask(connection, uid, section("HEADER", MAX_HEADER_BYTES)), "HEADER")
    return Stored("mail", (headers,), fault="too_large")


def to_be_heard(connection: Connection, uid: int, size: int) -> Stored:
    if size < PIECE_BYTES:
        return whole(connection, uid, size)
    outline = _Outline()
    try:
        plan = list(outline.mail(ask(connection, uid, "BODYSTRUCTURE")[b"BODYSTRUCTURE"], ""))
    except (DeclinedError, LookupError, TypeError, ValueError, AttributeError, RecursionError):
        # Its start is still worth hearing, and the parser says that it is cut short.
        return Abridged("mail", (content(ask(connection, uid, section("", PIECE_BYTES))),), incomplete=True)
    found = _sections(connection, uid, [each for each in plan if isinstance(each, _Section)])
    data = b"".join(each if isinstance(each, bytes) else found[each.name] for each in plan)
    return Abridged("mail", (data,), incomplete=outline.is_cut)


def _sections(connection: Connection, uid: int, wanted: list[_Section]) -> dict[str, bytes]:
    groups: list[list[_Section]] = []
    for each in wanted:
        last = groups[-1] if groups else []
        if 0 < len(last) < _SECTIONS_AT_ONCE and sum(size for _, size in last) + each.size <= PIECE_BYTES:
            last.append(each)
        else:
            groups.append([each])
    found = {}
    for group in groups:
        fetched = ask(connection, uid, *(section(name, min(size, PIECE_BYTES)) for name, size in group))
        for name, size in group:
            found[name] = content(fetched, name)
            for start in range(PIECE_BYTES, size, PIECE_BYTES):
                more = ask(connection, uid, section(name, min(size - start, PIECE_BYTES), start))
                found[name] += content(more, name, start)
    return found


class _Outline:
    """The same mail with empty attachments, planned from the server's BODYSTRUCTURE.

    Nothing of the mail is parsed here, where there is a network: its parts get boundaries of our own.
    """

    def __init__(self) -> None:
        self.is_cut = False
        self._room, self._parts = ABRIDGED_BYTES, 0

    def mail(self, structure: Any, prefix: str) -> Iterator[bytes | _Section]:
        header = _Section(f"{prefix}HEADER", MAX_HEADER_BYTES)
        return self._part(structure, header, prefix, f"{prefix}1", b"")

    def _part(
        self, structure: Any, header: _Section, prefix: str, name: str, within: bytes
    ) -> Iterator[bytes | _Section]:
        self._parts += 1
        if self._parts > _MAX_PARTS:
            raise ValueError
        if not isinstance(structure[0], bytes):
            yield from self._multipart(structure, header, prefix)
            return
        yield header
        kind, size = b"/".join(structure[:2]).lower(), int(structure[6])
        is_text = kind in (b"text/plain", b"text/html") and not _is_attached(structure)
        if kind == b"message/rfc822" and size > _SMALL_PART:
            yield from self.mail(structure[8], f"{name}.")
        elif is_text or kind in _ALWAYS_READ:
            taken = min(size, self._room)
            self.is_cut, self._room = self.is_cut or taken < size, self._room - taken
            if taken:
                yield _Section(name, taken)
        elif 0 < size <= _SMALL_PART and self._room - size > ABRIDGED_BYTES // 2:
            self._room -= size
            yield _Section(name, size)
        elif within == b"related":
            yield b"\n" * min(size, _PICTURE_FILLING)

    def _multipart(self, structure: Any, header: _Section, prefix: str) -> Iterator[bytes | _Section]:
        # IMAPClient gathers the children in a list, but not those of a forwarded mail.
        if isinstance(structure[0], list):
            children, subtype = structure[:2]
        else:
            end = next(place for place, each in enumerate(structure) if isinstance(each, bytes))
            children, subtype = structure[:end], structure[end]
        subtype, boundary = subtype.lower() if subtype.isalnum() else b"mixed", token_hex(16).encode()
        # Of two fields with one name, the parser takes the first.
        yield b"Content-Type: multipart/%s; boundary=%s\r\n" % (subtype, boundary)
        yield header
        for number, child in enumerate(children, 1):
            yield b"\r\n--%s\r\n" % boundary
            name = f"{prefix}{number}"
            yield from self._part(
                child, _Section(f"{name}.MIME", _PART_HEADER_BYTES), f"{name}.", name, subtype
            )
        yield b"\r\n--%s--\r\n" % boundary


def _is_attached(text_part: Any) -> bool:
    disposition = text_part[9] if len(text_part) > 9 else None
    return isinstance(disposition, tuple) and disposition[0].lower() == b"attachment"
