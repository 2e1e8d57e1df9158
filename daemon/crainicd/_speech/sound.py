"""The sound of a request: its chime, and its text or what is said for that."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from crainic import AudioChunk, SpeechOptions
from crainicd._speech.audible import audible
from crainicd._speech.chime import chime
from crainicd._speech.request import Priority, Request
from crainicd._speech.rewritten import speak_rewritten


def sound_of(
    request: Request,
    options: SpeechOptions,
    speak: Callable[[str, SpeechOptions], Iterator[AudioChunk]],
    unwanted: Callable[[], bool],
) -> Iterator[AudioChunk]:
    if request.chime:
        yield chime(options.volume)

    def stream(text: str, language: str = options.language) -> Iterator[AudioChunk]:
        return speak(text, replace(options, language=language))

    if request.rewrite:
        chunks = speak_rewritten(request.rewrite(request.text), stream, unwanted)
    else:
        chunks = speak(request.text, options)
    yield from audible(chunks) if request.priority is Priority.INBOX else chunks
