"""Repair as a stage of the pipeline: tokens in, tokens out."""

import re
from collections.abc import Sequence

from crainic._core.options import Diacritics
from crainic._languages.ro.repair import has_diacritics, repair_words
from crainic.text._cleaning import ACUTE
from crainic.text._expansion import LETTER_PREFIX
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token

_STAND_INS = {Kind.NUMBER: "0", Kind.NAME: "x1", Kind.ADDRESS: "x1"}
# "O" and "a doua" tell repair that the noun after them has no article.
_LIKE_ARTICLE = re.compile(r"1|(?:\d\d?|[IVX]+)[- ]?(?:a|lea)")
_CONSONANTS = re.compile("[b-df-hj-np-tv-xz]{2,4}", re.IGNORECASE)


def repair_tokens(tokens: Sequence[Token], source: Source, diacritics: Diacritics) -> Sequence[Token]:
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
    # Without a vowel there is too little to mend: "vzt" would become "vot".
    keep = [place for place, text in enumerate(texts) if place not in typed or _CONSONANTS.fullmatch(text)]
    repaired = repair_words(
        texts, diacritics=diacritics, keep=keep, marked_text=has_diacritics(source.opening)
    )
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
