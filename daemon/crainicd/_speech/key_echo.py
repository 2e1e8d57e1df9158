"""Ready-made sound for key echo, where even a few milliseconds of synthesis are felt."""

import re
import threading
from collections import OrderedDict
from typing import NamedTuple

from crainic import AudioChunk, SpeechOptions

# The commonest first.
_KEYBOARD = "aeirtnulocsădpmîșfvbțzgâhjxkywq0123456789"
# A character, bare or as Orca and Speech Dispatcher wrap it.
_CHARACTER = re.compile(r'(<speak>(?:<mark name="[\w:]{1,12}"/>)?|)([^<>&])( ?</speak>| |)')
_LONGEST_KEY_NAME = 32
_BUDGET_BYTES = 12 << 20


class Keystroke(NamedTuple):
    text: str
    options: SpeechOptions
    voice: str

    def is_echo(self) -> bool:
        return bool(_CHARACTER.fullmatch(self.text)) or (
            self.options.key and len(self.text) <= _LONGEST_KEY_NAME
        )

    def neighbours(self) -> list["Keystroke"]:
        """The other keys, as the same client would send them."""
        match = _CHARACTER.fullmatch(self.text)
        if not match or match[2] not in _KEYBOARD:
            return []
        return [self._replace(text=match[1] + key + match[3]) for key in _KEYBOARD]


class EchoCache:
    """The sounds used last, within a budget. Any thread may use it."""

    def __init__(self) -> None:
        self._sounds: OrderedDict[Keystroke, list[AudioChunk]] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()

    def get(self, keystroke: Keystroke) -> list[AudioChunk] | None:
        with self._lock:
            if keystroke in self._sounds:
                self._sounds.move_to_end(keystroke)
            return self._sounds.get(keystroke)

    def put(self, keystroke: Keystroke, chunks: list[AudioChunk]) -> None:
        with self._lock:
            if keystroke not in self._sounds:
                self._sounds[keystroke] = chunks
                self._bytes += _size(chunks)
            while self._bytes > _BUDGET_BYTES:
                self._bytes -= _size(self._sounds.popitem(last=False)[1])


def _size(chunks: list[AudioChunk]) -> int:
    # The constant keeps silent entries from piling up.
    return 1024 + sum(len(chunk.pcm) for chunk in chunks)
