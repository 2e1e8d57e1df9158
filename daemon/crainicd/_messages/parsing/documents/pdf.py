"""The text of a PDF, by pypdf."""

import io
import logging
import math
import re
import time
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from crainic._core.decoding import looks_binary
from crainicd._messages.formats.visible_text import one_line, visible
from crainicd._messages.message import MAX_TEXT_CHARACTERS, Block, DocumentError, Message
from crainicd._messages.parsing.lines import TICKED, UNTICKED, paragraphs
from crainicd._messages.parsing.markers import starts_as
from crainicd._messages.parsing.raised import shifted, with_small_numbers

if TYPE_CHECKING:
    from pypdf import PageObject, PdfReader

MAX_PAGES = 500
MAX_PAGE_BYTES = 5 << 20
"""Of a page's drawing commands, unpacked. Its pictures are never unpacked."""
MAX_CPU_SECONDS = 20
"""The pages that are read by then are given."""

_LIGATURES = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "\uf0b7": "•", "\uf0a7": "•"}
)
_BROKEN_WORD = re.compile(r"(?<!\w)([^\W\d_]+)([-\xad]) ?\n ?([a-zăâîșț]+)")
# A Romanian hyphen also joins words, and a line may end at it.
_HYPHENATED = re.compile(
    r"(?:(?:[dî]|pr)i?ntr|[slnmvi]|[mțș]i)-.*|(?:ne|le|să|nu|că|te)-(?:a[mușiț]?|ar|ați|o|l|i|[mțș]i)"
    r"|.*-(?:l|o|[mțș]i)|.*(?:ndu|ți)-(?:vă|mă|ne|le|se|te|i)",
    re.IGNORECASE,
)
_PAGE_LABEL = re.compile(r"(?:pag(?:ina|e|\.)? ?|[-–] )?(\d+)(?: ?(?:/|din|of) ?\d+| [-–])?", re.IGNORECASE)
_NUMBERS_ABREAST = re.compile(r"(?<!\S)(\S*\d)( +)(?=(\d\S*))")
_MARGIN_LINES = 3
_FOOTER_SHARE = 0.15
_STAMP_CHARACTERS = 100
_SMALLER = 0.85


class _Piece(NamedTuple):
    text: str
    size: float
    height: float


class _Page(NamedTuple):
    text: str
    is_drawn: bool
    """It has something on it, such as a scan or letters turned into curves."""
    rim: str = ""
    """Its highest line and what stands at its foot, without spaces."""
    is_stamped_scan: bool = False
    """A picture fills it, and its few words may be only those of the scanner."""


def read_pdf(data: bytes) -> Message:
    from pypdf.errors import DependencyError, LimitReachedError

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # Its warnings quote the file.
    try:
        return _read(data)
    except LimitReachedError as error:
        raise DocumentError("swollen") from error
    except DependencyError as error:
        raise DocumentError("encrypted") from error


def _read(data: bytes) -> Message:
    from pypdf import PdfReader
    from pypdf.errors import LimitReachedError

    reader = PdfReader(io.BytesIO(data))
    # Many statements are encrypted only against changes, and open with no password.
    if reader.is_encrypted and not reader.decrypt(""):
        raise DocumentError("encrypted")
    if len(reader.pages) > MAX_PAGES:
        raise DocumentError("too_long")
    message, room, deadline = Message("text"), MAX_TEXT_CHARACTERS, time.process_time() + MAX_CPU_SECONDS
    pages: dict[int, _Page] = {}
    for number, page in enumerate(reader.pages, 1):
        if room <= 0 or time.process_time() > deadline:
            message.incomplete = True
            break
        try:
            read = _read_page(page)
        except (DocumentError, LimitReachedError, MemoryError):
            raise
        except Exception:  # One damaged page must not cost the others.
            message.incomplete = True
            continue
        if read.text.strip() or read.is_drawn:
            pages[number], room = read._replace(text=read.text[:room].strip()), room - len(read.text)
    if not any(each.text for each in pages.values()):
        if message.incomplete:
            raise DocumentError("damaged")
        message.pictures = len(pages)
    else:
        message.blocks = list(_blocks(pages))
    message.incomplete = message.incomplete or room < 0
    message.blocks += _filled_fields(reader)
    return message


