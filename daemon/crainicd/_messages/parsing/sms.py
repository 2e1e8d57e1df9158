"""The files of gammu-smsd and smstools3, ModemManager's messages, and plain text."""

import codecs
import re
from contextlib import suppress

from crainic._core.decoding import decode_text, looks_binary
from crainicd._messages.formats.headers import split_headers
from crainicd._messages.formats.recognition import as_delivered, is_gammu_detail
from crainicd._messages.formats.visible_text import one_line, visible
from crainicd._messages.message import MAX_TEXT_CHARACTERS, Block, Message, Stored
from crainicd._messages.parsing.lines import paragraphs

_MAX_BYTES = 4 * MAX_TEXT_CHARACTERS
# A whole answer, of which speech would say nothing.
_LONE_SIGN = re.compile(r"([?!+.-])[?!+.-]{0,20}")
_SECTION = re.compile(r"^\[SMSBackup\d+\]", re.MULTILINE)
_SETTING = re.compile(r"^(\w{1,20}) ?= ?(.*)", re.MULTILINE)
_SPLIT_PAIR = re.compile(rb"\xed[\xa0-\xaf][\x80-\xbf]\xed[\xb0-\xbf][\x80-\xbf]")
# The concatenation element of a user data header: reference, total, number.
_CONCATENATION = re.compile(r"..(?:0003..|0804....)([0-9A-Fa-f]{2})([0-9A-Fa-f]{2})")
_GSM = (
    "@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\x1bÆæßÉ !\"#¤%&'()*+,-./0123456789:;<=>?"
    "¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§¿abcdefghijklmnopqrstuvwxyzäöñüà"
)
_GSM_ESCAPED = dict(zip("Λ()/<=>¡e\n", "^{}\\[~]|€\n", strict=True))


def parse_text(stored: Stored) -> Message:
    message = _with_text(Message("text", fault=stored.fault), decode_text(stored.parts[0][:_MAX_BYTES]))
    message.incomplete = message.incomplete or len(stored.parts[0]) > _MAX_BYTES
    return message


def parse_modem(stored: Stored) -> Message:
    return _with_text(_sms(stored, stored.sender), decode_text(stored.parts[0]))


def parse_gammu(stored: Stored) -> Message:
    message = _sms(stored, stored.sender)
    parts = [part[:_MAX_BYTES] for part in stored.parts]
    if is_gammu_detail(parts[0]):
        return _parse_detail(message, decode_text(parts[0]))
    # Parts are joined as bytes, because a split may fall inside a letter or an emoji.
    if parts[0].startswith(codecs.BOM_UTF16_BE):
        units = b"".join(_before_nul(part.removeprefix(codecs.BOM_UTF16_BE)) for part in parts)
        return _with_text(message, decode_text(codecs.BOM_UTF16_BE + units))
    return _with_text(message, decode_text(_SPLIT_PAIR.sub(_join_pair, b"".join(parts))))


def parse_smstools(stored: Stored) -> Message:
    data = as_delivered(stored.parts[0][:_MAX_BYTES])
    raw, start = split_headers(data)
    fields = {name: decode_text(value) for name, value in raw.items()}
    sender = fields.get("from", "")
    if re.fullmatch(r"[1-9]\d{9,14}", sender) and not fields.get("from_toa", "").startswith("A1"):
        sender = "+" + sender
    message = _sms(stored, sender)
    message.name = one_line(fields.get("name", ""), 100)
    message.incomplete = start is None or "incomplete" in fields
    body = data[start:] if start else b""
    alphabet = fields.get("alphabet", "").upper()
    if alphabet.startswith("BIN"):
        message.fault = "binary"
    if alphabet.startswith(("UCS", "UNI", "CHI")):
        return _with_text(message, decode_text(codecs.BOM_UTF16_BE + body[: len(body) // 2 * 2]))
    if alphabet == "GSM" and body.isascii():
        text = body.decode().translate(_GSM)
        return _with_text(message, re.sub("\x1b(.)", lambda pair: _GSM_ESCAPED.get(pair[1], " "), text))
    return _with_text(message, decode_text(body, "iso8859-15" if alphabet.startswith("ISO") else None))


def _sms(stored: Stored, sender: str) -> Message:
    return Message("sms", address=one_line(sender, 100), fault=stored.fault, incomplete=stored.incomplete)


def _with_text(message: Message, text: str) -> Message:
    if looks_binary(text):
        message.fault = message.fault or "unreadable"
    if not message.fault:
        shown = visible(text[:MAX_TEXT_CHARACTERS])
        if sign := _LONE_SIGN.fullmatch(shown.strip()):
            message.blocks = [Block(sign[1], "sign")]
        else:
            # No phone wraps lines.
            message.blocks = paragraphs(shown.splitlines(), wrapped=message.kind != "sms")
        message.incomplete = message.incomplete or len(text) > MAX_TEXT_CHARACTERS
    return message


def _parse_detail(message: Message, text: str) -> Message:
    parts: dict[int, bytes] = {}
    total = 1
    for position, section in enumerate(_SECTION.split(text)[1:], 1):
        settings = {name: value.strip() for name, value in _SETTING.findall(section)}
        message.address = message.address or one_line(settings.get("Number", "").strip('"'), 100)
        if settings.get("Coding") == "8bit":
            message.fault = "binary"
        if header := _CONCATENATION.match(settings.get("UDH", "")):
            total, position = int(header[1], 16), int(header[2], 16)
        digits = "".join(value for name, value in settings.items() if name.startswith("Text"))
        with suppress(ValueError):
            parts[position] = bytes.fromhex(digits[: len(digits) // 4 * 4])
    if not parts:
        message.fault = message.fault or "unreadable"
    message.incomplete = 0 < len(parts) < total
    units = b"".join(parts[number] for number in sorted(parts))
    return _with_text(message, decode_text(codecs.BOM_UTF16_BE + units))


def _before_nul(units: bytes) -> bytes:
    """What follows the first U+0000 is left over from gammu's buffer."""
    end = units.find(b"\0\0")
    while end > 0 and end % 2:
        end = units.find(b"\0\0", end + 1)
    return units[: len(units) // 2 * 2] if end < 0 else units[:end]


def _join_pair(halves: re.Match[bytes]) -> bytes:
    return (
        halves[0].decode("utf-8", "surrogatepass").encode("utf-16", "surrogatepass").decode("utf-16").encode()
    )
