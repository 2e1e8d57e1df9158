"""The caller's text, cleaned only as far as it has been read, with the way back to its offsets."""

import re
import unicodedata
from array import array
from bisect import bisect_right
from collections import deque
from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from crainic._core.patterns import lazy
from crainic.text._cleaning import ACUTE, COMBINING, JOINER, clean, replacements
from crainic.text._tokens import Kind, Token
from crainic.utterance import PLAIN, Mark, Span, Style

PLACEHOLDER = "\ufffc"
"""Stands in the clean text for a `Directive`. Cleaning removes the caller's own."""
LOOKAHEAD = 400
# In characters of the caller's text.
_LONG_SILENCE, _SILENT_STEP = 4000, 16
_BLOCK = lazy(f".{{1,512}}[{COMBINING}\n]{{0,64}}(?:{JOINER}.)?", re.DOTALL)


class Run(NamedTuple):
    """A part of the caller's text, or what it stands for: the character of an entity, or an alias."""

    start: int
    end: int
    meaning: str | None = None

    def read(self, text: str) -> str:
        return text[self.start : self.end] if self.meaning is None else self.meaning


class Directive(NamedTuple):
    """What markup asks for in place of text: words of its own choice, a pause, or the end of a sentence."""

    start: int
    end: int
    words: tuple[str, ...] = ()
    pause: float | None = None
    final: bool = False
    pitch: float = 1.0
    sound: str | None = None
    translations: tuple[tuple[str, tuple[str, ...]], ...] = ()
    """Other languages, each with its own words."""


Piece = Run | Directive | Mark | Style


def runs(text: str, start: int, end: int) -> Iterator[Run]:
    """A part of the text in blocks, none of which parts a letter from its marks."""
    return (Run(*block.span()) for block in _BLOCK.finditer(text, start, end))


