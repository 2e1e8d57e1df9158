"""The pitch and length that the Ro-ToBI labels stand for."""

from collections.abc import Sequence
from functools import cache

from crainic._core.tables import table_beside
from crainic._languages.ro.intonation.breaks import shipped_pauses
from crainic.prosody._contour import ToneShapes, shape_phrases
from crainic.utterance import Phrase, PhrasedWord


@cache
def _shapes() -> ToneShapes:
    accents, edges = (table_beside(__file__, name) for name in ("accents", "edges"))
    return ToneShapes(accents, edges, shipped_pauses().settings["seconds"])


def set_targets(words: Sequence[PhrasedWord]) -> tuple[Phrase, ...]:
    return shape_phrases(words, _shapes(), "ro")
