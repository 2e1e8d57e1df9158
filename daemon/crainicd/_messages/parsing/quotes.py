"""Tell the sender's new text from quoted history, signatures and footers."""

import re
from dataclasses import dataclass
from itertools import groupby

from crainic import find_one_time_code
from crainicd._messages.message import QUOTE_MARK, Block, Omission
from crainicd._messages.parsing import cues
from crainicd._messages.parsing.fields import split_subject
from crainicd._messages.parsing.lines import COMPARISON, paragraphs
from crainicd._messages.parsing.markers import is_word_of, starts_as

SIGNATURE_START = "-- "
SIGNATURE_END = "-- --"
"""Only HTML tells where a signature ends."""

_QUOTE_MARKS = re.compile(r" {0,3}((?:> ?)+)")
_NO_QUOTE = re.compile(r">From |> ?>|>[:_.][(<)]|>.*<[\s!.]*$")
_BANNER = re.compile(r"[-_]{2,} ?[^\W\d][\w' ]{3,40}[-_]{2,}")
_FIELD = re.compile(r"\*?([^\W\d][\w -]{0,20}?) ?:\*? ?(.*)")
_RUN_TOGETHER = re.compile(r"(?<=\S) ?(?=(?:De la|Către|Trimis|Subiect|From|To|Sent|Subject): )")
_ADDRESS = re.compile(r" ?[<\[(](?:mailto:)?[^\s<>]{1,100}@.*")
_LONGEST_LOOSE_SIGNATURE = 8
_FOOTER_PARAGRAPHS = 12
_LONGEST_FOOTER = 2500
_LONGEST_GREETING = 50
_FULL_LINE = 50


@dataclass(slots=True)
class _Line:
    depth: int
    text: str
    is_sure: bool = False
    """HTML marks it as a quote."""
    role: Omission | None = None
    heading: Block | None = None
    """The sender or the subject of a forwarded mail, on a line that has no text."""

    @property
    def is_blank(self) -> bool:
        return not (self.text or self.heading)


def separate(
    text: str, *, wrapped: bool, forwarded: bool, replied: bool, from_list: bool
) -> tuple[list[Block], dict[Omission, list[Block]]]:
    """The blocks to read, and those left out. Quotes are read when there is nothing else."""
    replied = replied or starts_as("answer", text[:200].lstrip().partition("\n")[0])
    lines = _split(text, replied or forwarded)
    _mark_history(lines, forwarded, replied)
    _mark_footer(lines, from_list)
    _mark_signatures(lines)
    kept: list[Block] = []
    omitted: dict[Omission, list[Block]] = {}
    for (role, heading), run in groupby(lines, lambda line: (line.role, line.heading)):
        if found := [heading] if heading else paragraphs((line.text for line in run), wrapped=wrapped):
            (omitted.setdefault(role, []) if role else kept).extend(found)
    if "quote" in omitted and len(kept) < 2 and all(_only_greets(block.text) for block in kept):
        kept += Block("", "quote_start"), *omitted.pop("quote")
    return kept, omitted


def _split(text: str, expects_quotes: bool) -> list[_Line]:
    runs = [(marked, list(run)) for marked, run in groupby(text.split("\n"), _is_marked)]
    has_own_text = any(line.strip() for marked, run in runs if not marked for line in run)
    lines: list[_Line] = []
    for marked, run in runs:
        if not marked:
            lines += map(_line, run)
            continue
        is_introduced = _is_introduced(lines, run, expects_quotes)
        expects_quotes = expects_quotes or is_introduced
        if is_introduced or ((expects_quotes or not has_own_text) and not all(map(_is_own, run))):
            lines += map(_quoted_line, run)
        else:
            lines += (line for each in run for line in _own_lines(each.strip()))
    return lines


def _is_marked(raw: str) -> bool:
    return bool(_QUOTE_MARKS.match(raw))


def _line(raw: str) -> _Line:
    text = raw.lstrip(QUOTE_MARK)
    depth = len(raw) - len(text)
    return _Line(depth, text if raw == SIGNATURE_START else text.strip(), is_sure=bool(depth))


def _quoted_line(raw: str) -> _Line:
    marks = _QUOTE_MARKS.match(raw)
    assert marks
    return _Line(marks[1].count(">"), raw[marks.end() :].strip())


def _is_own(raw: str) -> bool:
    """The ">" compares, decorates, smiles, or guards "From" in an mbox."""
    return bool(COMPARISON.match(text := raw.strip()) or _NO_QUOTE.match(text))


def _own_lines(text: str) -> list[_Line]:
    if COMPARISON.match(text) or re.match(r">[:_.][(<)]", text):
        return [_Line(0, text)]
    if text.startswith(">From "):
        return [_Line(0, text[1:])]
    # A short one is an item of a list, which must not run on into the next.
    return [_Line(0, text.lstrip("> ").rstrip("< ")), *[_Line(0, "")] * (len(text) < _FULL_LINE)]


