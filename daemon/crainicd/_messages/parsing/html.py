"""HTML to the lines that a sighted reader sees, with quotes and signatures marked as in plain text."""

import re
from typing import NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crainicd._messages.formats.visible_text import one_line, without_struck_marks
from crainicd._messages.links import destination, false_host, host_of
from crainicd._messages.message import (
    DISGUISE_START,
    MAX_LINKS,
    STRUCK_END,
    STRUCK_START,
    Link,
    PastLimitError,
)
from crainicd._messages.parsing.css import Sheet, Style, colour, is_hidden, is_legible
from crainicd._messages.parsing.markers import starts_as
from crainicd._messages.parsing.quotes import SIGNATURE_END, SIGNATURE_START

MAX_DEPTH = 200
MAX_TAGS = 200_000

_UNSEEN = {"head", "script", "style", "template", "title", "svg", "iframe", "select", "datalist", "xml"}
_PARAGRAPHS = {"p", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "table", "ul", "ol", "pre", "hr", "td"}
_BLOCKS = _PARAGRAPHS | {
    "address", "article", "aside", "button", "caption", "center", "dd", "details", "div", "dl", "dt",
    "fieldset", "figcaption", "figure", "footer", "form", "header", "legend", "li", "main", "nav", "section",
    "summary", "th", "tr",
}  # fmt: skip
_QUOTES = re.compile(r"\b(yahoo_quoted|protonmail_quote|zmail_extra)\b")
_SIGNATURES = re.compile(
    r"\b((gmail|composer|ymail_android)_signature|(moz|ms-outlook-mobile)-signature"
    r"|protonmail_signature_block|Signature)\b"
)
_NESTING = re.compile(
    r"<(/?)(?:div|span|table|blockquote|ul|ol|section|center|font|b|i|u|em|strong)[\s>]", re.I
)
_SPACE = re.compile(r"[ \t\r\n\f]+")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
# Outlook writes its smileys and bullets as letters of this font.
_WINGDINGS = {"J": "🙂", "K": "😐", "L": "🙁"}
_BOXED_CODE = range(4, 9)
_LONGEST_LABEL = 100


class Seen(NamedTuple):
    text: str
    pictures: list[str]
    """Their descriptions, for a mail that has nothing else."""
    links: list[Link]


class _Inherited(NamedTuple):
    depth: int = 0
    legible: bool = True
    verbatim: bool = False
    background: str = "#ffffff"


def read_html(html: str) -> Seen:
    _refuse_deep(html)
    tree = LexborHTMLParser(html)
    page = _Page(Sheet(tree, html.count("<")))
    if tree.body:
        page.element(tree.body, "body", _Inherited(depth=-1))
    page.end_line()
    return Seen("\n".join(page.lines) or page.preheader, page.pictures, page.links)


def _refuse_deep(html: str) -> None:
    """Building the tree is quadratic in its depth, so a rough count comes first."""
    if html.count("<") > MAX_TAGS:
        raise PastLimitError
    depth = 0
    for closing in _NESTING.findall(html):
        depth = max(depth - 1, 0) if closing else depth + 1
        if depth > 10 * MAX_DEPTH:
            raise PastLimitError


