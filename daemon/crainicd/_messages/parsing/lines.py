"""Lines as they were typed or wrapped, to paragraphs."""

import html
import re
from collections.abc import Iterable

from crainicd._messages.links import unwrapped
from crainicd._messages.message import Block
from crainicd._messages.parsing.markers import is_word_of, starts_as

TICKED, UNTICKED = "☑", "☐"
COMPARISON = re.compile(r"[<>]=? ?(?:de )?(?:[€$£+-]|(?:RON|EUR|USD) ?)?\d")

_RULE = re.compile(r"[-=_*~#+.·•—–─━═|>< ]*|[-=_*~: ]{8,}")
_ENTITY = re.compile(r"&(?:#\d{2,6}|#[xX][0-9A-Fa-f]{2,5}|[A-Za-z]{2,8});")
_BULLET = re.compile(r"[-*•·–+] |\d{1,2}[.)] |[A-Za-z]\) |[☑☐☒✓✔]|\[[ xX]?\]")
_FIELD = re.compile(r"[^\W\d][^\s:]{1,20}: ")
_NUMBERED = re.compile(r"\d{1,2} (?!Lei|Euro)[A-ZĂÂÎȘȚ][a-zăâîșț]")
_ADDRESS = re.compile(r"https?://|www\.|[\w.+-]{1,64}@")
_BROKEN_LINK = re.compile(r"<https?://[^\s>]*$")
_STOP = re.compile(r"""[.!?…]["'”»)]{0,2}$""")
_CLAUSE = re.compile(r"\d{1,2}(?:\.\d{1,2})+\.? |\(\w{1,2}\) |Art\. ?\d")
_ENDS = ".!?…:;,"
_WRAPPED = 55
_CLAUSE_WORDS = 4


def without_entities(text: str) -> str:
    """Shops and web forms leave HTML's "&#259;" and "&amp;" in subjects and plain text."""
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), text)


def paragraphs(lines: Iterable[str], *, wrapped: bool = True) -> list[Block]:
    """A line end inside a sentence is dropped. With `wrapped`, so is one after a full line."""
    texts = list(map(_tidy, lines))
    joined: list[list[str]] = []
    previous, blanks, in_link = "", 0, False
    for line, stop_follows in zip(texts, _stops_ahead(texts), strict=True):
        if not line:
            blanks, in_link = blanks + 1, False
            continue
        if in_link and " " not in line.partition(">")[0]:
            joined[-1].append(line)
            in_link = ">" not in line
        else:
            if blanks:  # Some programs make a paragraph of every line.
                joins = blanks == 1 and stop_follows and line[0].islower() and _is_cut(previous, line)
            else:
                joins = _runs_on(previous, line, stop_follows) or (wrapped and _wraps(previous, line))
            if joins:
                joined[-1] += " ", line
            else:
                joined.append([line])
            in_link = wrapped and bool(_BROKEN_LINK.search(line[-200:]))
        previous, blanks = line, 0
    return [Block(unwrapped("".join(pieces))) for pieces in joined]


def _tidy(raw: str) -> str:
    line = " ".join(raw.split())
    if _RULE.fullmatch(line):
        return ""
    # Set off by a space, the sign would be taken for a bullet.
    return re.sub(r"^([<>]=?) ?(?:de )?", r"\1", line) if COMPARISON.match(line) else line


def _stops_ahead(lines: list[str]) -> list[bool]:
    """For each line, whether a full stop comes before a line that starts anew. A list has none."""
    stops, following = [False], ""
    for line in reversed(lines):
        goes_on = following[:1].islower() or following[:1].isdigit()
        goes_on = goes_on or bool(following and is_word_of("unfinished", line.rpartition(" ")[2]))
        stops.append(bool(_STOP.search(line[-3:])) or (goes_on and stops[-1]))
        following = line
    return stops[:0:-1]


def _is_cut(previous: str, line: str) -> bool:
    """Whether the sentence cannot end with the first line."""
    if not previous or previous[-1] in _ENDS or _BULLET.match(line):
        return False
    *before, last = previous.rsplit(" ", 2)
    if last[-1].isdigit():
        return starts_as("measure", line[:20])
    if not before:
        return False
    is_shouted = previous.isupper() and line.isupper() and len(last) > 1
    if is_word_of("negation", last):
        # A "nu" that answers must not deny what follows it.
        goes_on = (is_shouted or line[0].islower()) and before[-1][-1] not in _ENDS + "-–"
        return is_word_of("unfinished", before[-1]) or (goes_on and not _FIELD.match(line))
    is_field = line[0].isupper() and _FIELD.match(line)
    return (last.islower() or is_shouted) and is_word_of("unfinished", last) and not is_field


def _runs_on(previous: str, line: str, stop_follows: bool) -> bool:
    """Whether the words show that the sentence goes on."""
    if _is_cut(previous, line):
        return True
    if not previous or previous[-1] in _ENDS or any(each.match(line) for each in (_BULLET, _FIELD, _ADDRESS)):
        return False
    *before, last = previous.rsplit(" ", _CLAUSE_WORDS)
    if is_word_of("negation", last):
        return not before and line[0].islower() and stop_follows
    if line[0].islower():
        has_begun = bool(before) and previous[0].isupper() and ":" not in previous
        is_long = len(before) + 1 >= _CLAUSE_WORDS
        return has_begun or is_long or (stop_follows and (bool(before) or " " in line))
    if COMPARISON.match(line):
        return last[-1].isalpha() and not COMPARISON.match(previous)
    if line[0].isdigit() and before and not _NUMBERED.match(line) and (last[-1].isalpha() or last in "€$£"):
        return stop_follows or (len(before) > 1 and not any(map(str.isdigit, previous)))
    return False


def _wraps(previous: str, line: str) -> bool:
    if not previous or _BULLET.match(line) or (line[0].isupper() and _FIELD.match(line)):
        return False
    if line.startswith("<http"):  # The target of the link that ends the line before.
        return True
    if previous[-1].isdigit() and line[0].isalnum() and not line[0].islower():  # The next row of a table.
        return False
    if previous[-1] in ".:;" and _CLAUSE.match(line):
        return False
    room_for_next_word = len(previous) + len(line.partition(" ")[0]) < _WRAPPED + 10
    return not room_for_next_word or (line[0].islower() and len(previous) >= _WRAPPED // 2)
