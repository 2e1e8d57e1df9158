"""The sound of a text that is said in other words, with events that point into the text itself."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from crainic import AudioChunk, WordEvent
from crainic._core.audio import SAMPLE_RATE
from crainicd._speech.request import Passage

_PAUSE = AudioChunk(bytes(2 * SAMPLE_RATE // 4), SAMPLE_RATE)


def speak_rewritten(
    passages: Iterable[Passage], stream: Callable[..., Iterator[AudioChunk]], unwanted: Callable[[], bool]
) -> Iterator[AudioChunk]:
    """`stream` takes a text, and its language if that is known."""
    for number, passage in enumerate(passages):
        if number:
            yield _PAUSE
        for chunk in stream(passage.text, passage.language) if passage.language else stream(passage.text):
            words = (event for event in chunk.events if isinstance(event, WordEvent))
            yield replace(chunk, events=tuple([replace(word, span=_span(word, passage)) for word in words]))
        if unwanted():
            return


def _span(word: WordEvent, passage: Passage) -> tuple[int, int]:
    start = passage.span[0]
    return passage.span if passage.language else (start + word.span[0], start + word.span[1])
