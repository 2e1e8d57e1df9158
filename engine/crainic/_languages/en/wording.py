"""The fixed phrases of `phrases.tsv` and the lists of `word_lists.tsv`."""

from crainic._core.tables import table_beside

Words = tuple[str, ...]

_PHRASES = {name: tuple(words.split()) for name, words in table_beside(__file__, "phrases")}
LISTS = {name: frozenset(words.split()) for name, words in table_beside(__file__, "word_lists")}


def phrase(name: str) -> Words:
    """No words for a name that the table lacks."""
    return _PHRASES.get(name, ())
