"""A Word document to HTML, as it stands with its changes accepted."""

import posixpath
import re
from collections.abc import Iterator
from email import message_from_bytes
from html import escape
from typing import cast
from xml.etree.ElementTree import Element

from crainicd._messages.message import DocumentError
from crainicd._messages.parsing.documents.package import Font, Package, as_note, link, paragraph
from crainicd._messages.parsing.html import WINGDINGS
from crainicd._messages.parsing.labels import number_in, numeral
from crainicd._messages.parsing.lines import TICKED, UNTICKED
from crainicd._messages.parsing.mime import text_in

_UNSEEN = {"pPr", "rPr", "sdtPr", "tblPr", "trPr", "tcPr", "del", "moveFrom", "instrText", "Fallback", "rt"}
_SIGNS = {
    "tab": " ",
    "ptab": " ",
    "br": "<br>",
    "cr": "<br>",
    "noBreakHyphen": "-",
    "blip": "<img>",
    "imagedata": "<img>",
}
_NOTES = {"footnoteReference": "footnotes", "endnoteReference": "endnotes", "commentReference": "comments"}
_LEVELS = {"superscript": "sup", "subscript": "sub"}
_NUMERALS = {"lowerLetter": "lower-alpha", "upperLetter": "upper-alpha"}
_OFF = ("0", "false", "off")
_DEEPEST_STYLE = 10
_LONGEST_PAGE_LABEL = 25


def docx_as_html(package: Package) -> str:
    main = next((path for kind, path in _relations(package, "").values() if kind == "officeDocument"), "")
    if "word" not in main.lower() or (body := package.xml(main).find("body")) is None:
        raise DocumentError("unknown")
    relations = _relations(package, main)

    def parts(wanted: str) -> list[Element]:
        return [package.xml(path) for kind, path in relations.values() if kind == wanted]

    reader = _Reader(
        styles={each.get("styleId", ""): each for part in parts("styles") for each in part},
        numbering=_Numbering(next(iter(parts("numbering")), Element("absent"))),
        notes={
            (kind, each.get("id")): each for kind in _NOTES.values() for part in parts(kind) for each in part
        },
        addresses={key: path for key, (kind, path) in relations.items() if kind == "hyperlink"},
        inserted={
            key: _inserted(package.read(path)) for key, (kind, path) in relations.items() if kind == "aFChunk"
        },
    )
    # Each header and footer is read once.
    top, bottom = (dict.fromkeys(map(reader.inside, parts(kind))) for kind in ("header", "footer"))
    return "".join([*top, reader.inside(body), *bottom])


def _inserted(data: bytes) -> str:
    """A web page that a program put in whole, for Word to convert on opening. Another kind is refused."""
    charset = ""
    if data.lstrip().lower().startswith(b"mime-version:"):
        pages = (part for part in message_from_bytes(data).walk() if part.get_content_type() == "text/html")
        if page := next(pages, None):
            data, charset = cast(bytes, page.get_payload(decode=True)), page.get_content_charset("")
    if not (html := text_in(data, charset)).lstrip().startswith("<"):
        raise DocumentError("unknown")
    return html