def _read_page(page: "PageObject") -> _Page:
    contents = page.get_contents()
    if (size := 0 if contents is None else len(contents.get_data())) > MAX_PAGE_BYTES:
        raise DocumentError("swollen")
    pieces: list[_Piece] = []
    picture_areas = [0.0]

    def note(text: str, outer: Any, inner: Any, _font: object, font_size: float) -> None:
        scale = math.hypot(*inner[2:4]) * math.hypot(*outer[2:4])
        pieces.append(_Piece(text, font_size * scale, inner[4] * outer[1] + inner[5] * outer[3] + outer[5]))

    def note_picture(operator: bytes, _operands: object, outer: Any, _inner: object) -> None:
        if operator in (b"Do", b"INLINE IMAGE"):
            picture_areas.append(abs(outer[0] * outer[3] - outer[1] * outer[2]))

    text = page.extract_text(visitor_text=note, visitor_operand_before=note_picture)
    pieces = [each for each in pieces if each.text.strip()]
    text = _with_levels(text, pieces)
    if looks_binary(text):  # Its font does not tell which letters it draws.
        return _Page("", True)
    if _NUMBERS_ABREAST.search(text):
        text = _with_columns(text, page)
    is_drawn = contents is not None and (
        size > 1000 or bool(re.search(rb"\b(?:Do|BI)\b", contents.get_data()))
    )
    text = visible(_BROKEN_WORD.sub(_mended, text.translate(_LIGATURES)))
    try:
        bottom, width, height = page.mediabox.bottom, page.mediabox.width, page.mediabox.height
    except (ValueError, TypeError, AssertionError):  # Its size is missing or damaged.
        return _Page(text, is_drawn)
    top, foot = max((each.height for each in pieces), default=0), bottom + _FOOTER_SHARE * height
    rim = "".join(each.text for each in pieces if not foot < each.height < top - 1)
    is_stamped_scan = len(text) < _STAMP_CHARACTERS and 2 * max(picture_areas) > abs(width * height)
    return _Page(text, is_drawn, "".join(visible(rim.translate(_LIGATURES)).split()), is_stamped_scan)


def _with_levels(text: str, pieces: list[_Piece]) -> str:
    """A small number above or below the line must not join the one before it."""
    done = at = 0
    result: list[str] = []
    for before, piece in pairwise([_Piece("", 0, 0), *pieces]):
        core = piece.text.strip()
        start = text.find(core, at, at + len(core) + 10)
        if start < 0:
            continue
        rise, is_same_line = piece.height - before.height, "\n" not in text[at:start]
        at = start + len(core)
        if piece.size < _SMALLER * before.size and before.size / 10 < abs(rise) < before.size * 0.7:
            raised = shifted(core, "sup" if rise > 0 else "sub")
            if raised != core and len(core) < 10:
                result += text[done:start] if is_same_line else text[done:start].rstrip(), raised
                done = at
    return with_small_numbers("".join([*result, text[done:]]))


def _with_columns(text: str, page: "PageObject") -> str:
    """A quantity of 2 beside a price of 120 is not 2 120. Only the layout shows the gap between them."""
    with suppress(Exception):
        laid_out = page.extract_text(extraction_mode="layout", layout_mode_space_vertically=False)
        apart = {(left, right) for left, gap, right in _NUMBERS_ABREAST.findall(laid_out) if len(gap) > 2}
        return _NUMBERS_ABREAST.sub(
            lambda pair: f"{pair[1]}; " if (pair[1], pair[3]) in apart else pair[0], text
        )
    return text


def _mended(broken: re.Match[str]) -> str:
    hyphenated = f"{broken[1]}-{broken[3]}"
    return hyphenated if broken[2] == "-" and _HYPHENATED.fullmatch(hyphenated) else broken[1] + broken[3]


def _blocks(pages: dict[int, _Page]) -> Iterator[Block]:
    """A sentence runs on to the next page, past the page's number and its header and footer."""
    written = {
        number: [line.strip() for line in page.text.split("\n")]
        for number, page in pages.items()
        if page.text
    }
    margins = [{*lines[:_MARGIN_LINES], *lines[-_MARGIN_LINES:]} for lines in written.values()]
    repeated = {line for line in set.intersection(*margins) if line and not starts_as("amount", line)}
    run: list[str] = []
    for number, page in pages.items():
        has_begun = False
        for at, line in enumerate(lines := written.get(number, [])):
            in_margin = at < _MARGIN_LINES or at >= len(lines) - _MARGIN_LINES
            # The text itself may end alike on every page, as a set of results does.
            stands_apart = in_margin and (not has_begun or "".join(line.split()) in page.rim)
            is_repeat = stands_apart and line in repeated and number != next(iter(written))
            is_edge = at in (0, len(lines) - 1) and len(written) > 1
            if not (is_repeat or (in_margin and _is_label(line, number, is_edge))):
                run.append(line)
                has_begun = has_begun or bool(line)
        if not lines or page.is_stamped_scan:
            yield from (*paragraphs(run), Block(str(number), "picture_rest" if lines else "picture_page"))
            run = []
    yield from paragraphs(run)


def _is_label(line: str, number: int, is_edge: bool) -> bool:
    """A bare number is the page's only on its first or last line."""
    label = _PAGE_LABEL.fullmatch(line[:30])
    return label is not None and label[1] == str(number) and (is_edge or line[0].isalpha())


def _filled_fields(reader: "PdfReader") -> list[Block]:
    """What is typed into a form is no part of its pages."""
    lines = []
    with suppress(Exception):
        for field in (reader.get_fields() or {}).values():
            name, value = one_line(str(field.get("/TU") or field.get("/T", "")), 100), field.get("/V")
            if field.get("/FT") == "/Btn" and value:
                lines.append(f"{UNTICKED if value == '/Off' else TICKED} {name}")
            elif isinstance(value, str) and value.strip():
                lines.append(f"{name}: {one_line(value, 2000)}")
    return [Block(line) for line in lines[:MAX_PAGES]]
