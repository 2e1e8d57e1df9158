"""What a mail server reports of a mail that it could not deliver."""

import re
from functools import cache
from typing import Literal

from crainic._core.tables import table_beside
from crainicd._messages.formats.headers import split_headers
from crainicd._messages.formats.visible_text import one_line
from crainicd._messages.message import Delivery
from crainicd._messages.parsing.fields import field_text

_LONGEST_REPORT = 100_000
_LONGEST_DIAGNOSIS = 300
_OUTCOMES: dict[str, Literal["failed", "delayed", "delivered"]] = {
    "failed": "failed",
    "delayed": "delayed",
    "delivered": "delivered",
    "relayed": "delivered",
    "expanded": "delivered",
}
_SERVER = re.compile(r"(?:mailer-daemon|postmaster)(?:@|$)", re.IGNORECASE)
# Exim, qmail and Yahoo name each recipient on a line, with the reason after it.
_NAMED = re.compile(
    r"^ {0,4}<?([^\s<>@:]{1,64}@[^\s<>:]{1,200})(?:>:|>?$)(.*(?:\n(?! {0,2}<?\S+@).+){0,8})", re.M
)
_FAILURE = re.compile(
    r"(?:not be|n't be|unable to|n't able to) deliver|permanent error|failed permanently", re.I
)
_DELAY = re.compile(r"not yet been delivered|will (?:continue|retry|keep)|delayed", re.IGNORECASE)
_RETURNED = re.compile(r"^-{3,}.{0,80}(?:copy of|original message)", re.IGNORECASE | re.MULTILINE)


def reported(status: bytes) -> list[Delivery]:
    """From the `message/delivery-status` part of RFC 3464."""
    deliveries = []
    for group in re.split(rb"\n\r?\n", status[:_LONGEST_REPORT]):
        fields = {name: field_text(value, limit=1000) for name, value in split_headers(group)[0].items()}
        recipient = _untyped(fields.get("original-recipient") or fields.get("final-recipient", ""))
        if recipient and (outcome := _OUTCOMES.get(fields.get("action", "").lower().partition(" ")[0])):
            diagnosis = _untyped(fields.get("diagnostic-code", ""))
            cause = _cause(f"{fields.get('status', '')} {diagnosis}")
            deliveries.append(
                Delivery(recipient.strip("<>")[:200], outcome, cause, diagnosis[:_LONGEST_DIAGNOSIS])
            )
    return deliveries


def is_server(sender: str) -> bool:
    return bool(_SERVER.match(sender))


def written(failed_recipients: str, text: str) -> list[Delivery]:
    """From the text of a server that writes no such part."""
    text = _RETURNED.split(text[:_LONGEST_REPORT], maxsplit=1)[0]
    if not (failed_recipients or _FAILURE.search(text)) or _DELAY.search(text):
        return []
    named = {address: one_line(words, _LONGEST_DIAGNOSIS) for address, words in _NAMED.findall(text)}
    recipients = re.findall(r"[^\s,<>]+", failed_recipients) or named
    return [
        Delivery(each, "failed", _cause(named.get(each) or text[:2000]), named.get(each, ""))
        for each in recipients
    ]


def returned_subject(text: str) -> str:
    """That of the copy at the end of a server's text."""
    found = re.search(r"^Subject:(.*(?:\n[ \t].*)*)", text[:_LONGEST_REPORT], re.MULTILINE)
    return field_text(found[1].encode(errors="replace")) if found else ""


def _untyped(value: str) -> str:
    return re.sub(r"^[\w-]{1,30} ?; ?", "", value)


@cache
def _causes() -> list[tuple[str, re.Pattern[str]]]:
    return [(cause, re.compile(pattern)) for cause, pattern in table_beside(__file__, "bounces")]


def _cause(words: str) -> str:
    words = " ".join(words.lower().split())
    return next((cause for cause, pattern in _causes() if pattern.search(words)), "")
