"""The pitch and length that the Ro-ToBI labels stand for."""

from collections.abc import Sequence

from crainic._core.tables import table_beside
from crainic.prosody._contour import ToneShapes, shape_phrases
from crainic.utterance import Phrase, PhrasedWord

_SHAPES = ToneShapes(*(table_beside(__file__, name) for name in ("accents", "edges", "pauses")))


def set_targets(words: Sequence[PhrasedWord]) -> tuple[Phrase, ...]:
    return shape_phrases(words, _SHAPES, "ro")
