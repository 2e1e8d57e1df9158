"""The fixed phrases of `phrases.tsv` and the lists of `word_lists.tsv`, which every reader shares."""

from collections import defaultdict

from crainic._core.folding import bare_lower
from crainic._core.tables import table_beside

Words = list[str]

_PHRASES = {name: tuple(words.split()) for name, words in table_beside(__file__, "phrases")}


def phrase(name: str) -> Words:
    return list(_PHRASES[name])


def find_phrase(name: str) -> tuple[str, ...]:
    """No words for a name that the table lacks."""
    return _PHRASES.get(name, ())


def word_list(name: str) -> frozenset[str]:
    """In lower case and without diacritics."""
    return _LISTS[name]


def _read_lists() -> dict[str, frozenset[str]]:
    lists: defaultdict[str, frozenset[str]] = defaultdict(frozenset)
    for name, words in table_beside(__file__, "word_lists"):
        lists[name] |= frozenset(bare_lower(words).split())
    return dict(lists)


_LISTS = _read_lists()
