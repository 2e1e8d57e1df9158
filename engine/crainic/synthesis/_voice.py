"""What a back end offers. It sees phrases and phones, never text."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Protocol

from crainic._core.options import SpeechOptions
from crainic.utterance import Phrase


class Sound(NamedTuple):
    pcm: bytes
    """Mono, signed 16-bit, little-endian."""
    word_offsets: Sequence[int]
    """The samples at which the phrase's next words start. Each word is told once, in order."""


class Voice(Protocol):
    @property
    def sample_rate(self) -> int: ...

    @property
    def languages(self) -> tuple[str, ...]:
        """The tags of the packs whose phrases it can say."""

    @property
    def median_pitch(self) -> float:
        """In hertz."""

    def render(self, phrase: Phrase, options: SpeechOptions) -> Iterator[Sound]:
        """In short pieces, each made when it is asked for, and with no pause after the last."""
