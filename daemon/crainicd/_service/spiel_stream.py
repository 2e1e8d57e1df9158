"""Spiel's `audio/x-spiel` stream: sound and events in one pipe, which the client plays."""

import logging
import os
import re
import select
import struct
import time
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from crainic import AudioChunk, SpeechOptions, WordEvent
from crainic._core.audio import SAMPLE_RATE
from crainic._core.options import RANGES
from crainicd._common.errors import explain_in_log

log = logging.getLogger(__name__)

_VERSION = b"0.01"
_AUDIO, _EVENT = 1, 2
_WORD, _MARK = 1, 4
# libspeechprovider does not retry a short read, so a piece must fit in one atomic write.
_LARGEST_PAYLOAD = 4080
# Seconds. A client may read faster than it plays, and may cancel what it has read.
_LONGEST_GUESS = 4.0
_MARKUP = re.compile(r"<[a-zA-Z/?!][^<>]*>|&#?\w{1,8};")
_FEATURE_BITS = {
    "word events": 0,
    "mark events": 3,
    "say-as date": 4,
    "say-as time": 5,
    "say-as telephone": 6,
    "say-as characters": 7,
    "say-as cardinal": 9,
    "say-as ordinal": 10,
    "break": 12,
    "sub": 13,
    "emphasis": 15,
    "prosody": 16,
    "s and p": 17,
}
FEATURES = sum(1 << bit for bit in _FEATURE_BITS.values())
OUTPUT_FORMAT = f"audio/x-spiel,format=S16LE,channels=1,rate={SAMPLE_RATE}"


def options_of(defaults: SpeechOptions, pitch: float, rate: float, ssml: bool) -> SpeechOptions:
    """Spiel's ranges are wider than ours, and its client applies the volume."""
    wanted = {"pitch": defaults.pitch * pitch, "rate": defaults.rate * rate}
    limited = {name: min(max(value, RANGES[name][0]), RANGES[name][1]) for name, value in wanted.items()}
    return replace(defaults, pitch=limited["pitch"], rate=limited["rate"], volume=1.0, ssml=ssml)


def with_plain_offsets(chunks: Iterable[AudioChunk], ssml: str) -> Iterator[AudioChunk]:
    """Orca takes a word's offsets for the caret's, so a tag counts for nothing and an entity for one."""
    ends, dropped = [0], [0]
    for markup in _MARKUP.finditer(ssml):
        ends.append(markup.end())
        dropped.append(dropped[-1] + len(markup[0]) - markup[0].startswith("&"))

    def plain(offset: int) -> int:
        return offset - dropped[bisect_right(ends, offset) - 1]

    for chunk in chunks:
        events = [
            replace(each, span=(plain(each.span[0]), plain(each.span[1])))
            if isinstance(each, WordEvent)
            else each
            for each in chunk.events
        ]
        yield replace(chunk, events=tuple(events))


def telling_playback(chunks: Iterable[AudioChunk], tell: Callable[[float], object]) -> Iterator[AudioChunk]:
    """Before each chunk, tell for how many more seconds the client is likely to be speaking."""
    ends = 0.0
    for chunk in chunks:
        now = time.monotonic()
        ends = min(max(ends, now) + len(chunk.pcm) / 2 / chunk.sample_rate, now + _LONGEST_GUESS)
        tell(ends - now)
        yield chunk


def write_stream(pipe: int, chunks: Iterable[AudioChunk]) -> None:
    """Write at the reader's pace, and close the pipe. A reader that closes its end has cancelled."""
    writable = select.poll()
    writable.register(pipe, select.POLLOUT)
    try:
        for piece in _pieces(chunks):
            while piece:
                writable.poll()
                piece = piece[os.write(pipe, piece) :]
    except ConnectionError:
        pass
    except OSError as error:
        log.warning("cannot write to a Spiel client: %s", error.strerror)
    except Exception as error:
        log.error("a Spiel utterance failed: %s", explain_in_log(error))
    finally:
        os.close(pipe)


def _pieces(chunks: Iterable[AudioChunk]) -> Iterator[bytes]:
    yield _VERSION
    for chunk in chunks:
        written = 0
        for event in chunk.events:
            yield from _audio(chunk.pcm[written : 2 * event.offset])
            written = max(written, 2 * event.offset)
            if isinstance(event, WordEvent):
                yield struct.pack("=BBIII", _EVENT, _WORD, *event.span, 0)
            else:
                name = event.name.encode(errors="replace")[:_LARGEST_PAYLOAD].decode(errors="ignore").encode()
                yield struct.pack("=BBIII", _EVENT, _MARK, 0, 0, len(name)) + name
        yield from _audio(chunk.pcm[written:])


def _audio(pcm: bytes) -> Iterator[bytes]:
    for start in range(0, len(pcm), _LARGEST_PAYLOAD):
        payload = pcm[start : start + _LARGEST_PAYLOAD]
        yield struct.pack("=BI", _AUDIO, len(payload)) + payload
