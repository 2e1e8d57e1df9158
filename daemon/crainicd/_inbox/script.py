"""What is said of a message."""

import re
from collections.abc import Iterator
from datetime import date, datetime
from fnmatch import fnmatchcase

from crainic._core.folding import search_form
from crainic._languages.ro.numbers.one_time_codes import find_one_time_code
from crainicd._config import MessagesConfig
from crainicd._inbox.contacts import Contacts, canonical, is_number, spoken_number
from crainicd._inbox.message import Event, Message, Script
from crainicd._inbox.parsing.lines import as_sentence
from crainicd._inbox.wording import say, say_count

_NAMED_ATTACHMENTS = 5
_CODE_WITHIN = 5000
_FILE_NAME = re.compile(r"(.+)\.([A-Za-z][A-Za-z0-9]{1,4})")
# Best first: the end of a line or a sentence, of a clause, of a word.
_BREAKS = (
    re.compile(r"\n|(?<=\w{3}[.!?…]) (?![a-zăâîșț\d])"),
    re.compile(r"(?<=[.!?,;:]) "),
    re.compile(" "),
)


def compose(message: Message, settings: MessagesConfig, contacts: Contacts, length: int) -> Script:
    """`length` is that of a page's text."""
    known = message.address and contacts.name_of(message.address, settings.contacts, settings.country)
    sender = known or message.name or message.address or say("unknown_sender")
    if is_number(sender):
        sender = say("number", number=spoken_number(sender, settings.country))
    kind = f"mail_{message.relation}" if message.relation else message.kind
    announcement = say(kind, sender=sender.rstrip("."))

    opening = [announcement]
    if message.subject:
        opening.append(say("subject", subject=as_sentence(message.subject)))
    opening += [line for event in message.events for line in _event_lines(event)]
    text = "\n".join(map(as_sentence, message.lines))
    pages = _pages(text, length, list(_closing(message)))
    pages[0] = "\n".join(filter(None, [*opening, pages[0]]))
    omitted = (line for role, lines in message.omitted.items() for line in (say(role), *lines))
    if on_request := "\n".join(map(as_sentence, omitted)):
        pages += _pages(on_request, length, [])
    return Script(announcement, pages, _is_muted(message, known, settings))


def _closing(message: Message) -> Iterator[str]:
    if message.fault:
        yield say(message.fault)
    elif not (message.lines or message.events or message.attachments or message.subject):
        yield say("empty")
    if message.incomplete:
        yield say("incomplete")
    searched = "\n".join([message.subject, *message.lines])[:_CODE_WITHIN]
    if span := find_one_time_code(searched):
        yield say("code", code=searched[span[0] : span[1]])
    yield from (say(f"{role}_omitted") for role in message.omitted)
    if count := len(message.attachments):
        names = "; ".join(map(_file_name, message.attachments[:_NAMED_ATTACHMENTS]))
        if count > _NAMED_ATTACHMENTS:
            names += " " + say_count("more_attachments", count - _NAMED_ATTACHMENTS)
        yield say_count("attachments", count, names=names)


def _file_name(name: str) -> str:
    """With the dot left in, "factura.pdf" would sound like a web address."""
    name = " ".join(re.split(r"[/\\]", name)[-1].replace("_", " ").split())[:100]
    match = _FILE_NAME.fullmatch(name)
    return say("file", stem=match[1], kind=match[2].upper()) if match else name or say("unnamed")


def _pages(text: str, length: int, closing: list[str]) -> list[str]:
    """The closing lines end the first page: a code or an attachment must not wait for a request."""
    pieces = list(_cut(text, length)) or [""]
    words_left = len(text.split())
    pages: list[str] = []
    for piece in pieces:
        words_left -= len(piece.split())
        rest = [say_count("rest", max(words_left, 1))] if len(pages) + 1 < len(pieces) else []
        pages.append("\n".join(filter(None, [piece and as_sentence(piece), *closing, *rest])))
        closing = []
    return pages


def _cut(text: str, length: int) -> Iterator[str]:
    start = 0
    # Saying that a few words are left would take as long as saying them.
    while len(text) - start > length * 1.1:
        windows = (pattern.finditer(text, start + length // 2, start + length) for pattern in _BREAKS)
        end = next(
            filter(None, (max((m.end() for m in found), default=0) for found in windows)), start + length
        )
        yield text[start:end].strip()
        start = end
    if text:
        yield text[start:]


def _event_lines(event: Event) -> Iterator[str]:
    yield as_sentence(say(event.method, title=event.title or say("untitled")))
    start, end = event.start, event.end
    if isinstance(start, datetime) and isinstance(end, datetime) and start.date() == end.date():
        yield say("when_hours", day=_moment(start.date()), start=f"{start:%-H:%M}", end=f"{end:%-H:%M}")
    elif start and end:
        yield say("when_between", start=_moment(start), end=_moment(end))
    elif start:
        yield say("when", start=_moment(start))
    if event.recurs:
        yield say("recurs")
    if event.place:
        yield as_sentence(say("where", place=event.place))


def _moment(moment: date) -> str:
    weekday, month = say("weekdays", moment.weekday()), say("months", moment.month - 1)
    day = say("day", weekday=weekday, day=moment.day, month=month, year=moment.year)
    return say("moment", day=day, time=f"{moment:%-H:%M}") if isinstance(moment, datetime) else day


def _is_muted(message: Message, known_name: str, settings: MessagesConfig) -> bool:
    address = canonical(message.address, settings.country)
    names = [search_form(name) for name in (address, message.address, message.name, known_name) if name]
    for rule in settings.mute:
        pattern = search_form("*" + rule if rule.startswith("@") else rule).replace("[", "[[]")
        if canonical(rule, settings.country) == address or any(fnmatchcase(name, pattern) for name in names):
            return True
    return False
