"""Ro-ToBI pitch accents and edge tones."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from crainic._core.tables import table_beside
from crainic._languages.ro.grammar.word_classes import class_of, is_weak
from crainic._languages.ro.intonation.tunes import TunedPhrase, choose_tunes
from crainic.utterance import PhrasedWord

_ASKING_ACCENT = "^H*"
_EMPHATIC_ACCENT = "L+^H*"
_NEVER_NUCLEAR = frozenset({"clitic", "article", "preposition"})


class _Tune(NamedTuple):
    first: str
    later: str
    nuclear: str
    phrase_accent: str
    boundary_tone: str


_TUNES = {name: _Tune(*labels) for name, *labels in table_beside(__file__, "tunes")}


def place_tones(words: Sequence[PhrasedWord]) -> tuple[PhrasedWord, ...]:
    """Give accents to the words that bear one, and an edge tone to the last word of each phrase."""
    return tuple(word for phrase in choose_tunes(words) for word in _label(phrase))


def _label(phrase: TunedPhrase) -> Iterator[PhrasedWord]:
    tune = _TUNES[phrase.tune]
    accented = _accented(phrase)
    accents = dict.fromkeys(accented, tune.later) | {accented[0]: tune.first, accented[-1]: tune.nuclear}
    if phrase.asking is not None:
        accents[phrase.asking] = _ASKING_ACCENT
    for at, word in enumerate(phrase.words):
        accent = _EMPHATIC_ACCENT if word.lexeme.word.style.emphasis else accents.get(at)
        edge = None
        if at == len(phrase.words) - 1:
            edge = tune.phrase_accent + (tune.boundary_tone if word.break_index == 4 else "")
        yield PhrasedWord(word.lexeme, word.break_index, accent, edge, word.silent)


def _accented(phrase: TunedPhrase) -> list[int]:
    """The indexes of the accented words; a phrase has at least one."""
    *inner, last = (word.lexeme for word in phrase.words)
    accented = [at for at, lexeme in enumerate(inner) if at == phrase.asking or not is_weak(lexeme)]
    # With nothing after it to lean on, a function word is said in full: "Nu știu unde."
    if not accented or not is_weak(last) or class_of(last).name not in _NEVER_NUCLEAR:
        accented.append(len(inner))
    return accented
