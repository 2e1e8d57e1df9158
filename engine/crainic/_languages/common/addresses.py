"""Links, e-mail addresses, paths and the names of files."""

import re
from collections.abc import Callable
from typing import NamedTuple

from crainic._core.patterns import compiled, lazy
from crainic._core.tables import table_beside
from crainic.text._cleaning import LATIN
from crainic.text._expansion import GROUP_BREAK
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token

_LABEL = rf"[{LATIN}\d][{LATIN}\d_-]{{0,62}}+"
_HOST = rf"{_LABEL}(?:\.{_LABEL}){{0,6}}"
_MAIL = rf"(?:mailto:)?([{LATIN}\d][{LATIN}\d._%+-]{{0,63}}+@{_LABEL}(?:\.(?![A-Z][a-z]){_LABEL}){{1,6}})"
# What stands before an @ is a login, which a fraud dresses up as the site.
_LINK = rf"(?i)(?:(?:https?|s?ftps?)://(?:[^\s/?#\\]{{1,200}}@)?(?:www\d?\.)?|www\d?\.)({_HOST})?"
_DOTTED_NAME = rf"{_LABEL}(?:\.{_LABEL}){{1,6}}"
_PATH = r"(?<![\w/])(?:(?:~|\.\.?|file://)?/[\w.-]{1,64}+/|~/|[A-Z]:\\)[\w./\\-]{0,200}"
_TAIL_START = r"(?::\d{1,5})?[/?#]\S|:\d{1,5}\b|/"
_TAIL = r'[^\s<>"„”«»\ufffc\u2190-\u2bff\U0001f000-\U0001faff]+'
_PARTS = rf"(?s)[A-Z]{{2,40}}(?![a-z])|[{LATIN}][a-zß-öø-ɏ]{{1,39}}|[{LATIN}]|\d+|."
_SAID_WHOLE = r"[1-9]\d?|(?:19|20)\d\d"
_DOMAINS, _DOUBTFUL, _FILE_TYPES = (
    frozenset(words.split()) for _, words in table_beside(__file__, "endings")
)
ENDINGS = _DOMAINS | _FILE_TYPES
_LONGEST_IN_FULL = 300
MAY_START = lazy(r"[\w+%-]{1,64}+(?:[@.]\w|:[/\\]|:\w[\w.+-]{0,64}@)|[~.]{0,2}/[\w.]")
"""A quick look, before `Addresses.read`."""

Words = tuple[str, ...]


class Addresses(NamedTuple):
    """A language's way of saying them."""

    read_label: Callable[[str], Words]
    read_number: Callable[[str], Words]
    character_name: Callable[[str], Words]
    find_phrase: Callable[[str], Words]
    """It has `link`, `link_alone`, `foreign_letters`, and `address` with each sign that has a name here."""

    def read(self, source: Source, start: int, *, in_full: bool) -> Token | None:
        """A link is said by its site alone, unless it is wanted `in_full`."""
        text = source.text
        if link := compiled(_LINK).match(text, start):
            return self._link(source, start, link.end(), link[1] or "", in_full)
        if mail := compiled(_MAIL).match(text, start):
            return Token(Kind.ADDRESS, mail[0], start, mail.end(), self._parts(mail[1]))
        if path := compiled(_PATH).match(text, start):
            written = path[0].rstrip(".")
            return Token(Kind.ADDRESS, written, start, start + len(written), self._parts(written))
        if dotted := compiled(_DOTTED_NAME).match(text, start):
            return self._site_or_file(source, start, dotted[0].split("."), in_full)
        return None

    def _site_or_file(self, source: Source, start: int, labels: list[str], in_full: bool) -> Token | None:
        # The last labels may be the next sentence, typed without a space.
        for count in range(len(labels), 1, -1):
            name, last = ".".join(labels[:count]), labels[count - 1]
            end = start + len(name)
            if last.istitle():
                continue
            has_tail = source.text[end : end + 1] == "/" and last.isalpha() and not labels[0].isdigit()
            if last.lower() in _DOMAINS or (last.lower() in _DOUBTFUL and (has_tail or count > 2)):
                if compiled(_TAIL_START).match(source.text, end):
                    return self._link(source, start, end, name, in_full)
            elif last.lower() not in _FILE_TYPES:
                continue
            words = self._parts(name) + self._warning(source, start, name, name)
            return Token(Kind.ADDRESS, name, start, end, words)
        return None

    def _link(self, source: Source, start: int, end: int, host: str, in_full: bool) -> Token:
        if not host or compiled(_TAIL_START).match(source.text, end):
            stop = source.skip(compiled(_TAIL), end)
            end += len(source.text[end:stop].rstrip(".,;:!?…)]'’*"))
        written = source.text[start:end]
        if in_full and len(written) <= _LONGEST_IN_FULL:
            words = self._parts(written)
        else:
            words = self.find_phrase("link") + self._parts(host) if host else self.find_phrase("link_alone")
        return Token(Kind.ADDRESS, written, start, end, words + self._warning(source, start, written, host))

    def _warning(self, source: Source, start: int, written: str, host: str) -> Words:
        """Cleaning gives a Cyrillic letter the sound of the Latin one that a fraud means it to pass for."""
        if not host:
            return ()
        at = start + written.find(host)
        is_mixed = compiled("[\u0400-\u052f]").search(source.as_written(at, at + len(host)))
        return (GROUP_BREAK, *self.find_phrase("foreign_letters"), GROUP_BREAK) if is_mixed else ()

    def _parts(self, address: str) -> Words:
        words: list[str] = []
        for part in compiled(_PARTS).findall(address):
            if re.match(f"[{LATIN}]", part):
                words += self.read_label(part)
            elif compiled(_SAID_WHOLE).fullmatch(part) and (number := self.read_number(part)):
                words += number
            else:
                for char in part:
                    words += self.find_phrase(f"address {char}") or self.character_name(char)
        return tuple(words)
