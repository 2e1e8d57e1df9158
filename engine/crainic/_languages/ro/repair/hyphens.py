"""Hyphens that were left out: sa dus, lam văzut."""

from collections.abc import Sequence

from crainic._core.patterns import lazy
from crainic._languages.ro.repair.typed_words import Word

_PARTICIPLE = lazy(r".+(?:[aiupr]t|[aeiuorn]s)-?|fost")
_BEFORE_PARTICIPLE = frozenset(("mai", "tot", "si", "cam", "prea"))


def may_lack_hyphen(words: Sequence[Word], place: int) -> bool:
    """A common "la" or "sau" can be l-a or s-au only before a participle. "Io" is how people say "eu"."""
    word = words[place]
    if word.key == "io":
        return False
    if not word.joins or word.typed.log_p < word.joins[0].log_p:
        return bool(word.joins)
    return not word.joins[0].form.endswith(("-a", "-au")) or precedes_participle(words, place)


def precedes_participle(words: Sequence[Word], place: int) -> bool:
    following = (word.key for word in words[place + 1 : place + 4] if word.key not in _BEFORE_PARTICIPLE)
    return _PARTICIPLE.fullmatch(next(following, "")) is not None
