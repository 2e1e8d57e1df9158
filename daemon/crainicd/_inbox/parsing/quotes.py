"""Tell the sender's new text from quoted history, signatures and footers."""

import re
from dataclasses import dataclass
from itertools import groupby

from crainicd._inbox.message import Omission
from crainicd._inbox.parsing.lines import blocks
from crainicd._inbox.parsing.markers import is_word_of, starts_as
from crainicd._inbox.wording import say

_QUOTE_MARKS = re.compile(r" {0,3}((?:> ?)+)")
_COMPARISON = re.compile(r" {0,3}>(?:=| ?\d|[:_.][(<)])")
_FIELD = re.compile(r"\*?([^\W\d][\w -]{0,20}?) ?:\*? ?(.*)")
_RUN_TOGETHER = re.compile(r"(?<=\S) ?(?=(?:De la|Către|Trimis|Subiect|From|To|Sent|Subject): )")
_ADDRESS = re.compile(r" ?[<\[(](?:mailto:)?[^\s<>]{1,100}@.*")
_LONGEST_LOOSE_SIGNATURE = 8
_FOOTER_PARAGRAPHS = 5


@dataclass(slots=True)
class _Line:
    depth: int
    text: str
    role: Omission | None = None


def separate(
    text: str, *, wrapped: bool, forwarded: bool, from_list: bool
) -> tuple[list[str], dict[Omission, list[str]]]:
    """The blocks to read, and those left out. Quotes are read when there is nothing else."""
    lines = _split(text)
    _mark_history(lines, forwarded)
    _mark_signatures(lines)
    _mark_footer(lines, from_list)
    kept: list[str] = []
    omitted: dict[Omission, list[str]] = {}
    for role, run in groupby(lines, lambda line: line.role):
        if found := blocks((line.text for line in run), wrapped=wrapped):
            (omitted.setdefault(role, []) if role else kept).extend(found)
    if not kept and "quote" in omitted:
        kept = [say("quote"), *omitted.pop("quote")]
    return kept, omitted


def _split(text: str) -> list[_Line]:
    raw = text.split("\n")
    lines = []
    for index, line in enumerate(raw):
        marks = _QUOTE_MARKS.match(line)
        if marks and line.startswith(">From ") and not _beside_quote(raw, index):
            lines.append(_Line(0, line[1:]))
        elif marks and (not _COMPARISON.match(line) or _beside_quote(raw, index)):
            lines.append(_Line(marks[1].count(">"), line[marks.end() :].strip()))
        else:
            lines.append(_Line(0, line if line == "-- " else line.strip()))
    return lines


def _beside_quote(raw: list[str], index: int) -> bool:
    before, after = raw[index - 1] if index else "", "".join(raw[index + 1 : index + 2])
    return before.startswith(">") or after.startswith(">") or starts_as("attribution", before)


def _mark_history(lines: list[_Line], forwarded: bool) -> None:
    own_depth = index = 0  # Some programs indent a forwarded mail as they do a quote.
    history_from = None
    while index < len(lines) and history_from is None:
        line = lines[index]
        next_text = _next_text(lines, index) if line.text else None
        quote_follows = next_text is not None and next_text.depth > line.depth
        is_forward = bool(line.text) and starts_as("forward", line.text)
        if line.depth > own_depth and not (line.depth == 1 and is_forward and not _answers(lines, index)):
            line.role = "quote"
        elif not line.text:
            pass
        elif is_forward or starts_as("original", line.text) or _fields_end(lines, index, least=3) > index:
            if not (is_forward or forwarded):
                history_from = index
                break
            own_depth = max(line.depth, next_text.depth if next_text else 0)
            index = _introduce_forward(lines, index)
            continue
        elif line.text.endswith(":") and (start := _attribution_start(lines, index)) is not None:
            whole = " ".join(each.text for each in lines[start : index + 1])
            if forwarded and quote_follows:
                own_depth += 1
            elif quote_follows:
                for each in lines[start : index + 1]:
                    each.role = "quote"
            elif not forwarded and "@" in whole and starts_as("attribution_start", whole):
                history_from = start
        index += 1
    if history_from is not None:
        for line in lines[history_from:]:
            line.role = "quote"


def _next_text(lines: list[_Line], index: int) -> _Line | None:
    return next((line for line in lines[index + 1 : index + 6] if line.text), None)


