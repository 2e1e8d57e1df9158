"""Phrases and their ToBI labels: a fall for statements and wh-questions, and a rise for yes/no questions.

The network that reads each phrase has learned the rest of the tune from the English recordings.
"""

from collections.abc import Iterator, Sequence
from functools import cache

from crainic._core.tables import table_beside
from crainic._languages.en.wording import LISTS, phrase
from crainic.prosody._contour import ToneShapes, shape_phrases
from crainic.prosody._digit_runs import with_careful_digits
from crainic.prosody._phrases import CLITIC, INTERMEDIATE, INTONATIONAL, WORD, split_phrases
from crainic.utterance import Lexeme, Phrase, PhrasedWord

_DIGITS = frozenset(phrase("ones")[:10])
_ONE_BREATH, _SHORTEST_PHRASE = 22, 6  # Syllables.
_PAUSES = {",": 0.18, ";": 0.3, ":": 0.3, "—": 0.25, "…": 0.45, "breath": 0.1, "catch": 0.03}
_SENTENCE_PAUSE = 0.4
_FALL = "L-L%"


def place_breaks(lexemes: Sequence[Lexeme]) -> list[PhrasedWord]:
    lexemes = with_careful_digits(lexemes, _DIGITS)
    indices = [CLITIC if each.stress is None else WORD for each in lexemes]
    start = 0
    for at, lexeme in enumerate(lexemes):
        word, is_last = lexeme.word, at == len(lexemes) - 1
        if is_last or word.punctuation or word.pause is not None:
            indices[at] = INTONATIONAL if is_last or word.punctuation not in ("", ",") else INTERMEDIATE
            for breath in _breaths(lexemes, start, at + 1):
                indices[breath] = INTERMEDIATE
            start = at + 1
    return list(map(PhrasedWord, lexemes, indices))


def _breaths(lexemes: Sequence[Lexeme], start: int, end: int) -> Iterator[int]:
    """A long run is cut near its middle: before a conjunction, or else before a preposition."""
    total = sum(len(each.syllables) for each in lexemes[start:end])
    if total <= _ONE_BREATH:
        return
    costs, before = [], 0
    for at in range(start, end - 1):
        before += len(lexemes[at].syllables)
        left, right = lexemes[at].word, lexemes[at + 1].word
        key = right.text.lower()
        kind = 0 if key in LISTS["joint"] else 5 if key in LISTS["slight_joint"] else None
        is_open = lexemes[at].stress is not None and left.span != right.span
        if kind is not None and is_open and _SHORTEST_PHRASE <= before <= total - _SHORTEST_PHRASE:
            costs.append((kind + abs(before - total / 2), at))
    if costs:
        yield (cut := min(costs)[1])
        yield from _breaths(lexemes, start, cut + 1)
        yield from _breaths(lexemes, cut + 1, end)


def place_tones(words: Sequence[PhrasedWord]) -> list[PhrasedWord]:
    phrases, labelled = split_phrases(words), []
    openers = {each.lexeme.word.text.lower().replace("’", "'") for own in phrases for each in own[:1]}
    for own in phrases:
        mark = own[-1].lexeme.word.punctuation
        if own[-1].break_index < INTONATIONAL:
            edge = "H-"
        elif mark == "?":
            edge = "H-H%" if openers.isdisjoint(LISTS["wh"]) else _FALL
        else:
            edge = "H-L%" if mark in (",", "—") else _FALL
        stressed = [word for word in own if word.lexeme.stress is not None]
        for word in own:
            accent = "L*" if edge == "H-H%" and stressed and word is stressed[-1] else "H*"
            accent = "L+^H*" if word.lexeme.word.style.emphasis else accent
            has_accent = word.lexeme.stress is not None
            labelled.append(
                word._replace(
                    accent=accent if has_accent else None, boundary=edge if word is own[-1] else None
                )
            )
    return labelled


@cache
def _shapes() -> ToneShapes:
    accents, edges = (table_beside(__file__, name) for name in ("accents", "edges"))
    return ToneShapes(accents, edges, _PAUSES | dict.fromkeys(".?!", _SENTENCE_PAUSE))


def set_targets(words: Sequence[PhrasedWord]) -> tuple[Phrase, ...]:
    """A fall is left to the voice, which has recordings of it."""
    return tuple(
        own._replace(targets=tuple([target._replace(firm=False) for target in own.targets]))
        if own.words[-1].boundary == _FALL and not any(word.lexeme.word.style.emphasis for word in own.words)
        else own
        for own in shape_phrases(words, _shapes(), "en")
    )
