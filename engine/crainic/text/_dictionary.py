"""The user's own dictionary: lines of `written = spoken`, which override every other reader."""

import re
import stat
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from crainic._core.decoding import decode_text, looks_binary, mend_letters
from crainic._core.folding import bare_lower, without_diacritics
from crainic._core.patterns import compiled
from crainic._core.translation import tr
from crainic.text._cleaning import ACUTE, LATIN, clean
from crainic.text._expansion import GROUP_BREAK
from crainic.text._tokens import Kind, Token

VERSION = 1
MAX_BYTES = 1 << 20
LONGEST_WRITTEN, LONGEST_SPOKEN = 100, 300
_VERSION_LINE = r"(?i)version\s+(\d{1,9})"
# The written side may itself be, or hold, an equals sign; the spoken side never does.
_SEPARATOR = r"=(?=[^=]*$)|\t(?=[^=]*$)"
_HEAD = r"[^\W\d_]{1,40}|\d{1,40}|\S"
_SPOKEN_WORD = rf"[{LATIN}{ACUTE}]{{1,40}}(?:[-'][{LATIN}{ACUTE}]{{1,40}})*"
_HYPHENATED = rf"-([{LATIN}]{{1,8}})\b"
_GOES_ON = r"(?<=[^\W\d_])[^\W_]|(?<=\d)(?:[^\W_]|[.,:]\d)"


def default_path() -> Path:
    from platformdirs import user_config_path

    return user_config_path("crainic") / "dictionary.txt"


class DictionaryRules(NamedTuple):
    """What a language tells the dictionary."""

    endings: frozenset[str]
    """Those that a hyphen may join to an entry, without diacritics."""
    spell: Callable[[str], tuple[str, ...]]


class Entry(NamedTuple):
    written: str
    words: tuple[str, ...]

    def end_in(self, text: str, start: int) -> int | None:
        """Small letters fit either case, and the text may lack the entry's diacritics."""
        end = start + len(self.written)
        typed = text[start:end].replace("\n", " ")
        if self.written.islower():
            typed = typed.lower()
        fits = len(typed) == len(self.written) and all(
            char in (own, without_diacritics(own)) for char, own in zip(typed, self.written, strict=True)
        )
        return end if fits and not compiled(_GOES_ON).match(text, end) else None


@dataclass(frozen=True, slots=True)
class UserDictionary:
    entries: Mapping[str, list[Entry]] = field(default_factory=dict)
    """By their first word or symbol, folded; the longest first."""
    problems: tuple[str, ...] = ()
    endings: frozenset[str] = frozenset()

    @classmethod
    def load(cls, path: Path, rules: DictionaryRules) -> "UserDictionary":
        """A missing file is an empty dictionary. Whatever else is wrong is told in `problems`."""
        try:
            if not stat.S_ISREG(path.stat().st_mode):
                return cls(problems=(tr("{path}: the dictionary is not a regular file", path=path),))
            with path.open("rb") as file:
                data = file.read(MAX_BYTES + 1)
        except (FileNotFoundError, NotADirectoryError):
            return cls()
        except OSError as error:
            return cls(
                problems=(
                    tr(
                        "{path}: the dictionary cannot be read: {cause}",
                        path=path,
                        cause=tr(str(error.strerror)),
                    ),
                )
            )
        if len(data) > MAX_BYTES:
            return cls(problems=(tr("{path}: the dictionary is over the limit of 1 MB", path=path),))
        return _parse(data, str(path), rules)

    def read(self, text: str, start: int) -> Token | None:
        head = compiled(_HEAD).match(text, start)
        for entry in self.entries.get(bare_lower(head[0]), ()) if head else ():
            if (end := entry.end_in(text, start)) is None:
                continue
            words = entry.words
            if text[end - 1].isalpha() and (after := compiled(_HYPHENATED).match(text, end)):
                if bare_lower(after[1]) in self.endings and words:
                    words, end = (*words[:-1], f"{words[-1]}-{after[1].lower()}"), after.end()
                elif len(after[1]) <= 2:  # A clitic: "da-mi" is not the entry "da".
                    continue
            return Token(Kind.PHRASE, text[start:end], start, end, words)
        return None

    def next_entry(self, text: str, start: int, end: int) -> int | None:
        """Where the first entry begins that is not a number, after `start` and before `end`."""
        for head in list(compiled(_HEAD).finditer(text, start, end))[1:]:
            if not head[0].isdigit() and head[0] not in ".,:/-" and self.read(text, head.start()):
                return head.start()
        return None

    def reading_of(self, character: str) -> tuple[str, ...]:
        token = self.read(character, 0)
        return token.words if token else ()


