"""The ZIP archive of a DOCX or an ODT, held to limits, and what the two formats' readers share."""

import io
import zipfile
from html import escape
from typing import NamedTuple
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from crainicd._messages.message import DocumentError

MAX_UNPACKED_BYTES = 40 << 20
MAX_XML_TAGS = 1_000_000
_MOST_MEMBERS = 10_000
_IS_ENCRYPTED = 0x1


class Package:
    """Only the parts that hold text are unpacked, and they share the limits."""

    def __init__(self, data: bytes) -> None:
        if data.count(b"PK\1\2") > _MOST_MEMBERS:
            raise DocumentError("too_long")
        self._archive = zipfile.ZipFile(io.BytesIO(data))
        self._members = {each.filename.replace("\\", "/").lower(): each for each in self._archive.infolist()}
        self._bytes_left, self._tags_left = MAX_UNPACKED_BYTES, MAX_XML_TAGS

    def read(self, name: str) -> bytes:
        """Empty if there is no such part."""
        if (member := self._members.get(name.lower())) is None:
            return b""
        if member.flag_bits & _IS_ENCRYPTED:
            raise DocumentError("encrypted")
        # zipfile bounds the output of no other method, and no office program uses one.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise DocumentError("unknown")
        self._bytes_left -= member.file_size
        if self._bytes_left < 0:
            raise DocumentError("swollen")
        with self._archive.open(member) as file:
            return file.read(member.file_size)  # The stated size may be false.

    def xml(self, name: str) -> Element:
        """With no namespace in a tag's or an attribute's name, since each format has several editions."""
        if not (data := self.read(name)):
            return Element("absent")
        self._tags_left -= data.count(b"<")
        if self._tags_left < 0:
            raise DocumentError("swollen")
        try:
            root: Element = fromstring(data)
        except DefusedXmlException as error:
            raise DocumentError("swollen") from error
        for element in root.iter():
            element.tag = element.tag.rpartition("}")[2]
            if element.attrib:
                element.attrib = {key.rpartition("}")[2]: value for key, value in element.attrib.items()}
        return root


class Font(NamedTuple):
    """As much of it as changes what a text means."""

    hidden: bool = False
    bold: bool = False
    struck: bool = False
    level: str = ""
    """The tag `sup` or `sub`."""

    def html(self, text: str) -> str:
        if self.hidden or not text:
            return ""
        html = escape(text, quote=False)
        for tag in filter(None, (self.level, self.struck and "s", self.bold and "b")):
            html = f"<{tag}>{html}</{tag}>"
        return html


def paragraph(html: str, notes: list[str]) -> str:
    """Its notes follow it in brackets, and are taken from the list."""
    # A div, since a p would end at a text box inside it.
    whole = "".join([f"<div>{html}</div><p>", *(f"<div>({note})</div><p>" for note in notes if note)])
    notes.clear()
    return whole


def as_note(html: str) -> str:
    """The paragraphs of a note, run together."""
    return html.replace("</div><p>", " ").replace("<div>", "").strip()


def link(address: str, html: str) -> str:
    return f'<a href="{escape(address)}">{html}</a>' if address else html
