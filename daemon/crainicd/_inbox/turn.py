"""One thing that the inbox says, from the moment it is chosen until it ends."""

import asyncio
import logging
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

from crainic import CrainicError
from crainicd._inbox.ledger import Entry
from crainicd._speech import Listener, Outcome, Priority, Request, Speaker

Asked = Literal["repeat", "next", "previous", "resume"]

log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Bookmark:
    entry: Entry
    page: int = 0
    offset: int = 0
    """The start of a sentence in that page."""


@dataclass(eq=False, kw_only=True)
class Turn(Listener):
    at: Bookmark | None = None
    """The message, if it is one. It follows the speech, sentence by sentence."""
    notice: str = ""
    counted: Sequence[Entry] = ()
    """The messages of a burst, which the notice counts."""
    asked: Asked | None = None
    unheard: bool = False
    began: float = 0.0
    interrupted: bool = False
    _start: int = 0
    _speaking: tuple[Speaker, int, "asyncio.Future[Outcome]"] | None = field(default=None, repr=False)

    async def speak(self, speaker: Speaker, text: str, *, start: int = 0, chime: bool = False) -> Outcome:
        if self.interrupted:
            return Outcome.CANCELLED
        self._start = start
        try:
            utterance = speaker.submit(Request(text=text[start:], priority=Priority.INBOX, chime=chime), self)
        except CrainicError as error:
            log.warning("the speaker refused a message: %s", type(error).__name__)
            return Outcome.ERROR
        outcome: asyncio.Future[Outcome] = asyncio.get_running_loop().create_future()
        self._speaking = (speaker, utterance, outcome)
        return await outcome

    def interrupt(self) -> None:
        self.interrupted = True
        if self._speaking:
            self._speaking[0].cancel(self._speaking[1])

    def word(self, span: tuple[int, int], starts_sentence: bool) -> None:
        if starts_sentence and self.at:
            self.at = Bookmark(self.at.entry, self.at.page, self._start + span[0])

    def finished(self, outcome: Outcome) -> None:
        if self._speaking and not self._speaking[2].done():
            self._speaking[2].set_result(outcome)
        self._speaking = None
