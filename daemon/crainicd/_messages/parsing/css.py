"""The little of CSS that decides whether text is seen, and how."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from selectolax.lexbor import LexborHTMLParser, LexborNode, SelectolaxError

from crainicd._messages.parsing.raised import Level

Style = dict[str, str]

# A selector that is more than a class or an id costs a walk of the whole page. Each ancestor that it names
# multiplies that by the page's depth, so it may name only one.
_MOST_TAGS_SEARCHED = 50_000
_PIECE = re.compile(r"/\*.*?(?:\*/|\Z)|[{}]|[^{}/]+|/", re.DOTALL)
_SIMPLE_SELECTOR = re.compile(r"\w{0,20}([.#][\w-]{1,80})")
_PLAIN_SELECTOR = re.compile(r"""(?:[\w.#\[\]="'*-]{1,80}+(?: ?> ?| |$)){1,2}""")
_TINY = re.compile(r"0*\.?0+[a-z%]*|[0-3](\.\d+)?p[xt]")
_IMPORTANT = "!"
_BOLD_TAGS = {"b", "strong", "th", "h1", "h2", "h3", "h4", "h5", "h6"}
_STRUCK_TAGS = {"s", "del", "strike"}
_LEVELS: dict[str, Level] = {"sup": "sup", "super": "sup", "sub": "sub"}
# A longer one is a tag that was never closed.
_LONGEST_SHIFTED = 20


class Look(NamedTuple):
    """What an element's text inherits."""

    legible: bool = True
    verbatim: bool = False
    background: str = "#ffffff"
    bold: bool = False
    struck: bool = False
    wingdings: bool = False
    level: Level | None = None


class Sheet:
    """The rules of a page. Those under `@media` are for other screens."""

    def __init__(self, tree: LexborHTMLParser, tags: int) -> None:
        self._by_name: dict[str, Style] = {}
        self._by_node: dict[int, Style] = {}
        searches = _MOST_TAGS_SEARCHED // max(tags, 100)
        for selector, style in _rules("".join(node.text() for node in tree.css("style"))):
            if simple := _SIMPLE_SELECTOR.fullmatch(selector):
                self._by_name.setdefault(simple[1], {}).update(style)
            elif searches and _matters(style) and _is_plain(selector):
                searches -= 1
                with suppress(SelectolaxError):
                    for node in tree.css(selector):
                        self._by_node.setdefault(node.mem_id, {}).update(style)

    def style_of(self, node: int, classes: str, identifier: str, inline: str | None) -> Style:
        style: Style = {}
        for name in (*(f".{name}" for name in classes.split()), f"#{identifier}"):
            style |= self._by_name.get(name, {})
        style |= self._by_node.get(node, {})
        if inline:
            style |= _declarations(inline)
        return style | {name[1:]: value for name, value in style.items() if name.startswith(_IMPORTANT)}


def is_hidden(style: Style) -> bool:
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


def look_of(node: LexborNode, tag: str, style: Style, outer: Look) -> Look:
    attributes = node.attributes
    # A picture is a background that no colour equals.
    backgrounds = (
        *map(style.get, ("background-image", "background", "background-color")),
        *map(attributes.get, ("background", "bgcolor")),
    )
    background = next(filter(None, backgrounds), None)
    weight, font = style.get("font-weight"), style.get("font-family") or attributes.get("face")
    decoration = style.get("text-decoration-line") or style.get("text-decoration", "")
    level = _LEVELS.get(tag) or _LEVELS.get(style.get("vertical-align", ""))
    return Look(
        legible=_is_legible(style, outer.legible) if style else outer.legible,
        verbatim=outer.verbatim or tag in ("pre", "textarea") or "pre" in style.get("white-space", ""),
        background=colour(background) if background else outer.background,
        bold=bool(re.match("bold|[6-9]00", weight)) if weight else outer.bold or tag in _BOLD_TAGS,
        struck=outer.struck or tag in _STRUCK_TAGS or "line-through" in decoration,
        wingdings="wingdings" in font.lower() if font else outer.wingdings,
        level=level if level and len(node.text().strip()) <= _LONGEST_SHIFTED else outer.level,
    )


def _is_legible(style: Style, inherited: bool) -> bool:
    """Layouts set a size of zero on a cell, and a real size on what is in it."""
    shorthand = re.search(r"(?:^| )([\d.]{1,8}(?:p[xt]|r?em|%)|0)(?=[/ ])", style.get("font", ""))
    size = style.get("font-size") or (shorthand and shorthand[1])
    return not _TINY.fullmatch(size[:20]) if size else inherited


def colour(value: str) -> str:
    """One spelling for the usual ways to write a colour."""
    value = {"white": "#ffffff", "black": "#000000"}.get(value := value.lower().replace(" ", ""), value)
    if rgb := re.fullmatch(r"rgb\((\d{1,3}),(\d{1,3}),(\d{1,3})\)", value):
        return "#" + "".join(f"{int(part):02x}" for part in rgb.groups())
    return "#" + "".join(2 * digit for digit in value[1:]) if re.fullmatch("#...", value) else value


def _matters(style: Style) -> bool:
    return is_hidden(style) or any(name.startswith(("display", "background", "list-style")) for name in style)


def _is_plain(selector: str) -> bool:
    """Siblings and pseudo-classes aim at one mail program, or at a state of the pointer."""
    return bool(_PLAIN_SELECTOR.fullmatch(selector))


def _declarations(text: str) -> Style:
    style = {}
    for declaration in text[:4000].lower().split(";"):
        name, _, value = declaration.partition(":")
        value, is_important, _ = value.partition("!")
        style[name.strip()] = value.strip()
        if is_important:
            style[_IMPORTANT + name.strip()] = value.strip()
    return style


def _rules(css: str) -> Iterator[tuple[str, Style]]:
    depth, selectors = 0, ""
    text: list[str] = []
    for piece in _PIECE.findall(css):
        if piece == "{":
            selectors = "" if depth else "".join(text).replace("<!--", "").rpartition(";")[2]
            depth, text = depth + 1, []
        elif piece == "}":
            style = _declarations("".join(text))
            yield from ((" ".join(each.split()), style) for each in selectors.split(",") if each.strip())
            depth, selectors, text = max(depth - 1, 0), "", []
        elif not piece.startswith("/*"):
            text.append(piece)
