"""Repairing the tokens of one sentence before they are spoken.

In order: stretched letters, sh and tz, and typos, since the network reads best what is made of words. Then
the marks and the hyphens that were left out. Last the faults of `suspicions.py`; one makes it read again.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from crainic._core.folding import bare_lower, standardize, without_diacritics
from crainic._core.options import Diacritics
from crainic._languages.ro.repair.diacritics import add_marks, copy_case, letters_of
from crainic._languages.ro.repair.digraphs import read_digraphs
from crainic._languages.ro.repair.doubts import LEADING, TRAILING, Doubt
from crainic._languages.ro.repair.hyphens import may_lack_hyphen
from crainic._languages.ro.repair.network import Reading
from crainic._languages.ro.repair.pieces import LONGEST_SENTENCE, Case, is_word
from crainic._languages.ro.repair.restorer import Restorer, margin_of
from crainic._languages.ro.repair.speller import is_suspect
from crainic._languages.ro.repair.spellings import Origin, Spelling
from crainic._languages.ro.repair.stretched_letters import unstretch
from crainic._languages.ro.repair.typed_words import Word


@dataclass(slots=True)
class _Piece:
    """A token, or a part of one up to a hyphen."""

    text: str
    token: int
    kept: bool
    mended: bool = False
    before: str = ""


class Repaired(NamedTuple):
    tokens: list[str]
    odds: dict[tuple[int, Doubt], float]
    """The answer to each of the caller's questions."""


def repair_sentence(
    restorer: Restorer,
    tokens: Sequence[str],
    diacritics: Diacritics,
    keep: Collection[int],
    marked_text: bool,
    questions: Collection[tuple[int, Doubt]] = (),
) -> Repaired:
    """`questions` are the caller's own doubts, each about the token at an index."""
    kept = frozenset(keep)
    repaired = Repaired([token if index in kept else "" for index, token in enumerate(tokens)], {})
    for start in range(0, len(tokens), LONGEST_SENTENCE):
        pieces = [
            _Piece(part if index in kept else _plain(restorer, part, diacritics), index, index in kept)
            for index, token in enumerate(tokens[start : start + LONGEST_SENTENCE], start)
            for part in _parts(token)
        ]
        reading, chosen = _repair(restorer, pieces, diacritics, marked_text)
        for piece, word, own in zip(pieces, reading.words, chosen, strict=True):
            if not piece.kept:
                repaired.tokens[piece.token] += piece.before + _written(piece.text, word, own)
        if questions and pieces:
            odds = dict(zip([piece.token for piece in pieces], reading.odds(), strict=True))
            repaired.odds.update({(at, doubt): odds[at][doubt] for at, doubt in questions if at in odds})
    return repaired


def mark_sentence(
    restorer: Restorer,
    tokens: Sequence[str],
    diacritics: Diacritics,
    keep: Collection[int],
    marked_text: bool,
) -> list[str]:
    """The tokens with their missing marks and no other change, so that a typo is still heard."""
    kept = frozenset(keep)
    pieces = [(index, part) for index, token in enumerate(tokens) for part in _parts(token)]
    words = (reading := restorer.read([part for _, part in pieces])).words
    fixed = {place for place, (index, _) in enumerate(pieces) if index in kept}
    margin = margin_of([word for place, word in enumerate(words) if place not in fixed], marked_text)
    chosen = restorer.choose(reading, 0.0 if diacritics == "always" else margin, keep=fixed)
    marked = [""] * len(tokens)
    for (index, part), word, own in zip(pieces, words, chosen, strict=True):
        is_known = own is not word.typed and own.origin >= Origin.GUESSED_RARE
        has_same_letters = bare_lower(own.form) == bare_lower(part)
        marked[index] += add_marks(part, own.form) if is_known and has_same_letters else part
    return marked


def _parts(token: str) -> list[str]:
    if "-" in token and " " not in token:
        parts = token.replace("-", "- ").split(" ")
        if len(parts) <= 4 and all(parts) and any(map(is_word, parts)):
            return parts
    return [token] if token else []


