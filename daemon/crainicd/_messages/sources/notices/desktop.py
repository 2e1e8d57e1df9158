"""What a desktop notification tells: a program's own news, or a phone's that is passed on."""

import re
from typing import Literal

from crainicd._bus.notifications import MAX_CHARACTERS, Shown
from crainicd._common.wording import say
from crainicd._messages.message import NoticeKind
from crainicd._messages.sources.notices.applications import known_program, short_name
from crainicd._messages.sources.notices.markup import unescaped, without_markup
from crainicd._messages.sources.notices.post import (
    PHONE,
    Post,
    is_missed_call_id,
    notice_of,
    phone_post,
    program_post,
)
from crainicd._messages.sources.notices.updates import shape

GSCONNECT = "org.gnome.Shell.Extensions.GSConnect"
_CATEGORIES: dict[str, NoticeKind | Literal["mail"]] = {
    "email.arrived": "mail",
    "im.received": "chat",
    "call.incoming": "call",
    "call.unanswered": "missed_call",
}
# Notifications with the same tag replace one another.
_TAGS = ("x-dunst-stack-tag", "x-canonical-private-synchronous", "private-synchronous", "synchronous")
_CRITICAL = "2"
_KDE_CALLS = ("callReceived", "missedCall")
# It is new each time the phone sends the notification.
_REPLY_ID = re.compile(r"\|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$")


def relaying_source(shown: Shown) -> str | None:
    """The kind of source that reads this at first hand."""
    if GSCONNECT in (shown.application, shown.hints.get("desktop-entry")):
        return "gsconnect"
    names = (shown.application, shown.hints.get("x-kde-appname", ""), shown.hints.get("desktop-entry", ""))
    is_kde_connect = any("kdeconnect" in name.lower().replace(" ", "") for name in names)
    # Other programs have this hint too, for an account or a web site.
    is_relayed = "x-kde-origin-name" in shown.hints or shown.hints.get("x-kde-eventId") in _KDE_CALLS
    return "kdeconnect" if is_kde_connect and is_relayed else None


def post_of(shown: Shown) -> Post | None:
    """None if there is nothing to say."""
    body = shown.body if shown.id is not None else without_markup(shown.body)
    match relaying_source(shown):
        case "gsconnect":
            post = _from_gsconnect(shown, body)
        case "kdeconnect":
            post = _from_kde_connect(shown, body)
        case _:
            post = _own(shown, body)
    if post is None or not (shown.title.strip() or body.strip()):
        return None
    return post._replace(notice=post.notice._replace(incomplete=len(shown.body) > MAX_CHARACTERS))


def slot_of(application: str, id_: str) -> str:
    """Of a notification in GLib's interface."""
    return f"{application}|{_REPLY_ID.sub('', id_)}"


def _own(shown: Shown, body: str) -> Post:
    entry = shown.hints.get("desktop-entry", "").removesuffix(".desktop")
    application = short_name(shown.application.strip() or entry)
    names = (application, shown.application, entry, short_name(entry))
    program = known_program(names)
    kind = program.kind if program else _CATEGORIES.get(shown.hints.get("category", ""), "notification")
    tag = next((shown.hints[name] for name in _TAGS if name in shown.hints), None)
    return program_post(kind, application, shown.title, body)._replace(
        names=names,
        way=application,
        slot=slot_of(shown.application, shown.id or tag or shape(shown.title)),
        replaces=shown.replaces or tag is not None,
        shows_progress="value" in shown.hints and shown.hints.get("urgency") != _CRITICAL,
    )


def _from_kde_connect(shown: Shown, body: str) -> Post:
    if (event := shown.hints.get("x-kde-eventId", "")) in _KDE_CALLS:
        # The caller is only in a translated sentence.
        post = Post(notice_of("notification", say("phone"), "", body), slot=event)
    elif application := shown.hints.get("x-kde-display-appname"):
        post = phone_post("", unescaped(application), unescaped(shown.title), body)
    else:
        post = _joined("", unescaped(shown.title), body)
    slot = post.slot or f"{post.notice.application}|{post.notice.name or post.notice.number}"
    names = (*post.names, "KDE Connect", "kdeconnect")
    return post._replace(names=names, way=PHONE, slot=slot, replaces=shown.replaces)


def _from_gsconnect(shown: Shown, body: str) -> Post | None:
    rest = (shown.id or "").partition("|")[2]
    if rest.startswith("talking|"):
        return None
    match shown.target:
        case _ if rest.startswith("ringing|"):
            post = Post(notice_of("call", "", shown.title, ""))
        case _ if is_missed_call_id(rest):
            post = phone_post(rest, "", shown.title, body)
        case (_, "replySms", *_):
            post = phone_post(rest, "", shown.title, body, "sms")
        case (
            _,
            "replyNotification",
            _,
            (_, (_, _, {"appName": str(name), "title": str(title), "text": str(text)})),
        ):
            post = phone_post(rest, name, title, text, "chat")
        case _:
            post = _joined(rest, shown.title, body)
    slot = slot_of(GSCONNECT, shown.id or f"|{shown.title}")
    return post._replace(names=(*post.names, "GSConnect"), way=PHONE, slot=slot, replaces=shown.replaces)


def _joined(id_: str, application: str, body: str) -> Post:
    """Of a phone's notification whose body is "title: text"."""
    title, colon, text = body.partition(": ")
    return phone_post(id_, application, *((title, text) if colon and "\n" not in title else ("", body)))
