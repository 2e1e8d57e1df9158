"""A typed word beside all that it can stand for, and what it tells about how the writer uses marks."""

from typing import NamedTuple

from crainic._core.folding import without_diacritics
from crainic._languages.ro.repair.diacritics import keeps_marks
from crainic._languages.ro.repair.pieces import Case, case_of, is_word, symbol_of
from crainic._languages.ro.repair.spellings import UNSEEN, Lexicon, Origin, Spelling, key_of, unseen

CACHED_WORDS = 4096
ENGLISH_COST = 6.0
"""How much rarer, in nats, an English word is in Romanian text than in English."""
_UNSEEN_NAME = -16.0
_ACRONYM = 3
"""Of so few letters, one unlisted spelling is no better than another: ips, ÎPS."""
_HOPELESS, _HOPELESS_JOIN = 6.0, 7.8


class Word(NamedTuple):
    key: str
    case: Case
    spellings: tuple[Spelling, ...]
    """All that have its letters, the commonest first."""
    typed: Spelling
    choices: tuple[Spelling, ...]
    """The spellings that keep its marks and add no hyphen; never none."""
    joins: tuple[Spelling, ...] = ()
    """Those that keep its marks and add a hyphen."""
    doubt: float = 0.0
    """The log odds, by frequency alone, that it lacks a mark."""
    marked: bool = False
    careful: bool = False
    """It has a mark that no keyboard would add by itself, since it is a common word without it too."""


def read_word(lexicon: Lexicon, piece: str) -> Word:
    symbol = symbol_of(piece)
    if not is_word(piece):
        own = lexicon.spelling(symbol)
        return Word(symbol, Case.SMALL, (own,), own, (own,))
    key, case = without_diacritics(symbol), case_of(piece)
    spellings = lexicon.spellings(key, case != Case.SMALL)
    joins = tuple([each for each in spellings if each.origin == Origin.JOINED])
    choices = tuple([each for each in spellings if each.origin != Origin.JOINED])
    if marked := key != symbol:
        joins = tuple([each for each in joins if keeps_marks(symbol, each.form.replace("-", ""))])
        choices = tuple([each for each in choices if keeps_marks(symbol, each.form)])
    typed = next((each for each in choices if each.form == symbol), None) or unseen(symbol)
    if len(key) <= _ACRONYM and typed.origin == Origin.SEEN:
        choices = tuple([each for each in choices if each is typed or each.origin != Origin.SEEN])
    # The network next to never overrules such odds, and is spared the work.
    best = max([each.log_p for each in choices], default=UNSEEN)
    choices = tuple([each for each in choices if each.log_p > best - _HOPELESS or each.origin < Origin.SEEN])
    joins = tuple([each for each in joins if each.log_p > best - _HOPELESS_JOIN])
    doubt = 0.0
    if choices and choices[0] is not typed and choices[0].origin >= Origin.SEEN:
        as_typed = max(typed.log_p, lexicon.english_log_p(symbol) - ENGLISH_COST)
        doubt = choices[0].log_p - max(as_typed, _UNSEEN_NAME if case else UNSEEN)
    careful = symbol[-1] == "ă" and any(
        each.form == symbol[:-1] + "a" and each.log_p > typed.log_p - 4 for each in spellings
    )
    return Word(
        key_of(spellings[0].form), case, spellings, typed, choices or (typed,), joins, doubt, marked, careful
    )