@lru_cache(maxsize=1)
def _parse(data: bytes, name: str, rules: DictionaryRules) -> UserDictionary:
    text = mend_letters(decode_text(data))
    if looks_binary(text):
        return UserDictionary(
            problems=(tr("{name}: the dictionary is not plain text; save it as a .txt file", name=name),)
        )
    found: dict[str, Entry] = {}
    problems = []
    for number, line in enumerate(text.split("\n"), 1):
        plain = clean(line).strip()
        if not plain or (plain.startswith("#") and not re.match(r"#\S* *=[^=]*\w", plain)):
            continue
        if version := compiled(_VERSION_LINE).fullmatch(plain):
            if int(version[1]) != VERSION:
                problem = tr(
                    "the dictionary has version {version}, but this crainic reads version {supported}",
                    version=version[1],
                    supported=VERSION,
                )
                return UserDictionary(
                    problems=(
                        tr("{name}, line {number}: {problem}", name=name, number=number, problem=problem),
                    )
                )
            continue
        try:
            entry = _entry(line.strip(" "), rules)
        except ValueError as error:
            problems.append(tr("{name}, line {number}: {error}", name=name, number=number, error=error))
        else:
            found[entry.written] = entry
    entries: dict[str, list[Entry]] = {}
    # Of two that fit, the longer wins, then the one with capitals, then the one without diacritics.
    for entry in sorted(
        found.values(), key=lambda own: (-len(own.written), own.written.islower(), own.written)
    ):
        entries.setdefault(bare_lower(compiled(_HEAD).findall(entry.written)[0]), []).append(entry)
    return UserDictionary(entries, tuple(problems), rules.endings)


def _entry(line: str, rules: DictionaryRules) -> Entry:
    if len(line) > 2 * (LONGEST_WRITTEN + LONGEST_SPOKEN):
        raise ValueError(tr("the line is too long; give each entry a line of its own"))
    if "\ufffd" in line:
        raise ValueError(tr("a letter is damaged; type it again and save the file as UTF-8"))
    sides = compiled(_SEPARATOR).split(line.lstrip(), maxsplit=1)
    if len(sides) != 2:
        raise ValueError(tr("there is no = sign; write the line as: written = spoken"))
    written, spoken = (" ".join(clean(side).split()) for side in sides)
    written = written.replace(ACUTE, "")
    if not written:
        raise ValueError(tr("nothing stands before the = sign"))
    if len(written) > LONGEST_WRITTEN or len(spoken) > LONGEST_SPOKEN:
        raise ValueError(
            tr(
                "the limits are {limit} characters before the = and {spoken_limit} after it",
                limit=LONGEST_WRITTEN,
                spoken_limit=LONGEST_SPOKEN,
            )
        )
    words: list[str] = []
    for word in spoken.replace("’", "'").replace(",", " , ").split():
        if word == ",":
            words.append(GROUP_BREAK)
        elif not compiled(_SPOKEN_WORD).fullmatch(word := word.strip('.!?;:"„”')):
            raise ValueError(
                tr("the reading must be written in letters, not as {spoken}", spoken=repr(word or spoken))
            )
        else:
            words += rules.spell(word) if len(word) == 1 and bare_lower(word) not in "aeiou" else [word]
    return Entry(written, tuple(words))
