"""An attachment or a file to its text. Only the parser's limited process runs this."""

import re

from crainic._core.decoding import looks_binary
from crainicd._messages.formats.recognition import document_kind, format_of
from crainicd._messages.formats.visible_text import visible
from crainicd._messages.message import (
    MAX_DOCUMENT_BYTES,
    MAX_TEXT_CHARACTERS,
    DocumentError,
    Message,
    PastLimitError,
    Stored,
)
from crainicd._messages.parsing.documents.docx import docx_as_html
from crainicd._messages.parsing.documents.odt import odt_as_html
from crainicd._messages.parsing.documents.package import Package
from crainicd._messages.parsing.documents.pdf import read_pdf
from crainicd._messages.parsing.html import read_html
from crainicd._messages.parsing.lines import paragraphs
from crainicd._messages.parsing.mail import parse_mail
from crainicd._messages.parsing.mime import text_in

_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")
_BINARY_NAME = re.compile(r"\.(?:pdf|docx|odt)\Z", re.IGNORECASE)


def parse_document(name: str, content_type: str, data: bytes) -> Message:
    """Raises `DocumentError`, and nothing else."""
    if len(data) > MAX_DOCUMENT_BYTES:
        raise DocumentError("too_large")
    try:
        message = _parse(name, content_type, data)
    except DocumentError:
        raise
    except (PastLimitError, MemoryError, RecursionError) as error:
        raise DocumentError("too_long") from error
    except Exception as error:  # On a damaged file, the libraries raise errors of every kind.
        raise DocumentError("damaged") from error
    if message.kind == "text" and not message.blocks:
        raise DocumentError("scan" if message.pictures else "empty")
    return message


def _parse(name: str, content_type: str, data: bytes) -> Message:
    charset = content_type.partition("charset=")[2]
    match document_kind(name, data):
        case "pdf":
            return read_pdf(data)
        case "zip":
            return _from_html(_office_as_html(Package(data)))
        case "ole":
            raise DocumentError("encrypted" if _ENCRYPTED_PACKAGE in data else "unknown")
        case "rtf":
            raise DocumentError("unknown")
        case "picture":
            raise DocumentError("picture")
        case kind:
            is_html = kind == "html" or content_type.startswith("text/html")
    if not is_html and name.lower().endswith(".eml") and format_of("", data) == "mail":
        return parse_mail(Stored("mail", (data,)))
    text = text_in(data if is_html else data[: 4 * MAX_TEXT_CHARACTERS + 4], charset)
    if looks_binary(text):
        raise DocumentError("damaged" if _BINARY_NAME.search(name) else "unknown")
    if is_html:
        return _from_html(text)
    blocks = paragraphs(visible(text[:MAX_TEXT_CHARACTERS]).splitlines())
    return Message("text", blocks=blocks, incomplete=len(text) > MAX_TEXT_CHARACTERS)


def _office_as_html(package: Package) -> str:
    if package.read("mimetype").startswith(b"application/vnd.oasis.opendocument.text"):
        return odt_as_html(package)
    return docx_as_html(package)


def _from_html(html: str) -> Message:
    text, pictures, _ = read_html(html, "document")
    lines = visible(text[:MAX_TEXT_CHARACTERS], keep_struck=True).split("\n")
    blocks = paragraphs(lines, wrapped=False)
    return Message("text", blocks=blocks, pictures=len(pictures), incomplete=len(text) > MAX_TEXT_CHARACTERS)
