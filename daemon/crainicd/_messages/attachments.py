"""Opening an attachment on request: a document is parsed, and a voice note is written down.

That may take minutes, so it runs beside the navigator, which gets the finished script.
"""

import asyncio
import logging
from collections.abc import Sequence
from functools import partial

from crainic import CrainicError
from crainicd._common.threads import in_thread
from crainicd._common.wording import say
from crainicd._messages.inbox import Inbox
from crainicd._messages.message import MAX_DOCUMENT_BYTES, DocumentError, Page, Script, text_of
from crainicd._messages.parser_process import DocumentProcess
from crainicd._messages.records import Absence, Entry
from crainicd._messages.script.attachments import attachment_heading
from crainicd._messages.script.pages import paginate
from crainicd._messages.script.parts import as_lines, ours, theirs, worded
from crainicd._speech.answers import Answers
from crainicd._translation import models
from crainicd._translation.passages import passages, spoken_remedy
from crainicd._translation.sound import MAX_MINUTES, SoundError
from crainicd._translation.worker import Worker

_SILENT_SECONDS = 2.0

log = logging.getLogger(__name__)

_Key = tuple[str, int]
"""A message's key, and an attachment's number."""


class Attachments:
    def __init__(self, inbox: Inbox, answers: Answers) -> None:
        self._inbox, self._answers = inbox, answers
        self._asked: _Key = ("", 0)
        self._awaiting: asyncio.Task[None] | None = None
        self._work: asyncio.Task[list[Page] | str] | None = None
        """It gives the pages of what was last asked for, or why there are none."""

    def last_opened_in(self, entry: Entry) -> int:
        return self._asked[1] if self._asked[0] == entry.key else 0

    def open(self, entry: Entry, names: Sequence[str], number: int) -> None:
        """Returns at once. Asking again for the same one does not do the work again."""
        self.abandon()
        work = self._work
        has_failed = work and work.done() and (work.cancelled() or isinstance(work.result(), str))
        if work is None or has_failed or self._asked != (entry.key, number):
            if work:
                work.cancel()
            work = self._work = asyncio.create_task(self._pages_or_reason(entry, number))
        self._asked = (entry.key, number)
        self._awaiting = asyncio.create_task(self._read(entry, attachment_heading(names, number), work))

    def abandon(self) -> None:
        """The user has gone on to something else, and what they asked for must not break in later."""
        if self._awaiting:
            self._awaiting.cancel()

    async def _read(self, entry: Entry, heading: Page, work: "asyncio.Task[list[Page] | str]") -> None:
        if not (await asyncio.wait([work], timeout=_SILENT_SECONDS))[0]:
            self._answers.give(say("opening_attachment"))
        result = await asyncio.shield(work)
        if self._inbox.is_locked:
            self._answers.give(say("locked"))
        elif isinstance(result, str):
            self._answers.give(f"{text_of(heading)}\n{result}")
        else:
            self._answers.cancel()
            self._inbox.read_attachment(entry, Script(heading, [as_lines([heading, result[0]]), *result[1:]]))

    async def _pages_or_reason(self, entry: Entry, number: int) -> list[Page] | str:
        try:
            return await self._pages(entry, number)
        except DocumentError as error:
            return say(f"refusal {error.refusal}", limit=MAX_DOCUMENT_BYTES >> 20)
        except SoundError as error:
            return say(f"sound {error.fault}", limit=MAX_MINUTES)
        except models.NotReadyError as error:
            return spoken_remedy(error)
        except Exception as error:
            log.warning("an attachment could not be opened (%s)", type(error).__name__)
            return say("attachment_failed")

    async def _pages(self, entry: Entry, number: int) -> list[Page] | str:
        if isinstance(stored := await self._inbox.stored(entry), Absence):
            return say("gone" if stored is Absence.GONE else "unavailable")
        settings, process = self._inbox.settings, DocumentProcess()
        try:
            result = await in_thread(partial(process.read, stored, settings, number - 1))
        finally:
            process.close()
        if isinstance(result, bytes):
            return await in_thread(partial(_written_down, self._inbox.worker, result, settings.length))
        return result


def _written_down(worker: Worker, sound: bytes, length: int) -> list[Page]:
    """Foreign speech in Romanian, announced as a translation. Its own words follow on request."""
    text, language = worker.write_down(sound, None)
    original = theirs("paragraph", text)
    if language == "ro":
        return paginate(original, length, [])
    try:
        models.installed("ro")
        if language == "en":
            lines = [each.text for each in passages(text, "ro", worker.translate, asked=False)]
        else:
            lines = [say("translation other"), worker.write_down(sound, "ro")[0]]
    except CrainicError as error:
        return paginate(as_lines([ours(spoken_remedy(error)), original]), length, [])
    translated = paginate(theirs("paragraph", "\n".join(lines)), length, [])
    return translated + paginate(as_lines([worded("untranslated"), original]), length, [])
