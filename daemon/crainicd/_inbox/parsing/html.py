"""HTML to the lines that a sighted reader sees, with quotes and signatures marked as in plain text."""

import re

from selectolax.lexbor import LexborHTMLParser, LexborNode

from crainicd._inbox.message import PastLimitError
from crainicd._inbox.parsing.markers import starts_as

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
_SIGNATURES = re.compile(r"\b(gmail_signature|moz-signature|protonmail_signature_block|Signature)\b")
_NESTING = re.compile(
    r"<(/?)(?:div|span|table|blockquote|ul|ol|section|center|font|b|i|u|em|strong)[\s>]", re.I
)
_CSS_PIECE = re.compile(r"/\*.*?(?:\*/|\Z)|[{}]|[^{}/]+|/", re.DOTALL)
_SIMPLE_SELECTOR = re.compile(r"\w{0,20}([.#][\w-]{1,80})")
_TINY = re.compile(r"0*\.?0+[a-z%]*|[012](\.\d+)?p[xt]")
_SPACE = re.compile(r"[ \t\r\n\f]+")

_Style = dict[str, str]


def html_lines(html: str) -> str:
    _refuse_deep(html)
    tree = LexborHTMLParser(html)
    rules = _style_rules("".join(node.text() for node in tree.css("style")))
    page = _Page(rules)
    if tree.body:
        page.walk(tree.body, depth=0, legible=True, verbatim=False)
    page.end_line()
    return "\n".join(page.lines or page.pictures)


def _refuse_deep(html: str) -> None:
    """Building the tree is quadratic in its depth, so a rough count comes first."""
    if html.count("<") > MAX_TAGS:
        raise PastLimitError
    depth = 0
    for closing in _NESTING.findall(html):
        depth = max(depth - 1, 0) if closing else depth + 1
        if depth > 10 * MAX_DEPTH:
            raise PastLimitError


def _declarations(text: str) -> _Style:
    pairs = (declaration.partition(":") for declaration in text[:4000].lower().split(";"))
    return {name.strip(): value.replace("!important", "").strip() for name, _, value in pairs}


def _style_rules(css: str) -> dict[str, _Style]:
    """The rules for one class or id. Those under `@media` are for other screens."""
    rules: dict[str, _Style] = {}
    depth, selectors = 0, ""
    text: list[str] = []
    for piece in _CSS_PIECE.findall(css):
        if piece == "{":
            selectors = "" if depth else "".join(text).replace("<!--", "").rpartition(";")[2]
            depth, text = depth + 1, []
        elif piece == "}":
            style = _declarations("".join(text))
            for selector in selectors.split(","):
                if match := _SIMPLE_SELECTOR.fullmatch(selector.strip()):
                    rules.setdefault(match[1], {}).update(style)
            depth, selectors, text = max(depth - 1, 0), "", []
        elif not piece.startswith("/*"):
            text.append(piece)
    return rules


def _is_hidden(style: _Style) -> bool:
    clipped = style.get("overflow") == "hidden" and any(
        _TINY.fullmatch(style.get(side, "")[:20]) for side in ("max-height", "height", "max-width", "width")
    )
    return (
        clipped
        or style.get("display") == "none"
        or style.get("visibility") in ("hidden", "collapse")
        or style.get("opacity") in ("0", "0.0")
        or style.get("color") == "transparent"
        or any(re.match(r"-\d{4}", style.get(side, "")) for side in ("left", "top", "text-indent"))
    )


class _Page:
    def __init__(self, rules: dict[str, _Style]) -> None:
        self.lines: list[str] = []
        self.pictures: list[str] = []
        """Their descriptions, for a mail that has nothing else."""
        self._rules = rules
        self._words: list[str] = []
        self._quote_depth = 0

    def end_line(self, *, paragraph: bool = False) -> None:
        if text := "".join(self._words).strip():
            self.lines.append("> " * self._quote_depth + text)
        self._words.clear()
        if paragraph and self.lines and self.lines[-1]:
            self.lines.append("")

    def walk(self, parent: LexborNode, depth: int, legible: bool, verbatim: bool) -> None:
        if depth > MAX_DEPTH:
            raise PastLimitError
        for node in parent.iter(include_text=True):
            tag = node.tag or "-"
            if tag == "-text":
                if legible:
                    self._add_text(node.text_content or "", verbatim)
            elif tag == "br":
                self.end_line(paragraph=not "".join(self._words).strip())
            elif tag[0].isalpha() and tag not in _UNSEEN:
                self._element(node, tag, depth, legible, verbatim)

    def _add_text(self, text: str, verbatim: bool) -> None:
        first, *others = text.split("\n") if verbatim else [_SPACE.sub(" ", text)]
        self._words.append(first)
        for line in others:
            self.end_line(paragraph=not "".join(self._words).strip())
            self._words.append(line)

    def _element(self, node: LexborNode, tag: str, depth: int, legible: bool, verbatim: bool) -> None:
        attributes = node.attributes
        classes, identifier = attributes.get("class") or "", attributes.get("id") or ""
        style: _Style = {}
        for selector in (*(f".{name}" for name in classes.split()), f"#{identifier}"):
            style |= self._rules.get(selector, {})
        if inline := attributes.get("style"):
            style |= _declarations(inline)
        if "hidden" in attributes or (style and _is_hidden(style)):
            return
        if tag == "img" and (description := (attributes.get("alt") or "").strip()):
            is_emoji = not any(letter.isalnum() or letter.isascii() for letter in description)
            (self._words if is_emoji else self.pictures).append(_SPACE.sub(" ", description))
        # Layouts set a size of zero on a cell, and a real size on what is in it.
        if size := style.get("font-size"):
            legible = not _TINY.fullmatch(size[:20])
        is_block = tag in _BLOCKS or style.get("display") in ("block", "table-cell", "list-item")
        if is_block:
            self._end_block(tag)
        is_quote = is_block and self._is_quote(tag, classes, attributes.get("type"))
        if is_block and not self._quote_depth and _SIGNATURES.search(f"{classes} {identifier}"):
            self.lines.append("-- ")
        self._quote_depth += is_quote
        self.walk(node, depth + 1, legible, verbatim or tag == "pre" or "pre" in style.get("white-space", ""))
        if is_block:
            self._end_block(tag)
        elif style.get("display") == "inline-block":
            self._words.append(" ")
        self._quote_depth -= is_quote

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
