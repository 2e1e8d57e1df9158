"""SSML, read lazily and forgivingly: what is not well formed is read as its text.

An XML parser would refuse what clients really send, and would not give offsets in characters.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from crainic._core.patterns import compiled
from crainic.text._cleaning import COMBINING, LATIN, clean
from crainic.text._source import Directive, Piece, Run, runs
from crainic.text._ssml.values import break_seconds, restyled
from crainic.utterance import PLAIN, Mark, Style

_ENTITY = r"&(?:(amp|lt|gt|quot|apos)|#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6}));"
_NAMED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_TEXT = f"(?s).[^<&]{{0,511}}[{COMBINING}\n]{{0,64}}"
_TAG = r"""<(/?)(?:[\w.-]+:)?([A-Za-z][\w.-]*+)(?=[\s/>])((?:[^<>"']++|"[^<"]*+"|'[^<']*+')*+|[^<>]*+)>"""
_ATTRIBUTE = r"""(?<![\w:-])([\w:-]++)\s*+=\s*+(?:"([^"]*)"|'([^']*)'|["']?([^\s"'/]+))"""
_DECLARATION = r"<\?[^<>]*+>|<!DOCTYPE[^<>\[]*+(?:\[(?:[^\]<]|<[^<>]*+>)*+\]\s*)?>"
_SECTIONS = {"<!--": "-->", "<![CDATA[": "]]>"}
_HELD = ("say-as", "sub", "phoneme", "desc", "metadata")
_STYLING = ("prosody", "emphasis", "speak", "lang", "voice", "p", "s", "w", "token")
LONGEST_HELD = 2000
"""An element that replaces its content must close within so many characters, or the content is read."""
_DEEPEST = 64
_LONGEST_SOUND = 100

SayAs = Callable[[str, Sequence[Run], Mapping[str, str]], list[Piece] | None]
"""A language's reading of a `say-as`, from the whole text, the content and the attributes."""


class _Tag(NamedTuple):
    name: str
    start: int
    end: int
    closing: bool
    attributes: dict[str, str]


def parse_ssml(text: str, say_as: SayAs) -> Iterator[Piece]:
    styles: list[tuple[str, Style]] = [("", PLAIN)]
    styling = set(_STYLING)
    for item in _replace_held(text, _lex(text), say_as):
        if not isinstance(item, _Tag):
            yield item
            continue
        # Even a tag that means nothing tells the reader how far the text has got.
        yield Run(item.start, item.start, "")
        if item.name in styling or "xml:lang" in item.attributes:
            styling.add(item.name)
            if not item.closing:
                styles[_DEEPEST:] = []
                styles.append((item.name, restyled(styles[-1][1], item.name, item.attributes)))
            elif any(name == item.name for name, _ in styles):
                while styles.pop()[0] != item.name:
                    pass
            yield styles[-1][1]
        if item.name in ("s", "p"):
            yield Directive(item.start, item.end, final=True)
        elif item.name == "break" and not item.closing:
            seconds = break_seconds(item.attributes)
            yield (
                Run(item.start, item.end, " ")
                if seconds is None
                else Directive(item.start, item.end, (), seconds)
            )


def _replace_held(text: str, items: Iterator[Piece | _Tag], say_as: SayAs) -> Iterator[Piece | _Tag]:
    """Puts their reading in place of the elements whose whole content must be seen first."""
    opening: _Tag | None = None
    held: list[Piece | _Tag] = []
    for item in items:
        if opening is None:
            if isinstance(item, _Tag) and item.name in _HELD and not item.closing:
                opening = item
                if "xml:lang" in item.attributes:
                    yield item
            else:
                yield item
        elif isinstance(item, _Tag) and item.closing and item.name == opening.name:
            content = [each for each in held if isinstance(each, Run) and each.meaning != ""]
            reading = _reading(text, opening, content, say_as)
            yield from held if reading is None else [each for each in held if isinstance(each, Mark)]
            yield from reading or [Run(item.start, item.start, "")]
            if "xml:lang" in opening.attributes:
                yield item
            opening, held = None, []
        else:
            held.append(item)
            if (
                item.position if isinstance(item, Mark) else getattr(item, "end", 0)
            ) > opening.end + LONGEST_HELD:
                yield from held
                opening, held = None, []
    yield from held


def _reading(text: str, element: _Tag, content: list[Run], say_as: SayAs) -> list[Piece] | None:
    if element.name == "say-as":
        return say_as(text, content, element.attributes)
    if element.name == "phoneme":
        return _with_sound(text, content, element.attributes)
    if element.name != "sub":
        return []
    if "alias" not in element.attributes:
        return None
    start, end = (content[0].start, content[-1].end) if content else (element.start, element.end)
    return [Run(start, end, element.attributes["alias"])]


def _with_sound(text: str, content: list[Run], attributes: Mapping[str, str]) -> list[Piece] | None:
    sound = attributes.get("ph", "").strip()
    if (
        not content
        or not 0 < len(sound) <= _LONGEST_SOUND
        or attributes.get("alphabet", "ipa").lower() != "ipa"
    ):
        return None
    written = clean("".join([run.read(text) for run in content]))
    word = "-".join(compiled(f"[{LATIN}]+").findall(written))[:_LONGEST_SOUND] or "x"
    return [Directive(content[0].start, content[-1].end, (word,), sound=sound)]


def _lex(text: str) -> Iterator[Piece | _Tag]:
    start = 0
    unclosed: set[str] = set()
    entities = re.compile(_ENTITY)
    while match := compiled(_TEXT).match(text, start):
        end, char = match.end(), text[start]
        if char == "<" and (tag := compiled(_TAG).match(text, start)):
            end = tag.end()
            yield from _tags(tag)
        elif char == "&" and (entity := entities.match(text, start)):
            end = entity.end()
            yield Run(start, end, _character(entity))
        elif char == "<" and (declaration := compiled(_DECLARATION).match(text, start)):
            end = declaration.end()
            yield Run(start, end, "")
        elif char == "<" and (
            opener := next((each for each in _SECTIONS if text.startswith(each, start)), "")
        ):
            end = start + len(opener)
            stop = -1 if opener in unclosed else text.find(_SECTIONS[opener], end)
            if stop < 0:
                unclosed.add(opener)
            else:
                yield Run(start, end, "")
                yield from () if opener == "<!--" else runs(text, end, stop)
                end = stop + len(_SECTIONS[opener])
        else:
            yield Run(start, end)
        start = end


def _tags(tag: re.Match[str]) -> Iterator[Mark | _Tag]:
    """An empty element is given as its two tags."""
    name, closing = tag[2].lower(), bool(tag[1])
    attributes = {
        key.lower(): re.sub(_ENTITY, _character, value) if "&" in (value := "".join(values)) else value
        for key, *values in compiled(_ATTRIBUTE).findall(tag[3])
    }
    if name == "mark" and "name" in attributes:
        yield Mark(attributes["name"], tag.start())
        return
    yield _Tag(name, tag.start(), tag.end(), closing, attributes)
    if tag[3].endswith("/") and not closing:
        yield _Tag(name, tag.start(), tag.end(), True, {})


def _character(entity: re.Match[str]) -> str:
    if entity[1]:
        return _NAMED[entity[1]]
    code = int(entity[2]) if entity[2] else int(entity[3], 16)
    return chr(code) if 0 < code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF else "\ufffd"
