"""A phone through KDE Connect: its SMS, its notifications and its calls."""

import asyncio
import math
import re
import time
from dataclasses import dataclass, field

from crainic._core.translation import tr
from crainicd._bus.kde_connect import Call, Changed, Dismissed, KdeConnect, Notification, Sms
from crainicd._bus.peer import NoBusError, Peer, connect, keep_connected
from crainicd._common.threads import in_thread
from crainicd._common.wording import say
from crainicd._config import KdeConnectConfig
from crainicd._messages.formats.notice import Notice
from crainicd._messages.records import Batch, Found
from crainicd._messages.sources.notices.applications import any_matches
from crainicd._messages.sources.notices.intake import Intake, fetch_notice, found
from crainicd._messages.sources.notices.markup import unescaped, without_markup
from crainicd._messages.sources.notices.overhearing import NO_BUS
from crainicd._messages.sources.notices.post import (
    Post,
    pairing_problem,
    phone_post,
    phone_wants,
    tells_of_missed_call,
)
from crainicd._messages.sources.source import Memory, Sink, Source, digest

WAIT_FOR_ORIGINAL = 2.0
"""The notification of an SMS or a missed call waits for the thing itself, which has the number."""
WAIT_FOR_EARLIER = 1.0
"""What came while the phone was away comes newest first, and is put in order."""
_FIRST_CONTACT_SECONDS = 86_400
# The ledger forgets an SMS a week after it was heard.
_OLDEST_SECONDS = 6 * 86_400
# From version 26.04, a conversation has each writer's name on a line before their messages.
_WRITER = re.compile(r"<b>([^<]*)</b>\s*<br\s?/?>")
_THREAD_LENGTH = 25
_ASK_AGAIN_SECONDS = 30.0


@dataclass(slots=True)
class _Phone:
    """While it stays in reach."""

    met: float = field(default_factory=time.time)
    gives_sms: bool = False
    fetched_threads: set[int] = field(default_factory=set)
    slots: dict[str, str] = field(default_factory=dict)
    """By the daemon's numbers for its notifications."""


class KdeConnectSource:
    kind = "kdeconnect"
    fetch = staticmethod(fetch_notice)

    def __init__(self, config: KdeConnectConfig, memory: Memory) -> None:
        self._config, self._memory = config, memory
        self._intake = Intake(math.inf)
        self._peer: Peer | None = None
        self._phones: dict[str, _Phone] = {}
        """Those that are wanted and in reach."""
        self._look_at = 0.0
        self._is_starting = True
        self._horizon = 0.0
        """No SMS from before it is announced."""
        self._new_sms: dict[str, Found] = {}
        self._sms_due = 0.0

    async def run(self, sink: Sink) -> None:
        self._horizon = _horizon(await in_thread(lambda: self._memory.cursor(self._config.identity)))
        await sink.deliver(Batch(cursor=repr(self._horizon)))
        await keep_connected(lambda peer: self._follow(peer, sink), lambda: sink.report(NO_BUS), system=False)

    def reconfigure(self, config: KdeConnectConfig) -> None:
        self._config = config
        self._forget(None)
        if self._peer:
            self._peer.nudge()

    async def _follow(self, peer: Peer, sink: Sink) -> None:
        self._peer, daemon = peer, KdeConnect(peer)
        self._forget(None)
        await daemon.subscribe()
        while True:
            if time.monotonic() >= self._look_at:
                sink.report(await self._look(daemon) or "ok")
            if news := self._take(time.monotonic()):
                await sink.deliver(Batch(news))
            match await daemon.event(self._seconds_to_wait(time.monotonic())):
                case Changed(device, anew=True):
                    self._forget(device)
                case Changed():
                    self._look_at = 0.0
                case None:
                    pass
                case event if phone := self._phones.get(event.device):
                    await self._note(daemon, phone, event)

    async def _note(
        self, daemon: KdeConnect, phone: _Phone, event: Sms | Notification | Dismissed | Call
    ) -> None:
        match event:
            case Sms():
                await self._note_sms(daemon, phone, event)
            case Notification():
                self._note_notification(phone, event)
            case Dismissed():
                self._intake.updates.forget(phone.slots.pop(event.number, ""))
            case Call() if self._config.calls:
                self._intake.offer(_call_post(event), time.monotonic())

    def _forget(self, device: str | None) -> None:
        """It is greeted anew if it is there."""
        self._phones = {id_: phone for id_, phone in self._phones.items() if device not in (None, id_)}
        self._look_at = 0.0

    async def _look(self, daemon: KdeConnect) -> str | None:
        self._look_at = math.inf
        paired = await daemon.paired()
        if fault := _problem(self._config, paired):
            self._look_at = min(self._look_at, time.monotonic() + _ASK_AGAIN_SECONDS)
        for device in await daemon.reachable() if paired else ():
            names = (device, (paired or {}).get(device, ""))
            is_wanted = not self._config.devices or any_matches(self._config.devices, names)
            if is_wanted and device not in self._phones:
                await self._greet(daemon, device)
        self._is_starting = False
        return fault

    async def _greet(self, daemon: KdeConnect, device: str) -> None:
        self._phones[device] = phone = _Phone()
        known = await daemon.ask_for_sms(device) if self._config.sms else None
        phone.gives_sms = known is not None
        for sms in known or ():
            await self._note_sms(daemon, phone, sms)
        for notification in await daemon.notifications(device):
            # Those from before our start may have been read by the last run.
            self._note_notification(
                phone, notification._replace(is_old=notification.is_old or self._is_starting)
            )

    async def _note_sms(self, daemon: KdeConnect, phone: _Phone, sms: Sms) -> None:
        is_recent = sms.sent > max(self._horizon, time.time() - _OLDEST_SECONDS)
        if not (self._config.sms and sms.is_unread and is_recent):
            return
        key = digest(sms.device, str(sms.id), str(sms.sent), sms.sender)
        if key in self._new_sms or await in_thread(lambda: self._memory.knows(self._config.identity, key)):
            return
        self._new_sms[key] = found(_sms_post(sms), key, sms.sent)
        if sms.sent < phone.met:
            self._sms_due = time.monotonic() + WAIT_FOR_EARLIER
        # The phone tells only of a thread's newest, however many came while it was away.
        if sms.thread not in phone.fetched_threads:
            phone.fetched_threads.add(sms.thread)
            await daemon.ask_for_thread(sms, _THREAD_LENGTH)

    def _note_notification(self, phone: _Phone, notification: Notification) -> None:
        post = _notification_post(notification)
        phone.slots[notification.number] = post.slot
        if (post.notice.kind == "sms" and phone.gives_sms) or tells_of_missed_call(post):
            post = post._replace(wait=WAIT_FOR_ORIGINAL)
        if notification.is_old:
            self._intake.updates.news(post, time.monotonic())  # So that an update says only what it adds.
        elif phone_wants(self._config, post) and (post.notice.name or post.notice.text):
            self._intake.offer(post, time.monotonic())

    def _take(self, now: float) -> list[Found]:
        sms: list[Found] = []
        if now >= self._sms_due:
            sms, self._new_sms = sorted(self._new_sms.values(), key=lambda each: each.sent or 0), {}
        return sms + self._intake.take(now)

    def _seconds_to_wait(self, now: float) -> float | None:
        waits = (
            self._look_at - now,
            self._sms_due - now if self._new_sms else None,
            self._intake.seconds_to_wait(now),
        )
        return min((wait for wait in waits if wait is not None and wait < math.inf), default=None)


