"""What a file is, by its name and its first bytes."""

import re
from typing import Literal, NamedTuple

from crainic._core.decoding import decode_text
from crainicd._messages.formats.headers import split_headers
from crainicd._messages.message import Format

_GAMMU_NAME = re.compile(r"IN(\d{8}_\d{6})_(\d{2,3})_(.*)_(\d{2,3})\.(txt|bin|smsbackup)", re.S | re.I)
_MAIL_FIELDS = {"from", "to", "subject", "date", "message-id", "received", "mime-version", "content-type"}
_SMSTOOLS_FIELDS = {"from_toa", "from_smsc", "alphabet", "imsi", "modem"}
_FIRST_LINE = re.compile(rb"From .*\n[!-9;-~]+:|[!-9;-~]{1,80}:")
_SOUND_START = re.compile(
    rb"RIFF....WAVE|OggS\0|fLaC[\0\x80]|ID3[\2-\4]|#!AMR|....ftyp(?:M4A|3gp)", re.DOTALL
)
_SOUND_NAME = re.compile(r"\.(?:wav|og[ga]|opus|mp3|m4a|aac|amr|3gp|flac|wma|caf)\Z", re.IGNORECASE)
_HTML = re.compile(
    r"(?:\s|<\?xml[^>]{0,200}>|<!--.{0,2000}?-->){0,200}+"
    r"<(?:(?:!doctype html|html|head|body|meta)\b|(div|p|table|h1|style)\b.{0,5000}?</\1>)",
    re.IGNORECASE | re.DOTALL,
)
_PICTURE_START = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF....WEBP|II\*\0|MM\0\*|....ftyp(?:hei|mif|avif)", re.S
)
_PDF_START = re.compile(rb"(?:[^%]{0,20}\n|\xef\xbb\xbf|\s){0,20}+%PDF-\d")
_SAMPLE = 32 << 10


class GammuName(NamedTuple):
    moment: str
    serial: str
    sender: str
    part: int
    binary: bool


def gammu_name(name: str) -> GammuName | None:
    match = _GAMMU_NAME.fullmatch(name)
    return match and GammuName(match[1], match[2], match[3], int(match[4]), match[5].lower() == "bin")


def is_gammu_detail(data: bytes) -> bool:
    start = decode_text(data[:2048])
    return start.startswith(("; This file format", "[SMSBackup")) or "\n[SMSBackup000]" in start


def is_sound(name: str, start: bytes) -> bool:
    return bool(_SOUND_START.match(start) or _SOUND_NAME.search(name))


def is_html(text: str) -> bool:
    return bool(_HTML.match(text[:_SAMPLE].lstrip()))


def document_kind(name: str, data: bytes) -> Literal["pdf", "zip", "ole", "rtf", "picture", "html"] | None:
    """The content counts before the name, which senders get wrong. None for plain text and the unknown."""
    name = name.lower()
    if _PDF_START.match(data) or (name.endswith(".pdf") and b"%PDF-" in data[:1024]):
        return "pdf"
    if data.startswith(b"PK\3\4"):
        return "zip"
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return "ole"
    if data.startswith(b"{\\rtf"):
        return "rtf"
    if _PICTURE_START.match(data):
        return "picture"
    return (
        "html" if name.endswith((".html", ".htm", ".xhtml")) or is_html(decode_text(data[:_SAMPLE])) else None
    )


def as_delivered(data: bytes) -> bytes:
    """A mail that an editor saved, with a byte-order mark, UTF-16 or other line ends, as plain bytes."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff")) or b"\0" in data[:4]:
        data = decode_text(data).encode(errors="replace")
    data = data.removeprefix(b"\xef\xbb\xbf").lstrip()
    if b"\r\r\n" in data[:1000]:
        return data.replace(b"\r\r\n", b"\n")
    return data if b"\n" in data[:1000] else data.replace(b"\r", b"\n")


def format_of(name: str, data: bytes) -> Format | None:
    """None if only the content could tell, and it is no message."""
    if gammu_name(name) or is_gammu_detail(data):
        return "gammu"
    start = as_delivered(data[:_SAMPLE])
    fields = split_headers(start)[0].keys() if _FIRST_LINE.match(start) else set()
    if "from" in fields and (fields & _SMSTOOLS_FIELDS or {"sent", "received"} <= fields):
        return "smstools"
    if name.lower().endswith(".eml") or len(fields & _MAIL_FIELDS) >= 2:
        return "mail"
    return "text" if name.lower().endswith(".txt") else None
