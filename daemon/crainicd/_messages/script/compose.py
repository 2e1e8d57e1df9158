"""What is said of a message."""

import re
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from itertools import chain, islice

from crainic import find_one_time_code
from crainic._core.folding import search_form
from crainicd._config import MessagesConfig
from crainicd._messages.links import host_of, written_links
from crainicd._messages.message import (
    MAX_LINKS,
    Block,
    Delivery,
    Facts,
    Link,
    Message,
    Page,
    Role,
    Script,
    text_of,
)
from crainicd._messages.script.attachments import attachment_names
from crainicd._messages.script.contacts import Contacts, canonical, is_number, spoken_number
from crainicd._messages.script.events import event_lines
from crainicd._messages.script.pages import paginate
from crainicd._messages.script.parts import as_lines, as_sentence, counted, listed, theirs, worded

_NAMED_ATTACHMENTS = 5
_NAMED_DELIVERIES = 10
_CODE_WITHIN = 5000
_ROBOT = re.compile(r"no.?reply|do.?not.?reply|nu.?raspunde|notifi|security|verif", re.IGNORECASE)
_LONGEST_SHORT_NUMBER = 6
_WRITTEN = ("sms", "text", "chat")


def compose(message: Message, settings: MessagesConfig, contacts: Contacts, length: int) -> Script:
    """`length` is that of a page's text."""
    known = message.address and contacts.name_of(message.address, settings.contacts, settings.country)
    kind = f"mail_{message.relation}" if message.relation else message.kind
    sender = _sender(known or message.name or message.address, settings.country)
    announcement = counted(
        kind, message.count, sender=sender, application=theirs("sender", message.application)
    )
    code, blocks = _code(message), message.blocks
    if not (code or known) and _is_automated(message) and (code := _code(message, automated=True)):
        # No word tells the engine that it is a code.
        alone = re.compile(rf"\b{re.escape(code)}\b")
        blocks = [block._replace(text=alone.sub(" ".join(code), block.text)) for block in blocks]

    opening = [announcement]
    if message.subject:
        opening.append(worded("subject", subject=as_sentence(theirs("subject", message.subject))))
    opening += [line for event in message.events for line in event_lines(event)]
    opening += map(_delivery, message.deliveries[:_NAMED_DELIVERIES])
    if (more := len(message.deliveries) - _NAMED_DELIVERIES) > 0:
        opening.append(counted("more_deliveries", more))
    if message.deliveries and message.returned_subject:
        opening.append(worded("returned", subject=as_sentence(theirs("subject", message.returned_subject))))
    if message.pictures:
        opening.append(counted("only_pictures", message.pictures))
    files = attachment_names(message)
    pages = paginate(spoken_blocks(blocks), length, list(_closing(message, code, files)))
    pages[0] = as_lines([*opening, pages[0]])
    omitted = (
        each for role, own in message.omitted.items() for each in (worded(role), spoken_blocks(own, role))
    )
    if on_request := as_lines(omitted):
        pages += paginate(on_request, length, [])
    recipients, copies = (
        [contacts.as_last_read(address, settings.country) or name or address for name, address in own]
        for own in (message.recipients, message.copies)
    )
    address = canonical(message.address, settings.country)
    facts = Facts(text_of(sender), address, message.subject, code, recipients, copies, _links(message))
    facts = facts._replace(attachments=list(map(text_of, files)))
    return Script(announcement, pages, _is_muted(message, known, settings), facts)


def text_pages(message: Message, length: int) -> list[Page]:
    """A document's, with no sender before them."""
    closing = [worded("document_incomplete")] if message.incomplete else []
    return paginate(spoken_blocks(message.blocks), length, closing)


def spoken_blocks(blocks: Iterable[Block], role: Role = "paragraph") -> Page:
    """A line for each, which ends as a sentence does."""
    lines = []
    for block in blocks:
        lines.append(as_sentence(_spoken_block(block, role)))
        role = "quote" if block.kind == "quote_start" else role
    return as_lines(lines)


