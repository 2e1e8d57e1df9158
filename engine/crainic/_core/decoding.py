"""Bytes as people and their programs really save them, to text. The one place that decodes users' files."""

import codecs
import re

from crainic._core.folding import COMMA_BELOW, compose
from crainic._core.patterns import lazy

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
# What programs declare when they do not know, or for any European text: the bytes are better evidence.
_VAGUE = {"ascii", "utf-8", "iso8859-1", "cp1252", "iso8859-2", "cp1250"}
_WESTERN = {"iso8859-1", "cp1252"}
_SEVEN_BIT = ("iso2022", "utf-7", "hz")
_NOT_CHARSETS = {"idna", "punycode", "unicode-escape", "raw-unicode-escape", "undefined", "charmap"}
_SAMPLE = 4096

_ROMANIAN_BYTES = lazy(
    rb"[A-Za-z][\xfe\xde]|[\xfe\xde][A-Za-z\xe2\xe3]|[\xba\xaa][a-z\xe2\xe3]|[a-z\xe2\xe3]{2}\xba"
    rb"|[A-Z]\xaa[A-Z]|\xaa[IT]|[b-df-z]\xe3(?![oe])|[B-DF-Z]\xc3(?![OE])"
)
_WESTERN_BYTES = lazy(rb"[\xe0\xe8\xea\xec\xf1\xf2\xf9\xa3\xbf\xa1]|\xe3[oe]|\xf5e")
_LATIN_10_QUOTES = re.compile(rb"\xa5[^\xa5]{1,400}\xb5")
_WINDOWS_ONLY = lazy(rb"[\x80-\x9f]")

# UTF-8 that some program read as windows-1252 and saved again: "È™" for "ș", "â€ž" for a quote.
_AS_WESTERN = {bytes([byte]).decode("cp1252", "ignore") or chr(byte): byte for byte in range(0x80, 0x100)}
_AS_WESTERN |= {chr(byte): byte for byte in range(0x80, 0xA0)}
_TRAIL = "[" + "".join(letter for letter, byte in _AS_WESTERN.items() if byte < 0xC0) + "]"
_TWICE_ENCODED = lazy(f"[ÂÃÄÅÈ]{_TRAIL}|â{_TRAIL}{{2}}|ð{_TRAIL}{{3}}")
_SURELY_TWICE_ENCODED = lazy("Ä[ƒ‚\x83\x82]|È[™›˜š\x98-\x9b]|Ã[®¢Ž]|Å[Ÿ£ž\x9f]|â[€\x80]")
# A Romanian code page that some program read as Latin-1.
_MISREAD = lazy("[a-zâã]þ[aeiãâ]|(?:^|[ a-zã])º[ait][ a-zã]|[a-z]{2}ã[ ,.].{0,200}[a-z][ºþ]")
_MISREAD_LETTER = lazy(r"[ãÃþÞ]|(?<![\d°])(?<!\b[nN])[ºª](?![CF]\b)")
_MEANT = dict(zip("ãÃþÞºª", "ăĂțȚșȘ", strict=True))
_STRAY = lazy("[\udc80-\udcff]+")
# What is left of a Romanian letter or a quote when UTF-8 is cut.
_CUT_LETTER = lazy(rb"[\xc4\xc5\xc8]|\xe2[\x80-\x9f]|\xf0.{0,2}|[\x80-\x9f]+", re.DOTALL)
_CONTROLS = lazy("[\x00-\x08\x0e-\x1a\x1c-\x1f\x7f\ufffd]")


def decode_text(data: bytes, declared: str | None = None) -> str:
    """The text of a file or a mail part, with LF line ends and no byte-order mark. It never fails.

    A byte-order mark or valid UTF-8 overrules the `declared` charset, which is often wrong.
    """
    text = _decode(data, _codec(declared))
    return text.lstrip("\ufeff").rstrip("\x00\x1a").replace("\r\n", "\n").replace("\r", "\n")


def mend_letters(text: str) -> str:
    """Undo the wrong decodings of programs that handled the text before us, and unify ș and ț."""
    if text.isascii():
        return text
    if _SURELY_TWICE_ENCODED.search(text):
        text = _TWICE_ENCODED.sub(_decode_again, text)
    if _MISREAD.search(text):
        text = _MISREAD_LETTER.sub(lambda letter: _MEANT[letter[0]], text)
    return compose(text)


def looks_binary(text: str) -> bool:
    """Whether decoded data is no text at all. A stray control character does not make it so."""
    sample = text[:_SAMPLE]
    return len(_CONTROLS.findall(sample)) > 2 + len(sample) // 20


def _codec(declared: str | None) -> str | None:
    try:
        name = codecs.lookup((declared or "").strip("\"' \t")).name
        b"test".decode(name, "ignore")  # Refuses codecs such as base64 and zlib.
    except (LookupError, ValueError):
        return None
    return None if name in _NOT_CHARSETS else name


def _decode(data: bytes, declared: str | None) -> str:
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return data.decode(codec, "replace")
    if codec_of_units := _unmarked_utf16(data, declared):
        return data.decode(codec_of_units, "replace")
    if declared and declared.startswith(_SEVEN_BIT) and data.isascii():
        return data.decode(declared, "replace")
    data = data.removeprefix(codecs.BOM_UTF8)
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd") - data.count("\ufffd".encode())
    sound = len(text) - len(text.encode("ascii", "ignore")) - damaged
    if sound >= damaged:  # UTF-8, perhaps cut short or with a piece in a code page.
        return _STRAY.sub(_stray_letter, data.decode("utf-8", "surrogateescape")) if damaged else text
    return data.decode(_code_page(data, declared), "replace").translate(COMMA_BELOW)


def _stray_letter(match: re.Match[str]) -> str:
    data = match[0].encode(errors="surrogateescape")
    if match.end() == len(match.string) or _CUT_LETTER.fullmatch(data):
        return "\ufffd"
    return data.decode("cp1252" if _WESTERN_BYTES.search(data) else "cp1250", "replace").translate(
        COMMA_BELOW
    )


def _unmarked_utf16(data: bytes, declared: str | None) -> str | None:
    """In Latin text every other byte is zero, or nearly so."""
    sample = data[:_SAMPLE].rstrip(b"\0")
    even, odd = sample[0::2].count(0), sample[1::2].count(0)
    if max(even, odd) > len(sample) / 5 and min(even, odd) * 4 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    if declared in ("utf-16", "utf-16-be", "utf-16-le") and (even or odd):
        return "utf-16-be" if declared == "utf-16" else declared
    return None


def _code_page(data: bytes, declared: str | None) -> str:
    if declared == "iso8859-16" and _WINDOWS_ONLY.search(data):
        return "cp1250"
    if declared and declared not in _VAGUE and not declared.startswith(("utf", *_SEVEN_BIT)):
        return declared
    if not _ROMANIAN_BYTES.search(data):
        if declared in _WESTERN:
            return "cp1252"
        if declared not in ("iso8859-2", "cp1250") and _WESTERN_BYTES.search(data):
            return "cp1252"
    if _WINDOWS_ONLY.search(data):
        return "cp1250"
    if _LATIN_10_QUOTES.search(data) or (b"\xa4" in data and declared != "cp1250"):
        return "iso8859-16"
    return "iso8859-2" if declared == "iso8859-2" else "cp1250"


def _decode_again(match: re.Match[str]) -> str:
    try:
        return bytes(_AS_WESTERN[letter] for letter in match[0]).decode("utf-8")
    except UnicodeDecodeError:
        return match[0]
