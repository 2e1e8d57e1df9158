"""What the copies of one message have in common, whichever way they come.

A fingerprint is "text:how:sender". One way knows a sender's number and another only the name, so the
ledger compares senders only if they are known in the same way.
"""

import re

from crainic._core.folding import search_form
from crainicd._messages.sources.source import digest

_NUMBER = re.compile(r"\+?\(?\d[\d ()./\-\u2010-\u2015]{2,30}")
# Android puts direction marks around numbers.
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2066-\u2069]")
# A number has the same last digits with and without its country's prefix.
_TAIL = 8
# Two people may well write the same few words, one by SMS and one in a chat.
_DISTINCTIVE_LENGTH = 25


def is_number(sender: str) -> bool:
    return bool(_NUMBER.fullmatch(_INVISIBLE.sub("", sender)))


def fingerprint(text: str, sender: str, *, sms: bool) -> str | None:
    if not (words := search_form(_INVISIBLE.sub("", text))):
        return None
    is_short_sms = (sms or is_number(sender)) and len(words) < _DISTINCTIVE_LENGTH
    return _joined(digest("sms" if is_short_sms else "text", words), sender)


def mail_fingerprint(subject: str) -> str | None:
    return digest("mail", words) if (words := search_form(subject)) else None


def call_fingerprint(kind: str, caller: str) -> str:
    """An unknown caller may be anyone."""
    return _joined(digest(kind), caller) if caller else f"{digest(kind)}:unknown:"


def _joined(what: str, sender: str) -> str:
    if is_number(sender):
        digits = "".join(filter(str.isdigit, sender))
        return f"{what}:number:{digest(digits[-_TAIL:])}"
    return f"{what}:name:{digest(search_form(_INVISIBLE.sub('', sender)))}"
