"""From ToBI labels to what a voice takes: pitch and duration targets, and pauses."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from crainic._core.tables import Table
from crainic.prosody._phrases import INTONATIONAL, SLIGHT, split_phrases
from crainic.utterance import Phrase, PhrasedWord, SyllableTarget

# Pitch drifts down through a phrase, from this far above the median to as far below it.
_DECLINATION = 0.7
_EMPHATIC_STRETCH = 1.2
_SLIGHT_BREAK_STRETCH = 1.15
_RAISED = "^"


class _Accent(NamedTuple):
    before: float | None
    start: float
    end: float
    after: float | None


def _level(cell: str) -> float | None:
    return None if cell == "-" else float(cell)


class ToneShapes:
    """How a language's tones sound, and how long it pauses after each mark."""

    def __init__(self, accents: Table, edges: Table, pauses: Mapping[str, float]) -> None:
        self.accents = {
            name: _Accent(_level(before), float(start), float(end), _level(after))
            for name, before, start, end, after in accents
        }
        self.edges = {name: tuple(map(float, levels)) for name, *levels in edges}
        self.pauses = pauses


def shape_phrases(words: Sequence[PhrasedWord], shapes: ToneShapes, language: str) -> tuple[Phrase, ...]:
    """Group the words into phrases, with a target for each syllable."""
    return tuple(
        Phrase(
            tuple(phrase),
            tuple(map(SyllableTarget, _contour(phrase, shapes), _stretches(phrase), _firmness(phrase))),
            _pause(phrase[-1], shapes),
            language,
            opens_sentence=not at,
        )
        for at, phrase in enumerate(split_phrases(words))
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


def _firmness(phrase: Sequence[PhrasedWord]) -> list[bool]:
    """The tune decides from a sentence's last accent to its end, and on a raised accent."""
    firm: list[bool] = []
    nucleus = 0
    for word in phrase:
        own = [False] * len(word.lexeme.syllables)
        if word.accent:
            nucleus = len(firm) + (word.lexeme.stress or 0)
            own[word.lexeme.stress or 0] = _RAISED in word.accent
        firm += own
    if (phrase[-1].boundary or "").endswith("%"):
        firm[nucleus:] = [True] * (len(firm) - nucleus)
    return firm


def _stretches(phrase: Sequence[PhrasedWord]) -> list[float]:
    stretches: list[float] = []
    for word in phrase:
        stretches += [_EMPHATIC_STRETCH if word.lexeme.word.style.emphasis else 1.0] * len(
            word.lexeme.syllables
        )
        if word.break_index == SLIGHT:
            stretches[-1] = round(stretches[-1] * _SLIGHT_BREAK_STRETCH, 2)
    return stretches


def _pause(last: PhrasedWord, shapes: ToneShapes) -> float:
    word = last.lexeme.word
    if word.pause is not None:
        return word.pause
    if not last.silent:
        return shapes.pauses["catch"]
    return shapes.pauses[word.punctuation or ("." if last.break_index == INTONATIONAL else "breath")]
