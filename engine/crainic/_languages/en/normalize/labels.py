"""Runs of letters that may be no word: acronyms, and the parts of names, addresses and codes."""

from crainic._core.folding import search_form
from crainic._core.patterns import compiled
from crainic._languages.en.pronunciation.lexicon import shipped_lexicon
from crainic._languages.en.wording import LISTS, Words
from crainic.text._expansion import LETTER_PREFIX

_LONGEST_ACRONYM = 5


def letters(written: str) -> Words:
    return tuple([LETTER_PREFIX + char.upper() for char in written if char.isalpha()])


def read_label(written: str, *, shouted: bool = False) -> Words:
    """A word, or its letters. Among `shouted` words, capitals do not make an acronym."""
    key, lexicon = search_form(written), shipped_lexicon()
    if len(key) == 1:
        return letters(written)
    if key in LISTS["said"]:
        return (written,)
    if compiled("[A-Z]{2,5}s").fullmatch(written) and len(stem := read_label(written[:-1])) > 1:
        return (*stem[:-1], stem[-1] + "'s")
    has_vowel = compiled("[aeiouy]").search(key) or key.startswith(("hm", "sh", "ps"))
    if not has_vowel:
        return letters(written)
    if written.isupper() and not shouted and len(key) <= _LONGEST_ACRONYM:
        is_word = lexicon.is_common(key) or (len(key) > 3 and lexicon.has(key))
        return (written,) if is_word and key not in LISTS["spelled"] else letters(written)
    return (written,) if len(key) > 3 or lexicon.has(key) or shouted else letters(written)


def read_word(written: str, *, shouted: bool) -> Words:
    """A typed word, which may have capitals inside it, or an apostrophe."""
    stem, apostrophe, ending = written.replace("’", "'").partition("'")
    if apostrophe:
        said = read_label(stem, shouted=shouted) if len(stem) > 1 and ending == "s" else (stem,)
        return (*said[:-1], f"{said[-1]}'{ending}")
    parts = compiled(r"[A-Z]{2,}s?(?![a-z])|[A-Z][^A-Z]*|[^A-Z]+").findall(written)
    if len(parts) == 1 or (shipped_lexicon().has(written.lower()) and len(written) > 4):
        return read_label(written, shouted=shouted)
    return tuple([word for part in parts for word in read_label(part)])