class Source:
    """`text` grows on demand. With `literal`, it keeps the caller's characters as they are."""

    def __init__(self, original: str, pieces: Iterator[Piece], *, literal: bool = False) -> None:
        self.text = ""
        self.directives: dict[int, Directive] = {}
        self.stressed: set[int] = set()
        """The offsets of the vowels that had an acute accent."""
        self._original, self._pieces, self.literal = original, pieces, literal
        self._starts, self._ends = array("i"), array("i")
        self._paced, self._is_whole = _LONG_SILENCE, False
        self._marks: deque[Mark] = deque()
        self._style_offsets, self._styles = [0], [PLAIN]
        self.opening = self.reach(0)
        """The start of the clean text, which shows the writer's habits."""

    def reach(self, offset: int) -> str:
        """The clean text, with `LOOKAHEAD` characters past `offset` where it has so many."""
        if not self._is_whole and len(self.text) < offset + LOOKAHEAD:
            # Growing by a share of its length keeps the copying linear.
            wanted = offset + LOOKAHEAD + offset // 64
            parts = [self.text]
            while len(self._starts) < wanted and (piece := next(self._pieces, None)) is not None:
                taken = self._take(piece)
                parts += taken
                if any(taken if self.literal else map(str.strip, taken)):
                    self._paced = self._ends[-1] + _LONG_SILENCE
                elif not isinstance(piece, Style):
                    parts += self._pace(piece.position if isinstance(piece, Mark) else piece.end)
            self.text, self._is_whole = "".join(parts), len(self._starts) < wanted
        return self.text

    def skip(self, run: re.Pattern[str], offset: int) -> int:
        """Where a run of characters ends, however far that is."""
        while (match := run.match(self.reach(offset), offset)) and match.end() > offset:
            offset = match.end()
        return offset

    def directed(self, offset: int, language: str = "") -> Token:
        """The token of the markup that stands at `offset`."""
        _, _, words, pause, final, pitch, sound, translations = self.directives[offset]
        words = dict(translations).get(language, words)
        kind = Kind.NAME if words else Kind.GAP
        return Token(kind, "", offset, offset + 1, words, "." * final, final, pause, pitch, sound)

    def span(self, start: int, end: int) -> Span:
        return self._starts[start], self._ends[end - 1]

    def as_written(self, start: int, end: int) -> str:
        """The caller's own characters, markup included, behind a part of the clean text."""
        return self._original[slice(*self.span(start, end))]

    def native(self, start: int, end: int) -> str:
        """A part of the clean text with the caller's own letters, where cleaning gave Romanian ones."""
        original, clean_part = self._original, self.text[start:end]
        if start == end or (written := self.as_written(start, end)).isascii() or written == clean_part:
            return clean_part + self._dropped_after(end - 1) * (start < end)
        parts: list[str] = []
        for offset, char in enumerate(clean_part, start):
            first, last = self._starts[offset], self._ends[offset]
            if char.isalpha() and original[first].isalpha() and not original[first].isascii():
                char = original[first:last] * (offset == start or self._starts[offset - 1] != first)
            parts += char, self._dropped_after(offset)
        return "".join(parts)

    def _dropped_after(self, offset: int) -> str:
        """Cleaning drops a soft sign, and the vowel marks of many scripts."""
        start = end = self._ends[offset]
        limit = self._starts[offset + 1] if offset + 1 < len(self._starts) else len(self._original)
        while end < min(limit, start + 4) and unicodedata.category(self._original[end])[0] in "LM":
            end += 1
        return self._original[start:end]

    def declared_until(self, start: int, end: int) -> int:
        """Where markup next declares another language; `end` at the latest."""
        at, language = bisect_right(self._style_offsets, start), self.style(start).language
        while at < len(self._styles) and (offset := self._style_offsets[at]) < end:
            if self.style(offset).language != language:
                return offset
            at += 1
        return end

    def style(self, offset: int) -> Style:
        return self._styles[bisect_right(self._style_offsets, offset) - 1]

    def take_marks(self, offset: int | None = None) -> tuple[Mark, ...]:
        """The marks before an offset of the clean text, or all that are left. Each is given once."""
        limit = len(self._original) + 1 if offset is None else self._ends[offset - 1]
        taken = []
        while self._marks and self._marks[0].position < limit:
            taken.append(self._marks.popleft())
        return tuple(taken)

    def _take(self, piece: Piece) -> list[str]:
        if isinstance(piece, Run):
            return self._run(piece)
        if isinstance(piece, Directive):
            self.directives[len(self._starts)] = piece
            return [self._replace(piece.start, piece.end, PLACEHOLDER)]
        if isinstance(piece, Mark):
            self._marks.append(piece)
        else:
            self._style_offsets.append(len(self._starts))
            self._styles.append(piece)
        return []

    def _pace(self, position: int) -> list[str]:
        """Empty directives along a long stretch of markup or blanks, so that it is read in short steps."""
        parts = []
        while self._paced < position:
            parts += self._take(Directive(position, position))
            self._paced += _SILENT_STEP
        return parts

    def _run(self, run: Run) -> list[str]:
        done, end, meaning = run
        if meaning is not None:
            return [self._replace(done, end, meaning if self.literal else clean(meaning))]
        parts: list[str] = []
        for start, stop, new in () if self.literal else replacements(self._original, done, end):
            parts += self._copy(done, start), self._replace(start, stop, new)
            done = stop
        return [*parts, self._copy(done, end)]

    def _copy(self, start: int, end: int) -> str:
        self._starts.extend(range(start, end))
        self._ends.extend(range(start + 1, end + 1))
        return self._original[start:end]

    def _replace(self, start: int, end: int, new: str) -> str:
        if ACUTE in new and not self.literal:
            parts = new.split(ACUTE)
            self.stressed.update([len(self._starts) + size - 1 for size in accumulate(map(len, parts[:-1]))])
            new = "".join(parts)
        self._starts.extend([start] * len(new))
        self._ends.extend([end] * len(new))
        return new