def _is_introduced(before: list[_Line], run: list[str], replied: bool) -> bool:
    """Whether an attribution or a forward's marker stands before the run, or at its top."""
    above = before[-6:]
    while above and not above[-1].text:
        above.pop()
    top = [_quoted_line(raw) for raw in run[:3]]
    return (
        any(starts_as(kind, line.text) for line in (*above[-1:], top[0]) for kind in ("forward", "original"))
        or (bool(above) and _attribution_start(above, len(above) - 1, replied) is not None)
        or any(_attribution_start(top, last, replied) == 0 for last in range(len(top)))
    )


def _mark_history(lines: list[_Line], forwarded: bool, replied: bool) -> None:
    own_depth = index = 0  # Some programs indent a forwarded mail as they do a quote.
    history_from = None
    while index < len(lines) and history_from is None:
        line = lines[index]
        next_text = _next_text(lines, index) if line.text else None
        quote_follows = next_text is not None and next_text.depth > line.depth
        is_sure = next_text is not None and next_text.is_sure
        is_forward = bool(line.text) and starts_as("forward", line.text)
        if line.depth > own_depth and not (line.depth == 1 and is_forward and not _answers(lines, index)):
            line.role = "quote"
        elif not line.text:
            pass
        elif (
            is_forward or starts_as("original", line.text) or _heads_mail(lines, index, forwarded or replied)
        ):
            if not (is_forward or forwarded):
                above = next((at for at in range(index - 1, max(index - 3, -1), -1) if lines[at].text), index)
                history_from = above if _BANNER.fullmatch(lines[above].text) else index
                break
            own_depth = max(line.depth, next_text.depth if next_text else 0)
            index = _introduce_forward(lines, index)
            continue
        elif (start := _attribution_start(lines, index, replied or is_sure)) is not None:
            whole = " ".join(each.text for each in lines[start : index + 1])
            if forwarded and quote_follows:
                own_depth += 1
            elif quote_follows:
                for each in lines[start : index + 1]:
                    each.role = "quote"
            elif not forwarded and _heads_unmarked_quote(whole, replied):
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


def _attribution_start(lines: list[_Line], last: int, replied: bool) -> int | None:
    """Where a line such as "On Monday, Ana wrote:" begins, if one ends here."""
    if not lines[last].text.endswith((":", "：")):
        return None
    is_wrapped = True
    for first in range(last, max(last - 3, -1), -1):
        if not (text := lines[first].text) or lines[first].role:
            break
        whole = " ".join(line.text for line in lines[first : last + 1])
        is_wrapped = is_wrapped and (first == last or (text[-1] not in ".!?" and len(whole) > 70))
        if (starts_as("attribution_start", whole) and starts_as("attribution", whole)) or (
            is_wrapped and cues.is_dated_attribution(whole, replied=replied)
        ):
            return first
    return last if cues.is_attribution(lines[last].text, replied=replied) else None


def _heads_unmarked_quote(attribution: str, replied: bool) -> bool:
    """All that follows would be left out, so it must name the sender's address and a date."""
    if starts_as("attribution", attribution) and starts_as("attribution_start", attribution):
        return "@" in attribution
    return replied and cues.has_address(attribution) and cues.is_dated(attribution)


def _field(text: str) -> tuple[str, str] | None:
    if match := _FIELD.match(text):
        for kind in ("from_field", "subject_field", "sent_field", "other_field"):
            if is_word_of(kind, match[1]):
                return kind, match[2]
    return None


def _heads_mail(lines: list[_Line], start: int, is_expected: bool) -> bool:
    """Such fields also head a ticket, a bank transfer or a contact form, whose text must not be lost."""
    fields, _ = _fields_at(lines, start)
    kinds = {kind for kind, _ in fields}
    if len(fields) < 3 or len(kinds) < 2 or "from_field" not in kinds:
        return is_expected and _heads_foreign_mail(lines[start : start + 4])
    has_subject, has_address = "subject_field" in kinds, any("@" in value for _, value in fields)
    if is_expected or "sent_field" in kinds:
        return has_subject or has_address
    return has_subject and has_address and len(fields) > 3


def _heads_foreign_mail(lines: list[_Line]) -> bool:
    """In any language, Outlook gives the sender with an address, the date, the recipient and the subject."""
    return (
        len(lines) == 4
        and all(_FIELD.match(line.text.replace("：", ":")) for line in lines)
        and cues.has_address(lines[0].text)
        and cues.is_dated(lines[1].text[:100])
    )


def _fields_at(lines: list[_Line], start: int) -> tuple[list[tuple[str, str]], int]:
    """The copied header fields that start here, and their end."""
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
    return fields, end


