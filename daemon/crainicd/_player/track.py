"""The sound of one utterance, on its way from the thread that makes it to the thread that plays it."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from enum import StrEnum

from crainic import AudioChunk, MarkEvent, WordEvent

FRAME_BYTES = 2
# Seconds. They bound the memory of a text of any length.
_LOOK_AHEAD = 4.0
_LONGEST_REWIND = 30.0
_HANDOVER = 0.002

Event = WordEvent | MarkEvent


class Rewind(StrEnum):
    """Interrupted speech goes on from the start of its word, its phrase or its sentence."""

    WORD = "word"
    PHRASE = "phrase"
    SENTENCE = "sentence"


class Track:
    """Positions count frames from the start. The current sentence is kept, so that it can be played again."""

    def __init__(self, *, prompt: bool = False) -> None:
        self.prompt = prompt
        """It answers a key, so it gets no lead-in unless the output needs one."""
        self.sample_rate = 0
        self.length = 0
        self.complete = False
        self.error: Exception | None = None
        self.closed = False
        self.on_sound: Callable[[], None] = lambda: None
        """Called when the player may have been waiting for what has just come."""
        self._changed = threading.Condition()
        self._pcm = bytearray()
        self._kept_from = self._heard = self._read_to = 0
        self._starts = dict.fromkeys(Rewind, 0)
        self._phrase_again_from = -1
        self._coming: deque[tuple[int, Event]] = deque()
        self._past_words: list[tuple[int, Event]] = []

    def fill(self, chunks: Iterable[AudioChunk]) -> None:
        """Take chunks a little ahead of the player, until they end or the track is closed."""
        try:
            for chunk in chunks:
                if self._add(chunk):
                    self.on_sound()
                    # The player needs the interpreter's lock more than the next chunk does.
                    time.sleep(_HANDOVER)
                with self._changed:
                    self._changed.wait_for(self._wants_more)
                if self.closed:
                    return
        except Exception as error:
            self.error = error
        self.complete = True
        self.on_sound()

    def fill_at_once(self, chunks: Iterable[AudioChunk]) -> None:
        for chunk in chunks:
            self._add(chunk)
        self.complete = True

    def close(self) -> None:
        with self._changed:
            self.closed = True
            self._changed.notify()

    def read(self, start: int, frames: int) -> bytes:
        with self._changed:
            offset = (start - self._kept_from) * FRAME_BYTES
            self._read_to = min(start + frames, self.length)
            return bytes(self._pcm[offset : offset + frames * FRAME_BYTES])

    def advance(self, heard: int) -> list[Event]:
        """Note how much has been heard, and return the events that it has reached."""
        reached = []
        with self._changed:
            self._heard = heard = max(self._heard, min(heard, self.length))
            while self._coming and self._coming[0][0] <= heard:
                position, event = self._coming.popleft()
                reached.append(event)
                if isinstance(event, WordEvent):
                    self._reach_word(position, event)
            if heard - self._kept_from > _LONGEST_REWIND * self.sample_rate:
                recent = heard - self._starts[Rewind.WORD] < _LONGEST_REWIND * self.sample_rate / 2
                self._forget(self._starts[Rewind.WORD] if recent else heard)
            if self._wants_more():
                self._changed.notify()
        return reached

    def rewind(self, to: Rewind | None) -> int:
        """Return where to play from. Words after that place are reached again; marks are not."""
        with self._changed:
            if to:
                self._heard = self._starts[Rewind.WORD] = self._start_of(to)
                self._starts[Rewind.PHRASE] = min(self._starts[Rewind.PHRASE], self._heard)
                while self._past_words and self._past_words[-1][0] >= self._heard:
                    self._coming.appendleft(self._past_words.pop())
            return self._heard

    def _start_of(self, unit: Rewind) -> int:
        if unit is not Rewind.PHRASE:
            return self._starts[unit]
        # A phrase is begun again only once, so that speech gets on however often it is interrupted.
        places = (self._starts[Rewind.PHRASE], self._starts[Rewind.WORD])
        start = next((place for place in places if place > self._phrase_again_from), self._heard)
        self._phrase_again_from = start
        return start

    def _add(self, chunk: AudioChunk) -> bool:
        """True if the player had run out of sound."""
        with self._changed:
            awaited = self._read_to == self.length
            self._coming.extend((self.length + event.offset, event) for event in chunk.events)
            self._pcm += chunk.pcm
            self.sample_rate = chunk.sample_rate
            self.length += len(chunk.pcm) // FRAME_BYTES
            return awaited and bool(chunk.pcm)

    def _wants_more(self) -> bool:
        return self.closed or self.length - self._heard <= _LOOK_AHEAD * self.sample_rate

    def _reach_word(self, position: int, word: WordEvent) -> None:
        if word.starts_sentence:
            self._forget(position)
        if word.starts_phrase:
            self._starts[Rewind.PHRASE] = position
        self._starts[Rewind.WORD] = position
        self._past_words.append((position, word))

    def _forget(self, before: int) -> None:
        del self._pcm[: (before - self._kept_from) * FRAME_BYTES]
        self._kept_from = before
        self._starts = dict.fromkeys(Rewind, before)
        self._past_words = [past for past in self._past_words if past[0] >= before]
