"""The user's questions about their messages. Each is answered aloud, and its facts are returned.

They are answered in the order in which they came. A locked screen gets no answer but that it is locked.
"""

import asyncio
from collections.abc import AsyncIterator, Iterable
from contextlib import asynccontextmanager
from datetime import datetime
from typing import Any

from crainic import CrainicError, OptionError
from crainic._core.translation import tr
from crainicd._common.wording import say, say_count
from crainicd._config.preferences import PreferencesFile
from crainicd._messages.attachments import Attachments
from crainicd._messages.inbox import Inbox
from crainicd._messages.message import Script
from crainicd._messages.records import Absence, Entry
from crainicd._messages.script import replies
from crainicd._speech.answers import Answers
from crainicd._speech.request import QueueFullError, Request

MAX_LISTED = 20
MAX_WAITING = 64
_CODE_RATE = 110.0


class ScreenLockedError(CrainicError):
    """Nothing is told of a message."""


class Questions:
    def __init__(self, inbox: Inbox, answers: Answers, preferences: PreferencesFile) -> None:
        self._inbox, self._answers, self._preferences = inbox, answers, preferences
        self.attachments = Attachments(inbox, answers)
        self._turn = asyncio.Lock()
        self._asked = self._answering = self._silenced = 0
        self._skimmed: list[Entry] = []
        self._link: tuple[str, int] = ("", 0)
        """A message's key, and the number of the link that was stepped to in it."""

    def silence(self) -> None:
        """What has been asked so far is not said."""
        self._silenced = self._asked
        self.attachments.abandon()

    async def count(self) -> int:
        async with self._in_turn(private=False):
            self._say(_count_line(count := len(self._inbox.known()[0])))
            return count

    async def listing(self, *, aloud: bool) -> dict[str, Any]:
        """The newest unheard messages, and the last heard ones. Only the unheard are said."""
        async with self._in_turn(aloud=aloud):
            unheard, heard = self._inbox.known()
            rows, lines = [], [_count_line(len(unheard))]
            for is_heard, entries in ((False, unheard), (True, heard)):
                async for entry, script in self._scripts(entries[:MAX_LISTED]):
                    rows.append(
                        _row(entry, script) | {"heard": is_heard, "current": entry == self._inbox.current}
                    )
                    lines += [] if is_heard else [replies.heading(script)]
            if aloud:
                self._say("\n".join(lines))
            return {"unheard": len(unheard), "messages": rows}

    async def skim(self, direction: int) -> None:
        """Say the next sender and subject: the unheard first, each kind from the newest."""
        async with self._in_turn():
            order, current = self._skimmed, self._inbox.current
            entries = [entry for kind in self._inbox.known() for entry in kind]
            # The order holds while the user goes through it, though what they hear moves to its end.
            if not (current in order and {each.key for each in entries} <= {each.key for each in order}):
                order, place = entries, 0
            else:
                place = order.index(current) + direction
            ahead = order[place::direction] if place >= 0 else []
            async for entry, script in self._scripts(ahead[:MAX_LISTED]):
                self._skimmed = order
                self.attachments.abandon()
                self._inbox.point_at(entry)
                position = say("position", number=order.index(entry) + 1, count=len(order))
                self._say(f"{replies.heading(script)}\n{position}")
                return
            self._say(say("no_message" if not order else "list_end" if direction > 0 else "list_start"))

    async def code(self, *, aloud: bool = True) -> str:
        """The current message's, unless a newer one waits with a code; then that of an earlier one."""
        async with self._in_turn():
            (unheard, heard), current = self._inbox.known(), self._inbox.current
            since = current and current.sent
            newer = [entry for entry in unheard if not since or (entry.sent or since) >= since]
            entries = [
                *newer[:MAX_LISTED],
                *filter(None, [current]),
                *heard[:MAX_LISTED],
                *unheard[:MAX_LISTED],
            ]
            async for _, script in self._scripts(dict.fromkeys(entries)):
                if (code := script.facts.code) and not script.muted:
                    if aloud:
                        self._say(say("code_from", sender=script.facts.sender), _slowly(code), firm=True)
                    return code
            self._say(say("no_code"))
            return ""

    async def details(self) -> str:
        async with self._in_turn():
            if (found := await self._current()) is None:
                return ""
            self._say(text := replies.details(found[1], found[0].sent, datetime.now()))
            return text

    async def links(self) -> list[tuple[str, str]]:
        async with self._in_turn():
            if (found := await self._with_links()) is None:
                return []
            self._say(replies.link_lines(links := found[1].facts.links))
            return list(links)

    async def next_link(self) -> str:
        """After the last comes the first. The reading stops, so that the link stays the one to open."""
        async with self._in_turn():
            if (found := await self._with_links()) is None:
                return ""
            entry, links = found[0], found[1].facts.links
            number = self._chosen_in(entry) % len(links) + 1
            self._link = (entry.key, number)
            self._inbox.stop()
            self._say(replies.link_line(number, links[number - 1]))
            return links[number - 1].address

    async def choose_link(self, number: int) -> str:
        """For the caller to open. Zero is the link that was stepped to, or the only one."""
        async with self._in_turn():
            if (found := await self._with_links()) is None:
                return ""
            entry, links = found[0], found[1].facts.links
            if number > len(links):
                self._say(f"{say('no_such_link', number=number)} {say_count('links', len(links))}")
                raise OptionError(
                    tr("the link must be from 1 to {last}, not {number}", last=len(links), number=number)
                )
            if not (number := number or self._chosen_in(entry) or int(len(links) == 1)):
                self._say(f"{say_count('links', len(links))} {say('choose_link')}")
                return ""
            self._say(say("opening", host=replies.spoken_host(address := links[number - 1].address)))
            return address

    async def attachment(self, number: int) -> str:
        """Its name; the reading follows. Zero is the one after the last that was opened, or the first."""
        async with self._in_turn():
            if (found := await self._current()) is None:
                return ""
            entry, names = found[0], found[1].facts.attachments
            if not names:
                self._say(say("no_attachments"))
                return ""
            if number > len(names):
                self._say(
                    f"{say('no_such_attachment', number=number)} {say_count('has_attachments', len(names))}"
                )
                raise OptionError(
                    tr(
                        "the attachment must be from 1 to {last}, not {number}",
                        last=len(names),
                        number=number,
                    )
                )
            number = number or self.attachments.last_opened_in(entry) % len(names) + 1
            if self._answering > self._silenced:
                self._answers.hush()
                self.attachments.open(entry, names, number)
            return names[number - 1]

    async def mute(self) -> str:
        async with self._in_turn():
            if (found := await self._current()) is None:
                return ""
            entry, facts = found[0], found[1].facts
            if not facts.address:
                self._say(say("no_sender"))
                return ""
            self._set_muted([*(each for each in self._muted if each != facts.address), facts.address])
            if self._inbox.current == entry:
                self._inbox.dismiss()
            self._say(say("muted", sender=facts.sender))
            return facts.address

    async def unmute(self, sender: str) -> str:
        """With no sender, that of the current message, or else the one who was muted last."""
        async with self._in_turn():
            if sender and (sender := sender.casefold()) not in self._muted:
                self._say(say("not_muted"))
                raise OptionError(
                    tr("{sender} is not muted; `crainic status` lists who is", sender=repr(sender[:200]))
                )
            if not self._muted:
                self._say(say("nobody_muted"))
                return ""
            if not sender:
                current = [
                    script.facts.address
                    async for _, script in self._scripts(filter(None, [self._inbox.current]))
                ]
                sender = next((each for each in current if each in self._muted), self._muted[-1])
            self._set_muted([each for each in self._muted if each != sender])
            self._say(say("unmuted", sender=sender))
            return sender

    @property
    def _muted(self) -> tuple[str, ...]:
        return self._preferences.current.muted

    def _set_muted(self, senders: list[str]) -> None:
        self._preferences.change(muted=tuple(senders))
        self._inbox.muted = self._muted

    @asynccontextmanager
    async def _in_turn(self, *, private: bool = True, aloud: bool = True) -> AsyncIterator[None]:
        if self._asked - self._answering >= MAX_WAITING:
            raise QueueFullError(
                tr("{limit} questions are waiting already; wait for their answers", limit=MAX_WAITING)
            )
        self._asked = number = self._asked + 1
        async with self._turn:
            self._answering = number
            if private and self._inbox.is_locked:
                if aloud:
                    self._say(say("locked"))
                raise ScreenLockedError(tr("the screen is locked; unlock it first"))
            yield

    def _say(self, *answer: str | Request, firm: bool = False) -> None:
        if self._answering > self._silenced:
            self._answers.give(*answer, firm=firm)

    def _chosen_in(self, entry: Entry) -> int:
        return self._link[1] if self._link[0] == entry.key else 0

    async def _scripts(self, entries: Iterable[Entry]) -> AsyncIterator[tuple[Entry, Script]]:
        for entry in entries:
            if isinstance(script := await self._inbox.script(entry), Script):
                yield entry, script

    async def _current(self) -> tuple[Entry, Script] | None:
        """If there is none, that is said."""
        if (entry := self._inbox.current) is None:
            self._say(say("no_message"))
        elif isinstance(script := await self._inbox.script(entry), Script):
            return entry, script
        else:
            self._say(say("gone" if script is Absence.GONE else "unavailable"))
        return None

    async def _with_links(self) -> tuple[Entry, Script] | None:
        if (found := await self._current()) and not found[1].facts.links:
            self._say(say("no_links"))
            return None
        return found


def _count_line(count: int) -> str:
    return say_count("burst", count) if count else say("none_unheard")


def _slowly(code: str) -> Request:
    capitals = "none" if code.isupper() else "spell"
    return Request(text=code, changes={"spell": True, "capitals": capitals, "rate": _CODE_RATE})


def _row(entry: Entry, script: Script) -> dict[str, Any]:
    facts = script.facts
    kind = "sms" if entry.sms else "mail"
    return {
        "kind": kind,
        "sender": facts.sender,
        "address": facts.address,
        "subject": facts.subject,
        "sent": entry.sent,
    }
