"""A message counts as heard only if its words made a sound."""

from array import array
from collections.abc import Iterable, Iterator

from crainic import AudioChunk, CrainicError, WordEvent
from crainic._core.translation import tr

_LEAST_PEAK = 16
_MOST_SILENT_WORDS = 3
"""A word may start at the very end of a chunk, or have no sound that the voice can make."""
_STRIDE = 7


class SilenceError(CrainicError):
    def __init__(self) -> None:
        super().__init__(tr("the voice made no sound; check `volume`, and run `crainic doctor`"))


def audible(chunks: Iterable[AudioChunk]) -> Iterator[AudioChunk]:
    silent_words, has_sounded = 0, False
    for chunk in chunks:
        if max(array("h", chunk.pcm)[::_STRIDE], default=0) >= _LEAST_PEAK:
            silent_words, has_sounded = 0, True
        else:
            silent_words += sum(isinstance(event, WordEvent) for event in chunk.events)
        if silent_words > _MOST_SILENT_WORDS:
            raise SilenceError
        yield chunk
    if silent_words and not has_sounded:
        raise SilenceError