def _introduce_forward(lines: list[_Line], marker: int) -> int:
    """Put a heading in the place of a forwarded mail's marker and fields. Returns where its text begins."""
    start = marker if _field(lines[marker].text) else marker + 1
    head, *rest = _RUN_TOGETHER.split(lines[marker].text) if start > marker else [""]
    if rest:
        lines[marker].text = head
        lines[start:start] = [_Line(lines[marker].depth, text) for text in rest]
    while start < min(len(lines), marker + 4) and not lines[start].text:
        start += 1
    found, end = _fields_at(lines, start)
    if "from_field" not in (fields := dict(found)):
        fields, end = {}, start
    sender = fields.get("from_field", "")[:200]
    sender = (_ADDRESS.sub("", sender) or sender).strip('"<> ')
    for line in lines[marker:end]:
        line.text = ""
    lines[marker].heading = Block(" ".join(sender.split()), "forwarded_from")
    lines.insert(marker + 1, _Line(0, ""))
    if (subject := split_subject(fields.get("subject_field", "")[:300])[1]) and end - marker > 2:
        lines[marker + 2].heading = Block(" ".join(subject.split()), "subject")
    return end + 1


def _is_greeting(text: str) -> bool:
    """Nothing that follows a mere greeting is left out: it is the message."""
    return len(text) <= _LONGEST_GREETING and (text.endswith(",") or starts_as("greeting", text))


def _only_greets(text: str) -> bool:
    return len(text) <= _LONGEST_GREETING and starts_as("greeting", text.rstrip(","))


def _opens_forward(line: _Line) -> bool:
    return line.heading is not None and line.heading.kind == "forwarded_from"


def _mark_signatures(lines: list[_Line]) -> None:
    own = [line for line in lines if not line.is_blank]
    # Dashes that come more than once divide the text.
    dashes = sum(line.text == "--" and not line.role for line in own)
    has_text, judged = False, 0
    for position, line in enumerate(own):
        if line.role or line.text == SIGNATURE_END:
            has_text = has_text or bool(line.role)
            continue
        is_loose = line.text == "--" and dashes == 1 and not own[position - 1].text.endswith(":")
        if has_text and (is_loose or (line.text == SIGNATURE_START and position >= judged)):
            end = next((at for at in range(position, len(own)) if _ends_signature(own[at])), len(own))
            if _is_signature([each.text for each in own[position:end] if each.text.strip("- ")], is_loose):
                for each in own[position:end]:
                    each.role = "signature"
            judged = position if is_loose else end
        if starts_as("device", line.text):
            line.role = "signature"
        elif not has_text:
            has_text = bool(line.heading) or (bool(line.text.strip("- ")) and not _is_greeting(line.text))


def _ends_signature(line: _Line) -> bool:
    is_postscript = bool(re.match(r"P\.? ?S\b", line.text))
    return bool(line.role) or line.text == SIGNATURE_END or _opens_forward(line) or is_postscript


def _is_signature(texts: list[str], is_loose: bool) -> bool:
    """People also write below their dashes, and inside the box of their signature."""
    if not (texts and cues.opens_signature(texts[0])) or (is_loose and len(texts) > _LONGEST_LOOSE_SIGNATURE):
        return False
    return not (any(map(cues.is_message, texts)) or _holds_code("\n".join(texts), before=""))


def _mark_footer(lines: list[_Line], from_list: bool) -> None:
    runs = groupby(
        lines, lambda line: bool(line.heading or line.text.strip("-_=* ")) and line.role != "quote"
    )
    groups = [list(run) for is_text, run in runs if is_text]
    texts = [" ".join(line.text for line in paragraph) for paragraph in groups]
    first = 2 if texts and _is_greeting(texts[0]) else 1
    whole, tail, start = sum(map(len, texts)), 0, len(texts)
    for index in reversed(range(max(first, len(texts) - _FOOTER_PARAGRAPHS), len(texts))):
        text, after = texts[index], texts[index + 1 :]
        if tail > _LONGEST_FOOTER or _holds_code(text, before=texts[index - 1]) or starts_as("amount", text):
            break
        # Links to unsubscribe also stand at the top of a newsletter.
        is_near_end = len(after) < 2 or tail < whole / 4
        if starts_as("footer", text) or (from_list and is_near_end and starts_as("list_footer", text)):
            start = index
        tail += len(text)
    for paragraph in groups[start:]:
        for line in paragraph:
            line.role = "footer"


def _holds_code(text: str, before: str) -> bool:
    """The words that name a code may be in the paragraph before it."""
    before = before[-200:]
    span = find_one_time_code(f"{before}\n{text[:1000]}")
    return span is not None and span[0] > len(before)
