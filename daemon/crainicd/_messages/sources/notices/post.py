"""A notice on its way to the ledger."""

import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

from crainic._core.folding import search_form
from crainic._core.translation import tr
from crainicd._bus.notifications import MAX_CHARACTERS
from crainicd._common.wording import say
from crainicd._config import Disclosure, PhoneConfig
from crainicd._messages.formats.notice import Notice
from crainicd._messages.formats.visible_text import one_line
from crainicd._messages.message import NoticeKind
from crainicd._messages.sources.fingerprints import is_number
from crainicd._messages.sources.notices.applications import any_matches, known_program

PHONE = "phone"
"""The way of a phone's notifications."""
CALLS = ("call", "missed_call")
MAIL_WAIT_SECONDS = 3.0
_SUBJECT = re.compile(r"^(?:Subject|Subiect): (.*)", re.MULTILINE)
# Thunderbird writes the sender after the subject.
_FROM = re.compile(r" (?:from|de la) (?!.* (?:from|de la) ).*")
# Android names a notification "user|package|number|tag|uid".
_PACKAGE = re.compile(r"(?<![\w.])[A-Za-z]\w*(?:\.\w+)+")
_MISSED_CALL = re.compile("missed_?call", re.IGNORECASE)
_ONE_MISSED_CALL = re.compile(r"missed call|apel (?:pierdut|nepreluat|ratat)")


class Post(NamedTuple):
    notice: Notice
    names: tuple[str, ...] = ()
    """By which the user's rules may know its application."""
    way: str = ""
    """Copies of a message that come by different ways are said once."""
    slot: str = ""
    """The same for a notification and its updates."""
    replaces: bool = False
    shows_progress: bool = False
    read: Disclosure | None = None
    """None is the source's own level."""
    wait: float = 0.0
    """Seconds in which a better copy of it may come by another way."""
    subject: str = ""
    """Of the mail that it tells of."""
    ticks: bool = False
    """Only its numbers have changed, and the next update within its wait takes its place."""


def notice_of(kind: NoticeKind, application: str, title: str, text: str) -> Notice:
    """Of a notification, whose title is the sender if it tells of a message or a call."""
    title, is_cut = title[:MAX_CHARACTERS].strip(), len(text) > MAX_CHARACTERS
    if kind in CALLS:
        text = ""
    elif kind != "notification" and (not title or not text.strip() or title == application):
        kind = "notification"  # Such as "WhatsApp: 3 new messages".
    title = "" if title == application else title
    name, number = ("", title) if kind != "notification" and is_number(title) else (title, "")
    return Notice(kind, application, name, number, text[:MAX_CHARACTERS].strip(), incomplete=is_cut)


def phone_post(id_: str, application: str, title: str, text: str, kind: NoticeKind = "notification") -> Post:
    """Of a phone's notification. `kind` is what the way that it came by makes of it."""
    package = found[0] if (found := _PACKAGE.search(id_[:200])) else ""
    if is_missed_call_id(id_):
        return Post(_missed_call(title, text), (application, package), PHONE, id_, replaces=True)
    if program := known_program((package, application)):
        application = application or program.name
    post = program_post(program.kind if program else kind, application, title, text)
    return post._replace(names=(application, package), way=PHONE, slot=id_, replaces=True)


def program_post(kind: NoticeKind | Literal["mail"], application: str, title: str, text: str) -> Post:
    """The notification of a mail waits for the mail itself, which another source may bring."""
    if kind != "mail":
        return Post(notice_of(kind, application, title, text))
    labelled = _SUBJECT.search(text)
    subject = labelled[1] if labelled else text.strip().partition("\n")[0]
    if "bird" in application.lower():
        subject = _FROM.sub("", subject[:1000])
    return Post(notice_of("notification", application, title, text), wait=MAIL_WAIT_SECONDS, subject=subject)


def _missed_call(title: str, text: str) -> Notice:
    """Dialers differ in which line has the caller. Where that is not plain, both are read."""
    for caller, words in ((text, title), (title, text)):
        if _ONE_MISSED_CALL.fullmatch(search_form(words)) and caller.strip():
            return notice_of("missed_call", "", caller, "")
    return notice_of("notification", say("phone"), title, text)


def is_missed_call_id(id_: str) -> bool:
    return bool(_MISSED_CALL.search(id_))


def tells_of_missed_call(post: Post) -> bool:
    return post.notice.kind == "missed_call" or (post.way == PHONE and is_missed_call_id(post.slot))


def phone_wants(config: PhoneConfig, post: Post) -> bool:
    if any_matches(config.skip, post.names):
        return False
    if post.notice.kind in CALLS or tells_of_missed_call(post):
        return config.calls
    return config.sms if post.notice.kind == "sms" else config.chats


def pairing_problem(config: PhoneConfig, paired: Mapping[str, str]) -> str | None:
    """`paired` has the phones' names by their ids. One that is merely away is no fault."""
    if not paired:
        return tr(
            "no phone is paired; install KDE Connect on the phone, and pair it in {program}", program=config
        )
    if config.devices and not any(any_matches(config.devices, each) for each in paired.items()):
        names = ", ".join(one_line(name, 100) for name in paired.values())
        return tr("no paired phone is among `devices`; correct that key (paired: {names})", names=names)
    return None
