"""The text of header fields, however they were encoded. The `email` package raises on many real ones."""

import binascii
import re
from itertools import groupby
from typing import Literal
from urllib.parse import unquote_to_bytes

from crainic._core.decoding import decode_text
from crainicd._messages.formats.visible_text import one_line
from crainicd._messages.parsing.markers import is_word_of

_LONGEST_FIELD = 8000
_ENCODED_WORD = re.compile(
    rb"=\?([^?\s*]{0,40})(?:\*[^?\s]{0,20})?\?([bBqQ])\?([^?]*\?{0,3})\?=(?:\s+(?==\?))?"
)
_PREFIX = re.compile(r"(\[[^\]]{1,40}\] ?)?([^\W\d]{2,15}\.?) ?(?:\[\d+\]|\(\d+\))? ?: ?")
_ANGLED = re.compile(r"<([^<>]*)>?(?=[^\"]*$)")
_BARE = re.compile(r"[^\s<>(),;:\"]{1,100}@[^\s<>(),;:\"]{0,100}")
_ADDRESSEE = re.compile(rb'(?:"[^"]{0,200}"|[^,;])+')
_PARAMETER = re.compile(rb';\s*([\w-]{1,40})(?:\*(\d{1,3}))?(\*?)\s*=\s*(?:"((?:[^"\\]|\\.)*)"?|([^;]*))')


def field_text(raw: bytes, charset: str | None = None, limit: int = 300) -> str:
    """`charset` is the body's, which is the best guess for raw 8-bit bytes."""
    raw = re.sub(rb"\r?\n[ \t]+", b" ", raw[:_LONGEST_FIELD])
    pieces: list[tuple[str | None, bytes]] = []
    position = 0
    for word in _ENCODED_WORD.finditer(raw):
        if word.start() > position:
            pieces.append((None, raw[position : word.start()]))
        data = from_base64(word[3]) if word[2] in b"bB" else binascii.a2b_qp(word[3], header=True)
        pieces.append((word[1].decode("latin-1").lower(), data))
        position = word.end()
    pieces.append((None, raw[position:]))
    # A letter's bytes may be split between two encoded words.
    runs = groupby(pieces, lambda piece: piece[0])
    texts = (decode_text(b"".join(data for _, data in run), declared or charset) for declared, run in runs)
    return one_line("".join(texts), limit)


def from_base64(data: bytes) -> bytes:
    """Also with wrong padding, or cut short."""
    runs = (re.sub(rb"[^A-Za-z0-9+/]+", b"", run) for run in re.split(rb"=+", data))
    return b"".join(binascii.a2b_base64((run[:-1] if len(run) % 4 == 1 else run) + b"==") for run in runs)


def name_and_address(text: str) -> tuple[str, str]:
    if angled := _ANGLED.search(text):
        name, address = text[: angled.start()], angled[1].strip()
    elif bare := _BARE.search(text):
        name, address = text[: bare.start()] or text[bare.end() :].partition(",")[0], bare[0]
    else:
        name, address = text, ""
    name = re.sub(r'\\(.)|"', lambda match: match[1] or "", name)
    name = re.sub(r"^'([^']+)' via ", r"\1 via ", name.strip()).strip("' ,;:")
    if name.startswith("(") and name.endswith(")"):
        name = name[1:-1]
    return name[:100], address.strip("@")[:200]


def addressees(raw: bytes, charset: str | None) -> list[tuple[str, str]]:
    """The name and address of each. They are parted before they are decoded: a name may hold a comma."""
    people = (name_and_address(field_text(one, charset)) for one in _ADDRESSEE.findall(raw[:_LONGEST_FIELD]))
    return [(name, address) for name, address in people if address]


def split_subject(subject: str) -> tuple[Literal["reply", "forward"] | None, str]:
    """What the outermost prefix says, and the subject without any of them."""
    relation: Literal["reply", "forward"] | None = None
    tag = ""
    while prefix := _PREFIX.match(subject):
        if is_word_of("reply_prefix", prefix[2]):
            relation = relation or "reply"
        elif is_word_of("forward_prefix", prefix[2]):
            relation = relation or "forward"
        else:
            break
        tag, subject = tag or prefix[1] or "", subject[prefix.end() :]
    return relation, subject if subject.startswith(tag) else tag + subject


def parameter(raw: bytes, name: str) -> str:
    """A parameter of a field, plain, in encoded words, or in the pieces of RFC 2231."""
    pieces: dict[int, tuple[bytes, bool]] = {}
    for key, number, star, quoted, bare in _PARAMETER.findall(raw[:_LONGEST_FIELD]):
        if key.decode().lower() == name and (star or int(number or 0) not in pieces):
            pieces[int(number or 0)] = (re.sub(rb'\\(["\\])', rb"\1", quoted) or bare.strip(), bool(star))
    charset, data = None, b""
    for number in sorted(pieces):
        value, is_encoded = pieces[number]
        if is_encoded and not data and value.count(b"'") >= 2:
            declared, _, value = value.split(b"'", 2)
            charset = declared.decode("latin-1")
        data += unquote_to_bytes(value) if is_encoded else value
    return field_text(data, charset, limit=200)
