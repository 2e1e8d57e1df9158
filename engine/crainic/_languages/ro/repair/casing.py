"""Capitals as in Boroș's thesis: Viterbi over each word in small letters, with a capital, and in capitals."""

import math
from collections.abc import Iterator, Sequence

from crainic._core.storage import Model
from crainic._languages.ro.repair.pieces import LONGEST_SENTENCE, NUMBER, Case, is_word
from crainic._languages.ro.repair.spellings import Origin, Spelling, unseen
from crainic._languages.ro.repair.trigrams import Trigrams
from crainic.lexical._hashed import EMPTY, ByteTable, code_of, extend

FORMAT = 1
EVEN_ODDS = 8
"""A word's byte holds two log odds against small letters, of a capital and of capitals, plus this."""
_NEGLIGIBLE = 6.0
# The thesis's lexicon bias: a word that no list has is probably a name.
_UNKNOWN_ODDS = (0.0, 0.7, -2.0)
_ACRONYM_ODDS = (0.0, -1.0, 1.0)


def in_case(word: str, case: int) -> str:
    return (word, word[:1].upper() + word[1:], word.upper())[case]


class Caser:
    def __init__(self, model: Model) -> None:
        self._odds = ByteTable(model.array("odds"))
        self._trigrams = Trigrams(ByteTable(model.array("trigrams")))
        self._abbreviations = frozenset(model.settings["abbreviations"].split())

    def recase(self, pieces: Sequence[str], spellings: Sequence[Spelling]) -> list[str]:
        """A line's pieces with their capitals. Typed capitals stay, unless the line has nothing else."""
        if "".join(pieces).isupper() and sum(map(is_word, pieces)) > 1:
            pieces = [piece.lower() if is_word(piece) and _has_one_case(piece) else piece for piece in pieces]
        recased = []
        for start, end, opens in self._sentences(spellings):
            alternatives = [
                self._alternatives(pieces[place], spellings[place]) for place in range(start, end)
            ]
            path = self._trigrams.best_path([list(own) for own in alternatives])
            for piece, own, chosen in zip(pieces[start:end], alternatives, path, strict=True):
                case = max(own[chosen], Case.CAPITAL) if opens else own[chosen]
                changeable = is_word(piece) and piece.islower() and _has_one_case(piece)
                recased.append(in_case(piece, case) if changeable else piece)
                opens = opens and not piece[0].isalnum()
        return recased

    def _sentences(self, spellings: Sequence[Spelling]) -> Iterator[tuple[int, int, bool]]:
        """Ranges of pieces, and whether each opens a sentence."""
        start, opens = 0, True
        for end, spelling in enumerate(spellings, 1):
            before = spellings[end - 2].form if end > 1 else NUMBER
            short = before in self._abbreviations or (
                len(before) == 1 and before.isalpha() and before not in "aeo"
            )
            ended = spelling.form in ("!", "?") or (spelling.form == "." and not short)
            if ended or end - start == LONGEST_SENTENCE or end == len(spellings):
                yield start, end, opens
                start, opens = end, ended

    def _alternatives(self, piece: str, spelling: Spelling) -> dict[Spelling, Case]:
        if not is_word(piece):
            return {spelling: Case.SMALL}
        if not piece.islower():
            case = Case.UPPER if piece.isupper() and len(piece) > 1 else Case.CAPITAL
            return {unseen(in_case(spelling.form, case), spelling.log_p): case}
        odds: Sequence[float]
        if (byte := self._odds.get(extend(EMPTY, code_of(spelling.form)))) is not None:
            odds = (0, (byte >> 4) - EVEN_ODDS, (byte & 15) - EVEN_ODDS)
        elif spelling.origin >= Origin.GUESSED_RARE:
            return {spelling: Case.SMALL}
        else:
            odds = (
                _ACRONYM_ODDS
                if len(piece) <= 3 or not set(spelling.form) & set("aăâeiîouy")
                else _UNKNOWN_ODDS
            )
        total = math.log(sum(map(math.exp, odds)))
        return {
            unseen(in_case(spelling.form, case), spelling.log_p + odds[case] - total): case
            for case in Case
            if odds[case] > max(odds) - _NEGLIGIBLE
        }


def _has_one_case(word: str) -> bool:
    """False for such letters as ß, whose capital is other letters."""
    return word.upper().lower() == word.lower() and len(word.lower()) == len(word)