def _plain(restorer: Restorer, part: str, diacritics: Diacritics) -> str:
    part = unstretch(restorer.lexicon, part)
    return part if diacritics == "never" else read_digraphs(restorer.lexicon, part)


def _repair(
    restorer: Restorer, pieces: list[_Piece], diacritics: Diacritics, marked_text: bool
) -> tuple[Reading, list[Spelling]]:
    """Changes `pieces`, and gives the spelling of each."""

    def read() -> Reading:
        return restorer.read([piece.text for piece in pieces])

    def choose() -> list[Spelling]:
        words = reading.words
        return restorer.choose(
            reading,
            margin if diacritics == "auto" else 0.0,
            joinable={at for at in range(len(words)) if may_lack_hyphen(words, at) and _is_whole(pieces, at)},
            keep={place for place, piece in enumerate(pieces) if piece.kept},
            unmarked={place for place, piece in enumerate(pieces) if piece.mended},
        )

    reading = read()
    typed = [word for word, piece in zip(reading.words, pieces, strict=True) if not piece.kept]
    margin = margin_of(typed, marked_text)
    if _mend(restorer, pieces, reading.words):
        reading = read()
    chosen = choose()
    free = [
        not (piece.kept or piece.mended) and own.origin != Origin.JOINED and _is_whole(pieces, place)
        for place, (piece, own) in enumerate(zip(pieces, chosen, strict=True))
    ]
    if faults := restorer.inspector.faults(reading, chosen, free, margin):
        for place, meant in faults.items():
            _put_right(pieces, place, meant)
        reading = read()
        chosen = choose()
    return reading, [word.typed for word in reading.words] if diacritics == "never" else chosen


def _put_right(pieces: Sequence[_Piece], place: int, meant: Spelling) -> None:
    piece, key = pieces[place], without_diacritics(meant.form)
    if key.endswith("-"):
        pieces[place + 1].token = piece.token
        piece.text += "-"
    elif len(key) > len(letters_of(piece.text)):
        piece.text += piece.text[-1]
    else:
        piece.text, piece.mended = copy_case(piece.text, key), True


def _is_whole(pieces: Sequence[_Piece], place: int) -> bool:
    """Whether no hyphen ties the piece to a neighbour."""
    return not pieces[place].text.endswith("-") and not (
        place and pieces[place - 1].token == pieces[place].token
    )


def _mend(restorer: Restorer, pieces: list[_Piece], words: Sequence[Word]) -> bool:
    mended = False
    # From the end, since a split moves the pieces after it.
    for place in reversed(range(len(words))):
        piece, word = pieces[place], words[place]
        if (
            not is_suspect(word)
            or piece.kept
            or word.key in LEADING
            or word.key in TRAILING
            or not _is_whole(pieces, place)
            or _is_name(piece.text, words, place)
        ):
            continue
        if parts := restorer.speller.mend(words, place):
            first, _, second = copy_case(piece.text, " ".join(parts)).partition(" ")
            pieces[place : place + 1] = [
                _Piece(first, piece.token, kept=False, mended=True),
                *[_Piece(second, piece.token, False, True, "" if first.endswith("-") else " ")]
                * bool(second),
            ]
            mended = True
    return mended


def _is_name(text: str, words: Sequence[Word], place: int) -> bool:
    """A capital marks a name or a code, unless it opens the sentence and no other follows it."""
    if words[place].case == Case.SMALL:
        return not (text.islower() or text.isupper() or text.istitle())
    opens = not any(word.key[0].isalpha() for word in words[:place])
    return not (opens and text.istitle()) or any(word.case for word in words[place + 1 : place + 2])


def _written(text: str, word: Word, chosen: Spelling) -> str:
    if not word.key[0].isalpha():
        return text
    if chosen is word.typed and (text.isascii() or chosen.origin < Origin.SEEN):
        return standardize(text)
    return copy_case(standardize(text), chosen.form)
