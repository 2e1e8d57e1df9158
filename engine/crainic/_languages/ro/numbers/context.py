"""A number's place in the text, with the bounded context that the readers may look at."""

import re
from collections.abc import Iterable

from crainic._core.folding import bare_lower
from crainic._core.patterns import compiled
from crainic._languages.ro.wording import word_list
from crainic.text._expansion import Expansion

REACH = 80
# Neither a letter or digit, nor more of the same number, follows.
END = r"(?!\w|[.,:/]\d)"
DASH = r" ?[-–—] ?"


class Place:
    """`before` and `after` are folded; `typed` is `after` as it was written. Offsets count from `start`."""

    __slots__ = ("after", "before", "previous", "start", "text", "typed", "words")

    def __init__(self, text: str, start: int) -> None:
        self.text = text
        self.start = start
        self.typed = text[start : start + REACH]
        self.after = bare_lower(self.typed)
        self.before = bare_lower(text[max(0, start - REACH) : start])
        self.words: list[str] = compiled(r"[a-z]+|\d+").findall(self.before)
        self.previous = self.words[-1] if self.words else ""

    def match(self, pattern: str, at: int = 0) -> re.Match[str] | None:
        return compiled(pattern).match(self.after, at)

    def follows(self, cue: str, within: int = 1) -> bool:
        """Whether one of the last few words is in the named list."""
        return not word_list(cue).isdisjoint(self.words[-within:])

    def follows_closely(self, cue: str) -> bool:
        """Whether the word before is in the named list, with no comma or line end in between."""
        return self.previous in word_list(cue) and self.before.rstrip(" .:#(").endswith(self.previous)

    def word_at(self, at: int) -> str:
        """The word that stands at `at`, after at most one space."""
        found = self.match(r" ?([a-z]+)", at)
        return found[1] if found else ""

    def past_dot(self, at: int) -> int:
        """Past an abbreviation's dot at `at`, where the sentence plainly goes on."""
        goes_on = compiled(r"\.(?:[,;:/)]| ?[a-zăâîșț(])").match(self.typed, at)
        return at + 1 if goes_on else at

    def said(self, length: int, words: Iterable[str]) -> Expansion:
        return Expansion(self.start + length, tuple(words))
