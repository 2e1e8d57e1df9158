"""What the synthesizer yields."""

from dataclasses import dataclass, field

FULL_SCALE = 32_767
SAMPLE_RATE = 24_000
"""That of the shipped voices and of all recordings. A chunk and a voice state their own."""


@dataclass(frozen=True, slots=True)
class WordEvent:
    """A word of the caller's text begins. A token read as several words, such as a date, has one event."""

    offset: int
    """Samples from the start of the chunk."""
    span: tuple[int, int]
    """Character offsets in the caller's text."""
    starts_sentence: bool = False
    starts_phrase: bool = field(default=False, compare=False, repr=False, kw_only=True)
    """A pause or the start of the text is before it."""


@dataclass(frozen=True, slots=True)
class MarkEvent:
    """An SSML `mark` is reached."""

    offset: int
    """Samples from the start of the chunk; at most its length."""
    name: str


@dataclass(frozen=True, slots=True)
class AudioChunk:
    """A short piece of speech, with its events in order. It may hold events and no sound."""

    pcm: bytes
    """Mono, signed 16-bit, little-endian."""
    sample_rate: int
    events: tuple[WordEvent | MarkEvent, ...] = ()