def open_source(config: KdeConnectConfig, memory: Memory) -> Source:
    return KdeConnectSource(config, memory)


def problem(config: KdeConnectConfig) -> str | None:
    async def ask() -> str | None:
        async with connect(system=False) as peer:
            return _problem(config, await KdeConnect(peer).paired())

    try:
        return asyncio.run(ask())
    except NoBusError:
        return NO_BUS


def discover() -> list[KdeConnectConfig]:
    return [] if problem(KdeConnectConfig()) else [KdeConnectConfig()]


def _problem(config: KdeConnectConfig, paired: dict[str, str] | None) -> str | None:
    if paired is None:
        return tr("KDE Connect is not running; install it, and start it with `kdeconnect-cli --refresh`")
    return pairing_problem(config, paired)


def _horizon(cursor: str | None) -> float:
    first_contact = time.time() - _FIRST_CONTACT_SECONDS
    try:
        return min(first_contact, float(cursor or "inf"))
    except ValueError:
        return first_contact


def _sms_post(sms: Sms) -> Post:
    kinds = (
        mime.partition("/")[0] for mime in sms.attachments if mime not in ("application/smil", "text/plain")
    )
    attached = (say(f"attached {kind if kind in ('image', 'audio', 'video') else 'other'}") for kind in kinds)
    return Post(
        Notice("sms", number=sms.sender, text=sms.text, attachments=tuple(attached)), way="conversation"
    )


def _notification_post(notification: Notification) -> Post:
    _, _, id_, application, title, text, can_reply, has_markup, _ = notification
    if has_markup:
        text = without_markup(
            _WRITER.sub(lambda line: "" if unescaped(line[1]) == title else f"{line[1]}: ", text)
        )
    post = phone_post(id_, application, title, text, "chat" if can_reply or has_markup else "notification")
    return post._replace(slot=f"{notification.device}|{id_ or notification.number}")


def _call_post(call: Call) -> Post:
    """The daemon puts the number in place of a missing name, and words in place of a missing number."""
    number = call.number if any(map(str.isdigit, call.number)) else ""
    notice = Notice(
        "missed_call" if call.missed else "call", "", "" if call.name == call.number else call.name, number
    )
    return Post(notice, way="telephony", slot="" if call.missed else f"{call.device}|ringing", replaces=True)
