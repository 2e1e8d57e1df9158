"""Hyphens that were left out, or typed as spaces: m am, într o, dă mi."""

import re
from collections.abc import Iterator, Sequence

from crainic._core.folding import without_diacritics
from crainic._languages.ro.clitics import CLITICS
from crainic._languages.ro.repair.pieces import NUMBER, Case
from crainic._languages.ro.repair.spellings import Lexicon, Origin
from crainic._languages.ro.repair.trigrams import Trigrams
from crainic._languages.ro.repair.typed_words import Word

CLITIC_KEYS = {role: frozenset(map(without_diacritics, words)) for role, words in CLITICS.items()}
_LEADING, _TRAILING = CLITIC_KEYS["leading"], CLITIC_KEYS["trailing"]
_LEAST_GAIN = 2.0
_PARTICIPLE = re.compile(r".+(?:[aiupr]t|[aeiuorn]s)-?|fost")
_BEFORE_PARTICIPLE = frozenset(("mai", "tot", "si", "cam", "prea"))


def may_lack_hyphen(words: Sequence[Word], place: int) -> bool:
    """A common "la" or "sau" can be l-a or s-au only before a participle."""
    word = words[place]
    if not word.joins or word.typed.log_p < word.joins[0].log_p:
        return bool(word.joins)
    return not word.joins[0].form.endswith(("-a", "-au")) or precedes_participle(words, place)


def precedes_participle(words: Sequence[Word], place: int) -> bool:
    following = (word.key for word in words[place + 1 : place + 4] if word.key not in _BEFORE_PARTICIPLE)
    return _PARTICIPLE.fullmatch(next(following, "")) is not None


def lost_hyphens(lexicon: Lexicon, trigrams: Trigrams, words: Sequence[Word], margin: float) -> Iterator[int]:
    """The places of the words that a hyphen should follow."""
    likeliest = None
    for place in range(len(words) - 1):
        first, second = words[place], words[place + 1]
        if not (first.key in _LEADING or second.key in _TRAILING) or not first.key.isalpha():
            continue
        # A capital is a label, as in "vitamina C a"; a letter after a number is a unit.
        if second.case or (place and (first.case != Case.SMALL or _is_unit(words[place - 1], first))):
            continue
        pairs = (each.form for each in lexicon.stored(first.key + second.key) if each.origin == Origin.JOINED)
        leads = [
            lexicon.spelling(form[: len(first.key) + 1]) for form in pairs if form.find("-") == len(first.key)
        ]
        if leads:
            likeliest = likeliest or [word.choices[0] for word in words]
            apart, joined = (
                max(trigrams.log_p_between(likeliest, place, [each]) for each in own)
                for own in (first.choices, leads)
            )
            if joined - apart > _LEAST_GAIN + margin / 2:
                yield place


def _is_unit(before: Word, word: Word) -> bool:
    return before.key == NUMBER and len(word.key) == 1
