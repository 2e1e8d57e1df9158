"""An OpenDocument text to HTML, as it stands with its changes accepted."""

from html import escape
from xml.etree.ElementTree import Element

from crainicd._messages.message import DocumentError
from crainicd._messages.parsing.documents.package import Font, Package, as_note, link, paragraph
from crainicd._messages.parsing.labels import number_in, numeral
from crainicd._messages.parsing.lines import TICKED, UNTICKED
from crainicd._messages.parsing.tables import MAX_SPAN

_UNSEEN = {
    "tracked-changes", "note-citation", "covered-table-cell", "forms", "binary-data", "number",
    "index-title-template", "table-of-content-source", "ruby-text",
}  # fmt: skip
_SIGNS = {"s": " ", "tab": " ", "line-break": "<br>", "image": "<img>"}
_NUMERALS = {"a": "lower-alpha", "A": "upper-alpha"}
_DEEPEST_STYLE = 10
_LONGEST_PAGE_LABEL = 25

_Counts = dict[int, int]
"""The number that each level of a list has reached."""


def odt_as_html(package: Package) -> str:
    if b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise DocumentError("encrypted")
    styles, content = package.xml("styles.xml"), package.xml("content.xml")
    if (body := content.find("body/text")) is None:
        raise DocumentError("damaged")
    # Each of the two files has automatic styles of its own, under the same names.
    margins = _Reader(styles)
    top, bottom = (
        dict.fromkeys(
            margins.inside(each) for each in styles.iterfind("master-styles/*/*") if kind in each.tag
        )
        for kind in ("header", "footer")
    )
    return "".join([*top, _Reader(styles, content).inside(body), *bottom])


