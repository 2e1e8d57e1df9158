"""From ToBI labels to what a voice takes: pitch and duration targets, and pauses."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from crainic._core.tables import Table
from crainic.prosody._phrases import INTONATIONAL, SLIGHT, split_phrases
from crainic.utterance import Phrase, PhrasedWord, SyllableTarget

# Pitch drifts down through a phrase, from this far above the median to as far below it.
_DECLINATION = 0.7
_WEAK_STRETCH = 0.92
_EMPHATIC_STRETCH = 1.2
_SLIGHT_BREAK_STRETCH = 1.15


@dataclass(frozen=True, slots=True)
class _Accent:
    before: float | None
    start: float
    end: float
    after: float | None
    stretch: float


def _level(cell: str) -> float | None:
    return None if cell == "-" else float(cell)


class ToneShapes:
    """How a language's tones sound, and how long it pauses after each mark."""

    def __init__(self, accents: Table, edges: Table, pauses: Table) -> None:
        self.accents = {
            name: _Accent(_level(before), float(start), float(end), _level(after), float(stretch))
            for name, before, start, end, after, stretch in accents
        }
        self.edges = {name: tuple(map(float, levels)) for name, *levels in edges}
        self.pauses = {mark: float(seconds) for mark, seconds in pauses}


def shape_phrases(words: Sequence[PhrasedWord], shapes: ToneShapes, language: str) -> tuple[Phrase, ...]:
    """Group the words into phrases, with a target for each syllable."""
    return tuple(
        Phrase(
            tuple(phrase),
            tuple(map(SyllableTarget, _contour(phrase, shapes), _stretches(phrase, shapes))),
            _pause(phrase[-1], shapes),
            language,
        )
        for phrase in split_phrases(words)
    )


def _contour(phrase: Sequence[PhrasedWord], shapes: ToneShapes) -> list[tuple[float, float]]:
    """Tones are joined points on a line where the vowel of syllable n runs from 2n to 2n + 1."""
    accents, count = [], 0
    for word in phrase:
        if word.accent:
            accents.append((2 * (count + (word.lexeme.stress or 0)), shapes.accents[word.accent]))
        count += len(word.lexeme.syllables)
    end = 2 * count - 1
    # Where tones compete for a point, starred tones win over their neighbours, and edges over all.
    tones = {0: -0.5}
    for at, shape in accents:
        if shape.after is not None and at + 2 < end:
            tones[at + 2] = shape.after
        if shape.before is not None and at > 0:
            tones.setdefault(at - 1, shape.before)
        tones[at], tones[at + 1] = shape.start, shape.end
    tones = {at: level + _DECLINATION * (1 - 2 * at / end) for at, level in tones.items()}
    if edge := phrase[-1].boundary:
        start, final, final_accented = shapes.edges[edge]
        if not accents or accents[-1][0] != end - 1:
            tones |= {end - 1: start, end: final}
        elif final_accented < tones[end - 1] < tones[end]:
            # A rise and a fall share the last vowel, so the peak comes at its start.
            tones |= {end - 1: tones[end], end: final_accented}
        else:
            tones[end] = final_accented
    places = sorted(tones)
    line = []
    for left, right in pairwise(places):
        level, slope = tones[left], (tones[right] - tones[left]) / (right - left)
        for step in range(right - left):
            line.append(((level + slope * step) * 100 + 0.5) // 1 / 100)
    line += [round(tones[places[-1]], 2)] * (end + 1 - places[-1])
    return list(zip(line[::2], line[1::2], strict=True))


def _stretches(phrase: Sequence[PhrasedWord], shapes: ToneShapes) -> list[float]:
    stretches: list[float] = []
    for word in phrase:
        lexeme = word.lexeme
        shape = len(lexeme.syllables), lexeme.stress or 0
        accent = shapes.accents[word.accent].stretch if word.accent else None
        stretches += _word_stretches(*shape, accent, lexeme.word.style.emphasis, word.break_index)
    return stretches


@lru_cache(maxsize=1024)
def _word_stretches(
    syllables: int, stress: int, accent: float | None, emphasis: bool, break_index: int
) -> list[float]:
    """`accent` is the stretch of the word's accent, if it has one."""
    own = [_EMPHATIC_STRETCH if emphasis else 1.0 if accent else _WEAK_STRETCH] * syllables
    if accent:
        own[stress] *= accent
    if break_index == SLIGHT:
        own[-1] *= _SLIGHT_BREAK_STRETCH
    return [round(stretch, 2) for stretch in own]


def _pause(last: PhrasedWord, shapes: ToneShapes) -> float:
    word = last.lexeme.word
    if word.pause is not None:
        return word.pause
    return shapes.pauses[word.punctuation or ("." if last.break_index == INTONATIONAL else "breath")]
