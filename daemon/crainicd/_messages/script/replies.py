"""What is said when the user asks about a message."""

from collections.abc import Sequence
from datetime import datetime

from crainicd._common.wording import say, say_count
from crainicd._messages.links import false_host, host_of, written_links
from crainicd._messages.message import Link, Script, text_of
from crainicd._messages.script.events import spoken_moment

_NAMED_PEOPLE = 10


def heading(script: Script) -> str:
    subject = script.facts.subject and say("subject", subject=_ended(script.facts.subject))
    return f"{text_of(script.announcement)} {subject}".strip()


def details(script: Script, sent: float | None, now: datetime) -> str:
    facts = script.facts
    lines = [text_of(script.announcement)]
    if "@" in facts.address and facts.address != facts.sender.casefold():
        lines.append(say("address", address=facts.address))
    lines.append(_when(sent, now))
    for key, people in (("recipients", facts.recipients), ("copies", facts.copies)):
        if people:
            more = len(people) - _NAMED_PEOPLE
            names = "; ".join(people[:_NAMED_PEOPLE])
            lines.append(
                say(key, names=f"{names} {say_count('more_attachments', more)}" if more > 0 else names)
            )
    return "\n".join(lines)


def link_line(number: int, link: Link) -> str:
    """The real host comes before the link's text, which the sender chose."""
    line = say("link", number=number, host=spoken_host(link.address))
    if named := false_host(link.address, link.text):
        return f"{line} {say('disguise', text=named)}."
    is_address = any(written_links(link.text)) or link.text.lower() == host_of(link.address)
    return f"{line}: {_ended(link.text)}" if link.text and not is_address else f"{line}."


def link_lines(links: Sequence[Link]) -> str:
    lines = (link_line(number, link) for number, link in enumerate(links, 1))
    return "\n".join([say_count("links", len(links)), *lines])


def spoken_host(address: str) -> str:
    """In the form that is read as a link, whatever its domain."""
    host = host_of(address)
    return host if address.lower().startswith("mailto:") else f"https://{host}"


def _when(sent: float | None, now: datetime) -> str:
    try:
        moment = datetime.fromtimestamp(sent) if sent is not None else None
    except (ValueError, OverflowError, OSError):
        moment = None
    if moment is None:
        return say("sent_unknown")
    if (days := (now.date() - moment.date()).days) in (0, 1):
        day = say("yesterday" if days else "today")
        return say("sent", moment=say("moment", day=day, time=f"{moment:%-H:%M}"))
    return say("sent", moment=spoken_moment(moment))


def _ended(text: str) -> str:
    return text if text.endswith((".", "!", "?", "…")) else f"{text}."
