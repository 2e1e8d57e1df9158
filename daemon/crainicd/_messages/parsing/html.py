"""HTML to the lines that a sighted reader sees, with a mail's quotes and signatures marked."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crainicd._messages.formats.visible_text import one_line, without_struck_marks
from crainicd._messages.links import destination, false_host, host_of
from crainicd._messages.message import DISGUISE_START, MAX_LINKS, QUOTE_MARK, STRUCK_END, STRUCK_START, Link
from crainicd._messages.parsing import labels
from crainicd._messages.parsing.css import Look, Sheet, Style, colour, is_hidden, look_of
from crainicd._messages.parsing.cues import is_attribution
from crainicd._messages.parsing.lines import TICKED, UNTICKED
from crainicd._messages.parsing.markers import starts_as
from crainicd._messages.parsing.nesting import shallow
from crainicd._messages.parsing.quotes import SIGNATURE_END, SIGNATURE_START
from crainicd._messages.parsing.raised import shifted, with_small_numbers
from crainicd._messages.parsing.tables import MAX_SPAN, Cell, Row, headed_lines

Kind = Literal["mail", "reply", "document"]
"""A document has no quotes or signatures."""

_UNSEEN = {"head", "script", "style", "template", "title", "svg", "iframe", "datalist", "xml"}
_PARAGRAPHS = {
    "p", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "table", "ul", "ol", "pre", "hr", "td", "th", "li",
    "dd", "dt", "button", "caption",
}  # fmt: skip
_BLOCKS = _PARAGRAPHS | {
    "address", "article", "aside", "center", "details", "div", "dl", "fieldset", "figcaption", "figure",
    "footer", "form", "header", "legend", "main", "nav", "section", "summary", "tr", "textarea",
}  # fmt: skip
_QUOTES = re.compile(r"\b(yahoo_quoted|protonmail_quote|zmail_extra)\b")
_SIGNATURES = re.compile(
    r"\b((gmail|composer|ymail_android)_signature|(moz|ms-outlook-mobile)-signature"
    r"|protonmail_signature_block|Signature)\b"
)
_SPACE = re.compile(r"[ \t\r\n\f]+")
_STRUCK = re.compile(f"{STRUCK_START}([^{STRUCK_END}]*){STRUCK_END}")
# Outlook and Word write smileys, boxes and bullets as letters of this font.
WINGDINGS = (
    {"J": "🙂", "K": "😐", "L": "🙁", "ü": "✓"} | dict.fromkeys("þýx", TICKED) | dict.fromkeys("¨o", UNTICKED)
)
_BOXED_CODE = range(4, 9)
_LONGEST_LABEL = 100
_MOST_LINES_IN_CELL = 40
_DEEPEST_QUOTE = 10

_Attributes = dict[str, str | None]
_Walk = Iterator["_Walk"]
"""It yields the walks of its children, so that no depth exhausts the stack."""


class Seen(NamedTuple):
    text: str
    pictures: list[str]
    """Their descriptions, which may be empty."""
    links: list[Link]


def read_html(html: str, kind: Kind) -> Seen:
    tree = LexborHTMLParser(shallow(html))
    page = _Page(Sheet(tree, html.count("<")), kind)
    walks = [page.element(tree.body, "body", Look())] if tree.body else []
    while walks:
        if inner := next(walks[-1], None):
            walks.append(inner)
        else:
            walks.pop()
    page.end_line()
    return Seen("\n".join(page.lines) or page.preheader, page.pictures, page.links)


class _Page:
    def __init__(self, sheet: Sheet, kind: Kind) -> None:
        self.lines: list[str] = []
        self.pictures: list[str] = []
        self.links: list[Link] = []
        self.preheader = ""
        """The first text, if it has the colour of its background."""
        self._sheet, self._kind = sheet, kind
        self._words: list[str] = []
        self._quote_depth = 0
        self._item = ""
        """The label of a list's item, until its first line is written."""
        self._tables: list[list[Row]] = []
        self._light_texts = 0
        """How many texts so far were not bold."""

    def end_line(self, *, paragraph: bool = False) -> None:
        text = "".join(self._words)
        if STRUCK_START in text:
            text = _STRUCK.sub(_set_off, text.replace(STRUCK_END + STRUCK_START, ""))
        if text := text.strip():
            self._add_line(self._item + with_small_numbers(text))
            self._item = ""
        self._words.clear()
        if paragraph and self.lines and self.lines[-1]:
            self.lines.append("")

    def element(self, node: LexborNode, tag: str, outer: Look, numbers: "_Numbers | None" = None) -> _Walk:
        attributes = node.attributes
        classes, identifier = attributes.get("class") or "", attributes.get("id") or ""
        style = self._sheet.style_of(node.mem_id, classes, identifier, attributes.get("style"))
        # A page may hide its whole body until a script shows it.
        if tag != "body" and ("hidden" in attributes or (style and is_hidden(style))):
            return
        look = look_of(node, tag, style, outer)
        is_block = tag in _BLOCKS or style.get("display") in ("block", "table-cell", "list-item")
        if is_block:
            self.end_line(paragraph=tag in _PARAGRAPHS)
        if tag == "img":
            self._picture(attributes)
        elif shown := _shown_in_control(node, tag, attributes):
            self._words.append(f" {without_struck_marks(_SPACE.sub(' ', shown))} ")
        if numbers and tag == "li":
            self._item += numbers.next_label(attributes, style)
        in_mail = is_block and self._kind != "document"
        is_quote = in_mail and self._is_quote(tag, classes, attributes.get("type"))
        is_signature = in_mail and not self._quote_depth and _SIGNATURES.search(f"{classes} {identifier}")
        if is_signature:
            self.lines.append(SIGNATURE_START)
        self._quote_depth += is_quote
        self._begin_table_part(tag)
        line, word, picture, light = len(self.lines), len(self._words), len(self.pictures), self._light_texts
        if tag != "select":
            yield from self._children(node, look, _Numbers(node, style) if tag == "ol" else None)
        if tag == "a" and (address := destination(attributes.get("href") or "")):
            self._link(address, line, word, picture)
        if style and not (self.lines or self.preheader) and colour(style.get("color", "")) == look.background:
            self.preheader, self._words[word:] = "".join(self._words[word:]).strip(), " "
        if is_block:
            self.end_line(paragraph=tag in _PARAGRAPHS)
        elif style.get("display") == "inline-block":
            self._words.append(" ")
        if tag == "li":
            self._item = ""
        elif tag in ("td", "th", "caption") and self._tables and self._tables[-1]:
            self._end_cell(node, line, is_bold=light == self._light_texts)
        elif tag == "tr":
            self._join_boxed_code(line)
        elif tag == "table":
            self._end_table(line, is_layout=attributes.get("role") == "presentation")
        self._quote_depth -= is_quote
        if is_signature:
            self.lines.append(SIGNATURE_END)

    def _children(self, parent: LexborNode, look: Look, numbers: "_Numbers | None") -> _Walk:
        for node in parent.iter(include_text=True):
            tag = node.tag or "-"
            if tag == "-text":
                if look.legible:
                    self._add_text(without_struck_marks(node.text_content or ""), look)
            elif tag == "br":
                self.end_line(paragraph=not "".join(self._words).strip())
            elif tag[0].isalpha() and tag not in _UNSEEN:
                yield self.element(node, tag, look, numbers)

    def _add_line(self, text: str) -> None:
        self.lines.append(QUOTE_MARK * min(self._quote_depth, _DEEPEST_QUOTE) + text)

    def _add_text(self, text: str, look: Look) -> None:
        self._light_texts += not (look.bold or text.isspace())
        if look.wingdings and len(text.strip()) == 1:
            text = WINGDINGS.get(text.strip(), " ")
        elif look.level:
            text = shifted(text, look.level)
        for number, line in enumerate(text.split("\n") if look.verbatim else [_SPACE.sub(" ", text)]):
            if number:
                self.end_line(paragraph=not "".join(self._words).strip())
            self._words.append(STRUCK_START + line + STRUCK_END if look.struck and line else line)

    def _picture(self, attributes: _Attributes) -> None:
        description = _SPACE.sub(" ", without_struck_marks(attributes.get("alt") or "")).strip()
        if description and not any(letter.isalnum() or letter.isascii() for letter in description):
            self._words.append(description)  # An emoji.
        elif not {attributes.get("width"), attributes.get("height")} & {"0", "1", "1px"}:
            self.pictures.append(description)

    def _link(self, address: str, line: int, word: int, picture: int) -> None:
        """Note the link whose text began there, and tell its real host if the text names another."""
        is_inline = len(self.lines) == line
        text = " ".join([*self.lines[line : line + 20], "".join(self._words[word * is_inline :])])
        text = without_struck_marks(text).strip()
        if named := false_host(address, text):
            if is_inline and " " not in text:
                del self._words[word:]
            real = host_of(address)
            self._words.append(
                f" {real if '@' in real else f'https://{real}'} {DISGUISE_START}{named}{STRUCK_END} "
            )
        label = text or " ".join(self.pictures[picture : picture + 1])
        if label and len(self.links) < MAX_LINKS:
            self.links.append(Link(address, one_line(label, _LONGEST_LABEL)))

    def _begin_table_part(self, tag: str) -> None:
        if tag == "table":
            self._tables.append([])
        elif tag in ("tr", "caption") and self._tables:
            self._tables[-1].append([])

    def _end_cell(self, node: LexborNode, start: int, *, is_bold: bool) -> None:
        row, text = self._tables[-1][-1], None
        if len(self.lines) - start <= _MOST_LINES_IN_CELL:
            lines = [line for line in self.lines[start:] if line]
            if SIGNATURE_START not in lines and len({line.count(QUOTE_MARK) for line in lines}) < 2:
                text = _in_one_line([line.lstrip(QUOTE_MARK) for line in lines])
        is_header = node.tag == "th" or _is_in_head(node)
        columns, rows = (labels.number_in(node.attributes.get(name), 1) for name in ("colspan", "rowspan"))
        before = next((cell for cell in reversed(row[-3:]) if cell.text != ""), None)
        is_value = before and before.text and (before.text.endswith(":") or (before.is_header > is_header))
        # A label stays with the value in the next cell.
        if text and is_value and start > 1 and self.lines[start]:
            label, value = self.lines[start - 2].rstrip(":"), self.lines[start].lstrip(QUOTE_MARK)
            self.lines[start - 2 : start + 1] = [f"{label}: {value}"]
        row.append(Cell(text, is_header, is_bold, *(min(max(span, 1), MAX_SPAN) for span in (columns, rows))))

    def _end_table(self, start: int, *, is_layout: bool) -> None:
        rows = self._tables.pop()
        if not is_layout and (lines := headed_lines(rows)):
            del self.lines[start:]
            for line in lines:
                self._add_line(line)
                self.lines.append("")

    def _join_boxed_code(self, start: int) -> None:
        """A one-time code is often drawn with a cell for each digit."""
        if len(self.lines) - start <= 2 * _BOXED_CODE.stop:
            cells = [line for line in self.lines[start:] if line]
            code = "".join(cells)
            is_boxed = len(cells) == len(code) and len(code) in _BOXED_CODE
            if is_boxed and code.isalnum() and not code.isalpha():
                self.lines[start:] = [code, ""]

    def _is_quote(self, tag: str, classes: str, type_: str | None) -> bool:
        if _QUOTES.search(classes) or (tag == "blockquote" and type_ == "cite"):
            return True
        if tag != "blockquote":
            return False
        # With no such sign, a blockquote is an indented part of the sender's own text.
        replied = self._kind == "reply" or starts_as("answer", "".join(self.lines[:1]))
        before = next((line for line in reversed(self.lines[-3:]) if line), "").lstrip(QUOTE_MARK)
        by_gmail = "gmail_quote" in classes
        return (by_gmail and replied) or is_attribution(before, replied=replied or by_gmail)