class _Reader:
    def __init__(self, *roots: Element) -> None:
        defined = [each for root in roots for part in root if part.tag.endswith("styles") for each in part]
        self._styles = {
            (each.get("family"), each.get("name")): each for each in defined if each.tag == "style"
        }
        self._list_styles = {each.get("name"): each for each in defined if each.tag == "list-style"}
        self._outline = next((each for each in defined if each.tag == "outline-style"), None)
        self._boxes = {each.get("id"): each for root in roots for each in root.iter("checkbox")}
        self._counts: dict[str | None, _Counts] = {}
        """By a list's id, and by the name of its style for the last such list."""
        self._headings: _Counts = {}
        self._list: tuple[Element | None, _Counts, int] = (None, {}, 0)
        """The style, the counts and the depth of the list that is being read."""
        self._label = ""
        self._due_notes: list[str] = []

    def inside(self, parent: Element, font: Font = Font()) -> str:  # noqa: B008
        has_text = parent.tag in ("p", "h") or self._is_inline(parent)
        pieces = [font.html(parent.text or "")] if has_text else []
        for child in parent:
            if child.tag not in _UNSEEN:
                pieces.append(self._element(child, font))
            if has_text:
                pieces.append(font.html(child.tail or ""))
        return "".join(pieces)

    @staticmethod
    def _is_inline(element: Element) -> bool:
        """Between blocks there is only the space that lays the file out."""
        return element.tag in ("span", "a") or any(
            text and not text.isspace() for text in (element.text, *(child.tail for child in element))
        )

    def _element(self, element: Element, font: Font) -> str:
        match element.tag:
            case "span":
                return self.inside(element, self._font("text", element, font))
            case "p" | "h":
                return self._paragraph(element)
            case "a":
                return link(element.get("href", ""), self.inside(element, font))
            case "list":
                return self._items(element)
            case "table":
                return f"<table>{self.inside(element)}</table>"
            case "table-header-rows":
                return f"<thead>{self.inside(element)}</thead>"
            case "table-row":
                return f"<tr>{self.inside(element)}</tr>"
            case "table-cell":
                return self._cell(element)
            case "note-body" | "annotation":
                earlier, self._due_notes = self._due_notes, []
                note = "".join(self._element(each, Font()) for each in element if each.tag in ("p", "list"))
                self._due_notes = [*earlier, as_note(note)]
                return ""
            case "control" if (box := self._boxes.get(element.get("control"))) is not None:
                state = TICKED if box.get("current-state", box.get("state")) == "checked" else UNTICKED
                return f" {state} {escape(box.get('label', '')[:200])} "
            case "section" if element.get("display") == "none":
                return ""
            case "frame":  # Its title and description are not shown.
                return "".join(
                    self._element(each, font) for each in element if each.tag not in ("title", "desc")
                )
        return _SIGNS.get(element.tag) or self.inside(element, font)

    def _paragraph(self, element: Element) -> str:
        if (
            element.find(".//page-number") is not None
            and len("".join(element.itertext())) <= _LONGEST_PAGE_LABEL
        ):
            return ""
        label, self._label = self._label, ""
        if element.tag == "h" and not self._list[2] and element.get("is-list-header") != "true":
            label = _next_label(
                self._outline, self._headings, number_in(element.get("outline-level"), 1), element
            )
        outer, self._list = self._list, (None, {}, 0)  # A list in a note or a frame is a list of its own.
        html = self.inside(element, self._font("paragraph", element, Font()))
        self._list = outer
        return paragraph(f"{label} {html}", self._due_notes)

    def _items(self, element: Element) -> str:
        outer = style, counts, depth = self._list
        name = element.get("style-name")
        if not depth:
            continued = element.get("continue-list") or (element.get("continue-numbering") == "true" and name)
            counts = self._counts.get(continued, {}) if continued else {}
            self._counts[element.get("id")] = self._counts[name] = counts
        style = self._list_styles.get(name, style)
        self._list, pieces = (style, counts, depth + 1), []
        for item in element:
            # An item that only holds a deeper list has no label.
            if item.tag == "list-item" and len(item) and item[0].tag != "list":
                self._label = _next_label(style, counts, depth + 1, item)
            pieces.append(self.inside(item))
        self._list, self._label = outer, ""
        return "".join(pieces)

    def _cell(self, cell: Element) -> str:
        columns, rows, copies = (
            number_in(cell.get(f"number-{name}"), 1)
            for name in ("columns-spanned", "rows-spanned", "columns-repeated")
        )
        html = f"<td colspan={columns} rowspan={rows}>{self.inside(cell)}"
        return html * min(max(copies, 1), MAX_SPAN) if len(html) < 200 else html

    def _font(self, family: str, element: Element, font: Font) -> Font:
        styles: list[Element] = []
        name = element.get("style-name")
        while (family, name) in self._styles and len(styles) < _DEEPEST_STYLE:
            styles.append(self._styles[family, name])
            name = styles[-1].get("parent-style-name")
        for own in (each for style in reversed(styles) for each in style.iterfind("text-properties")):
            if weight := own.get("font-weight"):
                font = font._replace(bold=weight in ("bold", "600", "700", "800", "900"))
            if line := own.get("text-line-through-style"):
                font = font._replace(struck=line != "none")
            if position := own.get("text-position"):
                is_lowered, is_level = position.startswith(("sub", "-")), position.startswith("0")
                font = font._replace(level="sub" if is_lowered else "" if is_level else "sup")
            if display := own.get("display"):
                font = font._replace(hidden=display == "none")
        return font


def _next_label(style: Element | None, counts: _Counts, depth: int, item: Element) -> str:
    levels = {number_in(each.get("level"), 0): each for each in ([] if style is None else style[:10])}
    if (level := levels.get(depth)) is None or not level.get("num-format"):
        return ""

    def first(at: int) -> int:
        return number_in(levels.get(at, level).get("start-value"), 1)

    for deeper in [at for at in counts if at > depth]:
        del counts[deeper]
    counts[depth] = number_in(item.get("start-value"), counts.get(depth, first(depth) - 1) + 1)
    shown = range(max(depth - min(number_in(level.get("display-levels"), 1), 10), 0) + 1, depth + 1)
    numbers = (
        numeral(counts.get(at, first(at)), _NUMERALS.get(levels.get(at, level).get("num-format", ""), ""))
        for at in shown
    )
    return escape(level.get("num-prefix", "")[:50] + ".".join(numbers) + level.get("num-suffix", "")[:50])