def _relations(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the target of each, by its id."""
    folder, name = posixpath.split(part)
    relations = {}
    for each in package.xml(posixpath.join(folder, "_rels", f"{name}.rels")):
        target = each.get("Target", "")
        if each.get("TargetMode") != "External":
            target = posixpath.normpath(posixpath.join(folder, target)).lstrip("/")
        relations[each.get("Id", "")] = each.get("Type", "").rpartition("/")[2], target
    return relations


def _value(parent: Element | None, path: str) -> str | None:
    """None if there is no such element, and empty if it has no value."""
    found = None if parent is None else parent.find(path)
    return None if found is None else found.get("val", "")


def _is_on(value: str | None) -> bool:
    return value is not None and value not in _OFF


class _Numbering:
    """Word stores no label: each follows from the paragraphs before it."""

    def __init__(self, root: Element) -> None:
        abstract = {each.get("abstractNumId"): each for each in root.findall("abstractNum")}
        self._lists: dict[str | None, tuple[str | None, dict[int, Element]]] = {}
        self._restarts: dict[tuple[str | None, int], int] = {}
        self._counts: dict[str | None, dict[int, int]] = {}
        for each in root.findall("num"):
            key = _value(each, "abstractNumId")
            levels = [*abstract.get(key, each).findall("lvl")[:9], *each.findall("lvlOverride/lvl")]
            self._lists[each.get("numId")] = key, {number_in(level.get("ilvl"), 0): level for level in levels}
            for override in each.findall("lvlOverride"):
                if start := _value(override, "startOverride"):
                    self._restarts[each.get("numId"), number_in(override.get("ilvl"), 0)] = number_in(
                        start, 1
                    )

    def next_label(self, list_id: str | None, depth: int) -> str:
        key, levels = self._lists.get(list_id, (None, {}))
        if depth not in levels or _value(levels[depth], "numFmt") == "bullet":
            return ""
        counts = {at: count for at, count in self._counts.get(key, {}).items() if at <= depth}

        def first(at: int) -> int:
            return number_in(_value(levels.get(at), "start"), 1)

        def shown(place: re.Match[str]) -> str:
            style = _value(levels.get(at := int(place[1]) - 1), "numFmt") or ""
            return "" if style == "none" else numeral(counts.get(at, first(at)), _NUMERALS.get(style, ""))

        counts[depth] = self._restarts.pop((list_id, depth), counts.get(depth, first(depth) - 1) + 1)
        self._counts[key] = counts
        return escape(re.sub(r"%(\d)", shown, (_value(levels[depth], "lvlText") or "")[:50]))


class _Reader:
    def __init__(
        self,
        styles: dict[str, Element],
        numbering: _Numbering,
        notes: dict[tuple[str, str | None], Element],
        addresses: dict[str, str],
        inserted: dict[str, str],
    ) -> None:
        self._styles, self._numbering, self._notes, self._addresses = styles, numbering, notes, addresses
        self._inserted = inserted
        self._due_notes: list[str] = []

    def inside(self, parent: Element, font: Font = Font()) -> str:  # noqa: B008
        return "".join([self._element(child, font) for child in parent if child.tag not in _UNSEEN])

    def _element(self, element: Element, font: Font) -> str:
        match element.tag:
            case "t":
                return font.html(element.text or "")
            case "r":
                return self.inside(element, self._font(element.find("rPr"), "rStyle", font))
            case "p":
                return self._paragraph(element)
            case "tbl":
                return f"<table>{''.join(self._rows(element))}</table>"
            case "hyperlink":
                return link(self._addresses.get(element.get("id", ""), ""), self.inside(element, font))
            case "altChunk":
                return self._inserted.pop(element.get("id", ""), "")
            case "checkBox":
                checked = _value(element, "checked")
                is_ticked = _is_on(_value(element, "default") if checked is None else checked)
                return f"{TICKED if is_ticked else UNTICKED} "
            case "sym" if "wingdings" in element.get("font", "").lower():
                return WINGDINGS.get(chr(int(element.get("char", "20"), 16) & 0xFF), " ")
            case tag if tag in _NOTES:
                if (note := self._notes.pop((_NOTES[tag], element.get("id")), None)) is not None:
                    earlier, self._due_notes = self._due_notes, []
                    self._due_notes = [*earlier, as_note(self.inside(note))]
                return ""
        return _SIGNS.get(element.tag) or self.inside(element, font)

    def _paragraph(self, element: Element) -> str:
        properties = element.find("pPr")
        styles = self._styles_of(_value(properties, "pStyle"))
        html = self.inside(element, self._font(properties, "pStyle", Font()))
        if _only_numbers_the_page(element):
            return ""
        settings = [properties, *(style.find("pPr") for style in styles)]
        list_id, depth = (
            next(filter(None, (_value(each, f"numPr/{name}") for each in settings)), None)
            for name in ("numId", "ilvl")
        )
        if list_id and element.find("pPr/rPr/del") is None:
            html = f"{self._numbering.next_label(list_id, number_in(depth, 0))} {html}"
        return paragraph(html, self._due_notes)

    def _styles_of(self, name: str | None) -> list[Element]:
        """A style, and those that it is based on."""
        styles: list[Element] = []
        while name in self._styles and len(styles) < _DEEPEST_STYLE:
            styles.append(self._styles[name])
            name = _value(styles[-1], "basedOn")
        return styles

    def _font(self, properties: Element | None, style_tag: str, font: Font) -> Font:
        if properties is None:
            return font
        styles = self._styles_of(_value(properties, style_tag))
        for own in (*(style.find("rPr") for style in reversed(styles)), properties):
            for setting in () if own is None else own:
                value = setting.get("val", "")
                if setting.tag == "vertAlign":
                    font = font._replace(level=_LEVELS.get(value, ""))
                elif setting.tag in ("strike", "dstrike"):
                    # A run that turns one kind off may have the other on.
                    font = font._replace(struck=_is_on(value) or _is_on(_value(own, "strike")))
                elif setting.tag == "b":
                    font = font._replace(bold=_is_on(value))
                elif setting.tag == "vanish":
                    font = font._replace(hidden=_is_on(value))
        return font

    def _rows(self, table: Element) -> Iterator[str]:
        look = table.find("tblPr/tblLook")
        style = self._styles.get(_value(table, "tblPr/tblStyle") or "")
        is_styled = style is not None and style.find("tblStylePr[@type='firstRow']") is not None
        is_styled = is_styled and look is not None and look.get("firstRow", "1") not in _OFF
        above: dict[int, str] = {}
        for number, row in enumerate(_parts(table, "tr")):
            if row.find("trPr/del") is not None:
                continue
            tag = "th" if _is_on(_value(row, "trPr/tblHeader")) or (is_styled and not number) else "td"
            column = 0
            yield "<tr>"
            for cell in _parts(row, "tc"):
                span, html = number_in(_value(cell, "tcPr/gridSpan"), 1), self.inside(cell)
                if _value(cell, "tcPr/vMerge") in ("", "continue"):
                    html += above.get(column, "")
                else:
                    above[column] = html if len(html) < 200 else ""
                yield f"<{tag} colspan={span}>{html}"
                column += span


def _parts(parent: Element, tag: str) -> Iterator[Element]:
    """A form may wrap rows and cells in its own elements."""
    for child in parent:
        if child.tag == tag:
            yield child
        elif child.tag in ("sdt", "sdtContent", "customXml"):
            yield from _parts(child, tag)


def _only_numbers_the_page(paragraph_: Element) -> bool:
    fields = [each.text for each in paragraph_.iterfind("r/instrText")]
    fields += [each.get("instr") for each in paragraph_.iterfind("fldSimple")]
    if not any(field and field.split()[:1] == ["PAGE"] for field in fields):
        return False
    return sum(len(each.text or "") for each in paragraph_.iter("t")) <= _LONGEST_PAGE_LABEL