class _Numbers:
    """The counter of an ordered list."""

    def __init__(self, node: LexborNode, style: Style) -> None:
        attributes = node.attributes
        self._step = -1 if "reversed" in attributes else 1
        first = sum(child.tag == "li" for child in node.iter()) if self._step < 0 else 1
        self._next = labels.number_in(attributes.get("start"), first)
        self._style = _list_style(attributes, style, "decimal")

    def next_label(self, attributes: _Attributes, style: Style) -> str:
        number = labels.number_in(attributes.get("value"), self._next)
        self._next = number + self._step
        return labels.label(number, _list_style(attributes, style, self._style))


def _list_style(attributes: _Attributes, style: Style, inherited: str) -> str:
    css = style.get("list-style-type") or style.get("list-style", "")
    return labels.style_of(attributes.get("type"), css, inherited)


def _shown_in_control(node: LexborNode, tag: str, attributes: _Attributes) -> str:
    """The state of a form's box, or the text of its field."""
    if attributes.get("role") in ("checkbox", "radio", "switch") and "aria-checked" in attributes:
        return TICKED if attributes["aria-checked"] == "true" else UNTICKED
    if tag == "select":
        chosen = node.css_first("option[selected]") or node.css_first("option")
        return chosen.text() if chosen else ""
    if tag != "input":
        return ""
    if (type_ := (attributes.get("type") or "").lower()) in ("checkbox", "radio"):
        return TICKED if "checked" in attributes else UNTICKED
    return "" if type_ in ("hidden", "password", "image") else attributes.get("value") or ""


def _is_in_head(cell: LexborNode) -> bool:
    group = cell.parent and cell.parent.parent
    return group is not None and group.tag == "thead"


def _in_one_line(lines: list[str]) -> str:
    inner = (line if line[-1] in ".!?…:;," else f"{line}," for line in lines[:-1])
    return " ".join([*inner, *lines[-1:]])


def _set_off(struck: re.Match[str]) -> str:
    return f" {STRUCK_START}{text}{STRUCK_END} " if (text := struck[1].strip()) else " "