class _Page:
    def __init__(self, sheet: Sheet) -> None:
        self.lines: list[str] = []
        self.pictures: list[str] = []
        self.links: list[Link] = []
        self.preheader = ""
        """The first text, if it has the colour of its background."""
        self._sheet = sheet
        self._words: list[str] = []
        self._quote_depth = 0
        self._item = ""
        """The number of a list's item, until its first line is written."""

    def end_line(self, *, paragraph: bool = False) -> None:
        if text := "".join(self._words).strip():
            self.lines.append("> " * self._quote_depth + self._item + text)
            self._item = ""
        self._words.clear()
        if paragraph and self.lines and self.lines[-1]:
            self.lines.append("")

    def element(self, node: LexborNode, tag: str, outer: _Inherited) -> None:
        attributes = node.attributes
        classes, identifier = attributes.get("class") or "", attributes.get("id") or ""
        style = self._sheet.style_of(node.mem_id, classes, identifier, attributes.get("style"))
        # A page may hide its whole body until a script shows it.
        if tag != "body" and ("hidden" in attributes or (style and is_hidden(style))):
            return
        inner = _inherit(outer, tag, style, attributes)
        if tag == "img" and (description := without_struck_marks(attributes.get("alt") or "").strip()):
            is_emoji = not any(letter.isalnum() or letter.isascii() for letter in description)
            (self._words if is_emoji else self.pictures).append(_SPACE.sub(" ", description))
        is_block = tag in _BLOCKS or style.get("display") in ("block", "table-cell", "list-item")
        if is_block:
            self._end_block(tag)
        is_quote = is_block and self._is_quote(tag, classes, attributes.get("type"))
        is_signature = is_block and not self._quote_depth and _SIGNATURES.search(f"{classes} {identifier}")
        if is_signature:
            self.lines.append(SIGNATURE_START)
        self._quote_depth += is_quote
        lines_before, words_before = len(self.lines), len(self._words)
        pictures_before = len(self.pictures)
        self._walk(node, inner)
        if tag == "a" and (address := destination(attributes.get("href") or "")):
            self._link(address, lines_before, words_before, pictures_before)
        if len(self.lines) == lines_before and (style or tag in ("sup", "s", "del", "strike")):
            self._restyle(words_before, tag, style, inner.background)
        if is_block:
            self._end_block(tag)
        elif style.get("display") == "inline-block":
            self._words.append(" ")
        if tag == "tr":
            self._join_boxed_code(lines_before)
        self._quote_depth -= is_quote
        if is_signature:
            self.lines.append(SIGNATURE_END)

    def _walk(self, parent: LexborNode, inherited: _Inherited) -> None:
        if inherited.depth > MAX_DEPTH:
            raise PastLimitError
        number = _first_number(parent) if parent.tag == "ol" else None
        for node in parent.iter(include_text=True):
            tag = node.tag or "-"
            if tag == "-text":
                if inherited.legible:
                    self._add_text(without_struck_marks(node.text_content or ""), inherited.verbatim)
            elif tag == "br":
                self.end_line(paragraph=not "".join(self._words).strip())
            elif tag == "li" and number is not None:
                self._item, number = f"{number}. ", number + 1
                self.element(node, tag, inherited)
                self._item = ""
            elif tag[0].isalpha() and tag not in _UNSEEN:
                self.element(node, tag, inherited)

    def _add_text(self, text: str, verbatim: bool) -> None:
        first, *others = text.split("\n") if verbatim else [_SPACE.sub(" ", text)]
        self._words.append(first)
        for line in others:
            self.end_line(paragraph=not "".join(self._words).strip())
            self._words.append(line)

    def _link(self, address: str, line: int, word: int, picture: int) -> None:
        """Note the link whose text began there, and tell its real host if the text names another."""
        is_inline = len(self.lines) == line
        text = " ".join([*self.lines[line : line + 20], "".join(self._words[word * is_inline :])]).strip()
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

    def _restyle(self, start: int, tag: str, style: Style, background: str) -> None:
        """Put into words what the look of the text from `start` on tells."""
        text = "".join(self._words[start:])
        if not text.strip():
            return
        if not (self.lines or self.preheader) and colour(style.get("color", "")) == background:
            self.preheader, text = text, " "
        elif tag == "sup" or style.get("vertical-align") == "super":
            text = _raised(text, "".join(self._words[max(start - 3, 0) : start]))
        elif tag in ("s", "del", "strike") or "line-through" in style.get("text-decoration", ""):
            text = f" {STRUCK_START}{text.strip()}{STRUCK_END} "
        elif "wingdings" in style.get("font-family", "") and len(text.strip()) == 1:
            text = _WINGDINGS.get(text.strip(), " ")
        self._words[start:] = [text]

    def _join_boxed_code(self, start: int) -> None:
        """A one-time code is often drawn with a cell for each digit."""
        if len(self.lines) - start <= 2 * _BOXED_CODE.stop:
            cells = [line for line in self.lines[start:] if line]
            code = "".join(cells)
            is_boxed = len(cells) == len(code) and len(code) in _BOXED_CODE
            if is_boxed and code.isalnum() and not code.isalpha():
                self.lines[start:] = [code, ""]

    def _end_block(self, tag: str) -> None:
        if tag in ("td", "th") and "".join(self._words[-4:]).rstrip().endswith(":"):
            self._words.append(" ")  # A label stays with the value in the next cell.
        else:
            self.end_line(paragraph=tag in _PARAGRAPHS)

    def _is_quote(self, tag: str, classes: str, type_: str | None) -> bool:
        if _QUOTES.search(classes):
            return True
        # A bare blockquote is an indented part of the sender's own text.
        before = next((line for line in reversed(self.lines[-3:]) if line), "")
        return tag == "blockquote" and (
            type_ == "cite" or "gmail_quote" in classes or starts_as("attribution", before)
        )


def _inherit(outer: _Inherited, tag: str, style: Style, attributes: dict[str, str | None]) -> _Inherited:
    # A picture is a background that no colour equals.
    backgrounds = (
        *map(style.get, ("background-image", "background", "background-color")),
        *map(attributes.get, ("background", "bgcolor")),
    )
    background = next(filter(None, backgrounds), None)
    return _Inherited(
        depth=outer.depth + 1,
        legible=is_legible(style, outer.legible) if style else outer.legible,
        verbatim=outer.verbatim or tag == "pre" or "pre" in style.get("white-space", ""),
        background=colour(background) if background else outer.background,
    )


def _first_number(ordered_list: LexborNode) -> int:
    start = ordered_list.attributes.get("start") or ""
    return int(start) if re.fullmatch("[0-9]{1,6}", start) else 1


def _raised(text: str, before: str) -> str:
    """Two raised digits after a number are minutes or bani; joined to it, they would make another number."""
    if not re.fullmatch("[0-9]{1,2}", digits := text.strip()) or re.search(r"\d[.,:]$", before[-2:]):
        return text
    if len(digits) == 2 and before[-1:].isdigit():
        is_time = re.search(r"(?i)\b(or(a|ele) [\d :–-]{0,10}|\d:\d\d ?[–-] ?)\d\d?$", before[-30:])
        return (":" if is_time else ",") + text.lstrip()
    return text.translate(_RAISED)
