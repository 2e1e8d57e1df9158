"""sh and tz, which stand for ș and ț on a keyboard that has neither."""

from crainic._core.folding import standard_lower, without_diacritics
from crainic._core.patterns import lazy
from crainic._languages.ro.repair.diacritics import keeps_marks
from crainic._languages.ro.repair.pieces import is_word
from crainic._languages.ro.repair.spellings import Lexicon, Origin

_DIGRAPH = lazy("[sS][hH]|[tT][zZ]")
_LETTER = {"s": "ș", "S": "Ș", "t": "ț", "T": "Ț"}
_RAREST_WORD, _RAREST_CAPITALISED = -17.0, -12.0
_ENGLISH_COST = 3.0


def read_digraphs(lexicon: Lexicon, piece: str) -> str:
    """Shtiu is Știu, while cash and Fritz stay."""
    if len(piece) < 3 or not _DIGRAPH.search(piece) or not is_word(piece):
        return piece
    changed = _DIGRAPH.sub(lambda match: _LETTER[match[0][0]], piece)
    typed, form = standard_lower(piece), standard_lower(changed)
    if lexicon.is_inflected_loan(typed):
        return piece
    least = max(
        _RAREST_WORD if piece[0].islower() or piece.isupper() else _RAREST_CAPITALISED,
        lexicon.spelling(typed).log_p,
        lexicon.english_log_p(typed) - _ENGLISH_COST,
    )
    listed = (each for each in lexicon.stored(without_diacritics(form)) if each.origin >= Origin.LISTED)
    return changed if any(each.log_p > least and keeps_marks(form, each.form) for each in listed) else piece