def _spoken_block(block: Block, role: Role) -> Page:
    match block.kind:
        case "forwarded_from":
            return (
                worded(block.kind, sender=theirs("sender", block.text)) if block.text else worded("forwarded")
            )
        case "subject":
            return worded(block.kind, subject=theirs("subject", block.text))
        case "quote_start":
            return worded("quote")
        case "picture_page" | "picture_rest":
            return worded(block.kind, number=block.text)
        case "sign":
            return worded(f"sign {block.text}")
    return theirs(role, block.text)


def _sender(name: str, country: str) -> Page:
    if is_number(name):
        return worded("number", number=theirs("sender", spoken_number(name, country).rstrip(".")))
    return theirs("sender", name.rstrip(".")) if name else worded("unknown_sender")


def _is_automated(message: Message) -> bool:
    """An SMS under a firm's name or from a short number, or mail from an address that takes no replies."""
    if message.kind == "sms" and (address := message.address):
        return not is_number(address) or len(address) <= _LONGEST_SHORT_NUMBER
    return message.kind == "mail" and bool(_ROBOT.search(message.address.partition("@")[0]))


def _code(message: Message, *, automated: bool = False) -> str:
    lines = (text_of(_spoken_block(block, "paragraph")) for block in message.blocks[:_CODE_WITHIN])
    searched = "\n".join([message.subject, *lines])[:_CODE_WITHIN]
    span = find_one_time_code(searched, automated=automated)
    return searched[span[0] : span[1]] if span else ""


def _links(message: Message) -> list[Link]:
    """Each once. A link's text is no link of its own."""
    blocks = chain(message.blocks, *message.omitted.values())
    texts = [message.subject, *(block.text for block in blocks), *(event.place for event in message.events)]
    labels = {address for link in message.links for address in written_links(link.text)}
    # The parser writes the bare host of a link whose text names another.
    labels |= {f"https://{host_of(link.address)}" for link in message.links}
    written = (Link(address) for text in texts for address in written_links(text) if address not in labels)
    links: dict[str, Link] = {}
    for link in islice(chain(message.links, written), 4 * MAX_LINKS):
        links.setdefault(link.address, link)
    return list(links.values())[:MAX_LINKS]


def _delivery(delivery: Delivery) -> Page:
    line = worded(f"delivery {delivery.outcome}", recipient=theirs("paragraph", delivery.recipient))
    if delivery.outcome == "delivered" or not (delivery.cause or delivery.diagnosis):
        return line
    diagnosis = as_sentence(theirs("paragraph", delivery.diagnosis))
    return listed(" ", [line, worded(f"bounce {delivery.cause or 'other'}", diagnosis=diagnosis)])


def _closing(message: Message, code: str, files: list[Page]) -> Iterator[Page]:
    if message.fault:
        yield worded(message.fault)
    elif _is_empty(message):
        yield worded("empty")
    if message.incomplete:
        yield worded("incomplete")
    if code:
        yield worded("code", code=theirs("code", code))
    yield from (worded(f"{role}_omitted") for role in message.omitted)
    if count := len(files):
        names = listed("; ", files[:_NAMED_ATTACHMENTS])
        if count > _NAMED_ATTACHMENTS:
            names = listed(" ", [names, counted("more_attachments", count - _NAMED_ATTACHMENTS)])
        yield counted("attachments", count, names=names)


def _is_empty(message: Message) -> bool:
    if message.blocks or message.events or message.deliveries or message.pictures or message.incomplete:
        return False
    return message.kind == "mail" or (
        message.kind in _WRITTEN and not (message.attachments or message.subject)
    )


def _is_muted(message: Message, known_name: str, settings: MessagesConfig) -> bool:
    address = canonical(message.address, settings.country)
    written = (address, message.address, message.name, known_name, message.application, message.title)
    names = [search_form(name) for name in written if name]
    for rule in settings.mute:
        pattern = search_form("*" + rule if rule.startswith("@") else rule).replace("[", "[[]")
        if canonical(rule, settings.country) == address or any(fnmatchcase(name, pattern) for name in names):
            return True
    return False