def _answers(lines: list[_Line], index: int) -> bool:
    """Whether the line is inside a quote that began earlier."""
    return any(line.role == "quote" and line.text for line in lines[max(index - 5, 0) : index])


def _attribution_start(lines: list[_Line], last: int) -> int | None:
    """Where a line such as "On Monday, Ana wrote:" begins, if one ends here."""
    for first in range(last, max(last - 3, -1), -1):
        if not lines[first].text or lines[first].role:
            break
        whole = " ".join(line.text for line in lines[first : last + 1])
        if starts_as("attribution_start", whole) and starts_as("attribution", whole):
            return first
    return last if starts_as("attribution", lines[last].text) else None


def _field(text: str) -> tuple[str, str] | None:
    if match := _FIELD.match(text):
        for kind in ("from_field", "subject_field", "other_field"):
            if is_word_of(kind, match[1]):
                return kind, match[2]
    return None


def _fields_end(lines: list[_Line], start: int, least: int) -> int:
    """The end of the copied header fields that start here, or `start` if there are none."""
    fields: list[tuple[str, str]] = []
    end = start
    for index, line in enumerate(lines[start : start + 16], start):
        if field := _field(line.text):
            fields.append(field)
            end = index + 1
        elif not fields or (line.text and (index > end or "@" not in line.text)):
            break
        elif line.text:
            end = index + 1  # A long list of recipients.
    kinds = {kind for kind, _ in fields}
    # "De la", "Către" and "Data" also head a ticket or a bank transfer, but these have no subject.
    is_mail = least == 1 or "subject_field" in kinds or any("@" in value for _, value in fields)
    return end if len(fields) >= least and "from_field" in kinds and is_mail else start


def _introduce_forward(lines: list[_Line], marker: int) -> int:
    """Put a sentence in the place of a forwarded mail's marker and fields. Returns where its text begins."""
    start = marker if _field(lines[marker].text) else marker + 1
    head, *rest = _RUN_TOGETHER.split(lines[marker].text) if start > marker else [""]
    if rest:
        lines[marker].text = head
        lines[start:start] = [_Line(lines[marker].depth, text) for text in rest]
    while start < min(len(lines), marker + 4) and not lines[start].text:
        start += 1
    end = _fields_end(lines, start, least=1)
    fields = dict(filter(None, (_field(line.text) for line in lines[start:end])))
    sender = fields.get("from_field", "")[:200]
    sender = (_ADDRESS.sub("", sender) or sender).strip('"<> ')
    for line in lines[marker:end]:
        line.text = ""
    lines[marker].text = say("forwarded_from", sender=sender) if sender else say("forwarded")
    lines.insert(marker + 1, _Line(0, ""))
    if (subject := fields.get("subject_field")) and end - marker > 2:
        lines[marker + 2].text = say("subject", subject=subject)
    return end + 1


def _mark_signatures(lines: list[_Line]) -> None:
    forward = say("forwarded").rstrip(".")
    own = [line for line in lines if line.text]
    left, lengths = 0, []
    for line in reversed(own):
        lengths.append(left)
        left = 0 if line.role or line.text.startswith(forward) else left + 1
    inside = False
    for position, (line, length) in enumerate(zip(own, reversed(lengths), strict=True)):
        if line.role or line.text.startswith(forward) or re.match(r"P\.? ?S\b", line.text):
            inside = False
            continue
        loose = line.text == "--" and length <= _LONGEST_LOOSE_SIGNATURE
        inside = inside or (position > 0 and (line.text == "-- " or loose))
        if inside or starts_as("device", line.text):
            line.role = "signature"


def _mark_footer(lines: list[_Line], from_list: bool) -> None:
    runs = groupby(lines, lambda line: bool(line.text.strip("-_=* ")) and line.role != "quote")
    paragraphs = [list(run) for is_text, run in runs if is_text]
    inside = False
    for paragraph in paragraphs[1:][-_FOOTER_PARAGRAPHS:]:
        text = " ".join(line.text for line in paragraph[:8])
        loose = from_list and any(paragraph is last for last in paragraphs[-2:])
        inside = inside or starts_as("footer", text) or (loose and starts_as("list_footer", text))
        if inside:
            for line in paragraph:
                line.role = "footer"
