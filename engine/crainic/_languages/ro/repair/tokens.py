"""Repair as a stage of the pipeline: tokens in, tokens out."""

import re
from collections.abc import Collection, Sequence

from crainic._core.options import SpeechOptions
from crainic._languages.ro.repair import (
    add_diacritics,
    has_diacritics,
    looks_romanian,
    repair_words,
    word_frequency,
)
from crainic._languages.ro.repair.names import find_names
from crainic.text._cleaning import ACUTE
from crainic.text._expansion import LETTER_PREFIX
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token

_STAND_INS = {Kind.NUMBER: "0", Kind.NAME: "x1", Kind.EXACT: "x1", Kind.ADDRESS: "x1"}
# "O" and "a doua" tell repair that the noun after them has no article.
_LIKE_ARTICLE = re.compile(r"1|(?:\d\d?|[IVX]+)[- ]?(?:a|lea)")
_CONSONANTS = re.compile("[b-df-hj-np-tv-xz]{2,4}", re.IGNORECASE)
_COLUMNS = re.compile(r"\w {2,}\S+ {2,}\w")
_LONGEST_UNIT = 3


def repair_tokens(tokens: Sequence[Token], source: Source, options: SpeechOptions) -> Sequence[Token]:
    """Give each typed word its repaired spelling. The other tokens only serve as its context."""
    texts: list[str] = []
    typed: dict[int, int] = {}  # From a place in `texts` to the place in `tokens`.
    for at, token in enumerate(tokens):
        if token.kind is Kind.WORD:
            typed[len(texts)] = at
            texts.append(token.text.replace("’", "'"))
        elif token.kind is Kind.PHRASE:
            texts += [word.lstrip(LETTER_PREFIX) for word in token.words]
        elif token.kind is Kind.NUMBER and _LIKE_ARTICLE.fullmatch(token.text) and len(token.words) == 1:
            texts.append(token.words[0] if token.words[0] not in ("unu", "întâi") else "0")
        elif token.kind is Kind.NUMBER and token.words[-1:] == ("de",):
            texts += ["0", "de"]
        elif stand_in := _STAND_INS.get(token.kind) or token.punctuation or token.text[:1].strip():
            texts.append(stand_in)
    if not typed:
        return tokens
    repaired = _repaired(texts, typed.keys(), source, options)
    result = list(tokens)
    for place, at in typed.items():
        token, word = tokens[at], repaired[place]
        if not word and place - 1 in typed:
            result[typed[place - 1]] = result[typed[place - 1]]._replace(end=token.end)
        if source.stressed and len(word) == len(token.text):
            word = "".join(
                [char + ACUTE * (offset in source.stressed) for offset, char in enumerate(word, token.start)]
            )
        result[at] = token._replace(words=tuple(word.split()))
    return result


def _repaired(texts: list[str], typed: Collection[int], source: Source, options: SpeechOptions) -> list[str]:
    if options.repair == "none" or (options.repair == "diacritics" and not _is_prose(texts, typed, source)):
        return texts
    names = {place: name for place, name in find_names(texts).items() if place in typed}
    if options.diacritics != "never":
        texts = [names.get(place, text) for place, text in enumerate(texts)]
    keep = [
        place
        for place in range(len(texts))
        if place not in typed or place in names or _is_fragile(texts, place)
    ]
    mend = repair_words if options.repair == "all" else add_diacritics
    return mend(texts, diacritics=options.diacritics, keep=keep, marked_text=has_diacritics(source.opening))


def _is_prose(texts: Sequence[str], typed: Collection[int], source: Source) -> bool:
    """A lone word is being proofread. English, and columns, are a program's."""
    if len(typed) < 2 or _COLUMNS.search(source.opening):
        return False
    return looks_romanian([texts[place] for place in typed])


def _is_fragile(texts: Sequence[str], place: int) -> bool:
    """What repair could only harm: "vzt" has too little to mend, and "mA" or "5000 mha" is a unit."""
    text = texts[place]
    if _CONSONANTS.fullmatch(text) or (
        len(text) <= _LONGEST_UNIT and text[0].islower() and not text.islower()
    ):
        return True
    return len(text) <= _LONGEST_UNIT and "0" in texts[max(place - 2, 0) : place] and not word_frequency(text)
