"""What the daemon says to a hotkey: at once, one answer at a time, and never in the way of the next key."""

import time
from dataclasses import replace

from crainicd._speech.request import Priority, Request
from crainicd._speech.speaker import Speaker

# A screen reader's echo of the hotkey itself is short, and may come a little after the command.
LONGEST_ECHO = 120
_ECHO_SECONDS = 0.5


class Answers:
    def __init__(self, speaker: Speaker) -> None:
        self._speaker = speaker
        self._utterances: list[int] = []
        self._gives_way_at: float | None = None

    def give(self, *answer: str | Request, firm: bool = False) -> None:
        """Typing does not cut a `firm` answer short."""
        self.hush()
        for index, each in enumerate(answer):
            request = Request(text=each) if isinstance(each, str) else each
            request = replace(request, priority=Priority.IMPORTANT)
            self._utterances.append(self._speaker.submit(request, interjects=not index))
        self._gives_way_at = None if firm else time.monotonic() + _ECHO_SECONDS

    def hush(self) -> None:
        """End the last answer, and the echo of the keys that were pressed since."""
        self.cancel()
        for utterance, request in reversed(self._speaker.requests().items()):
            if request.screen_reader and len(request.text) <= LONGEST_ECHO:
                self._speaker.cancel(utterance)

    def cancel(self) -> None:
        while self._utterances:
            self._speaker.cancel(self._utterances.pop())

    def screen_reader_speaks(self) -> None:
        if self._utterances and self._gives_way_at and time.monotonic() > self._gives_way_at:
            self.cancel()
