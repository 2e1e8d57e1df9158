"""Repair as a stage of the pipeline: tokens in, tokens out."""

import re
from collections.abc import Collection, Sequence

from crainic._core.folding import bare_lower
from crainic._core.options import SpeechOptions
from crainic._core.patterns import lazy
from crainic._languages.ro.repair import (
    add_diacritics,
    has_diacritics,
    looks_romanian,
    word_frequency,
)
from crainic._languages.ro.repair.doubts import Doubt
from crainic._languages.ro.repair.names import find_names
from crainic._languages.ro.repair.restorer import shipped_restorer
from crainic._languages.ro.repair.sentence import Repaired, repair_sentence
from crainic._languages.ro.wording import word_list
from crainic.text._cleaning import ACUTE
from crainic.text._expansion import LETTER_PREFIX
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token

_STAND_INS = {Kind.NUMBER: "0", Kind.NAME: "x1", Kind.EXACT: "x1", Kind.ADDRESS: "x1"}
# "O" and "a doua" tell repair that the noun after them has no article.
_LIKE_ARTICLE = lazy(r"1|(?:\d\d?|[IVX]+)[- ]?(?:a|lea)")
_CONSONANTS = lazy("[b-df-hj-np-tv-xz]{2,4}", re.IGNORECASE)
_COLUMNS = lazy(r"\w {2,}\S+ {2,}\w")
_WITH_UNIT = lazy(r"[\d.,-]+ (?:de )?[^\W\d_]+\.?|[\d.,]+[^\W\d_]{2,}")
_VERB = lazy(r"[a-z]{2,}(?:[aiu]t|[aiu]s|[ae]m|esc|ez|[aei]ti|za)|adu|pune|erau|da-mi")
_TWOS = ("2", "12", "22")
_LONGEST_UNIT = 3
_COMMON_LABEL = -12.0
# In log odds. The network is not shown an abbreviation's dot, which makes the end of a sentence far likelier.
_NEEDED = {Doubt.FEMININE: -0.5, Doubt.STOP: -3.0}


def repair_tokens(tokens: Sequence[Token], source: Source, options: SpeechOptions) -> Sequence[Token]:
    """Give each typed word its repaired spelling. The other tokens serve as its context."""
    texts: list[str] = []
    typed: dict[int, int] = {}  # From a place in `texts` to the place in `tokens`.
    questions: dict[tuple[int, Doubt], int] = {}
    for at, token in enumerate(tokens):
        if token.kind is Kind.WORD:
            typed[len(texts)] = at
            texts.append(token.text.replace("’", "'"))
        else:
            texts += _stand_ins(token)
            if token.words and (doubt := _doubt_about(tokens, at, source.text)) is not None:
                questions[len(texts) - 1, doubt] = at
    if not typed:
        return tokens
    repaired, odds = _repaired(texts, typed.keys(), questions.keys(), source, options)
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
    for (place, doubt), own in odds.items():
        if own > _NEEDED[doubt]:
            token = tokens[at := questions[place, doubt]]
            result[at] = (
                token._replace(punctuation=".")
                if doubt is Doubt.STOP
                else token._replace(words=(*token.words[:-1], token.words[-1].replace("doi", "două")))
            )
    return result


def _stand_ins(token: Token) -> list[str]:
    """What the models, which learned from prose, see of a token that is not a typed word."""
    words = token.words
    if token.kind is Kind.PHRASE:
        return [word.lstrip(LETTER_PREFIX) for word in words]
    if token.kind is Kind.NUMBER and words:
        if _LIKE_ARTICLE.fullmatch(token.text) and len(words) == 1:
            return [words[0] if words[0] not in ("unu", "întâi") else "0"]
        if words[-1] == "de" or (_WITH_UNIT.fullmatch(token.text) and words[-1].isalpha()):
            return ["0", *words[-2:]] if words[-2:-1] == ("de",) else ["0", words[-1]]
    stand_in = _STAND_INS.get(token.kind) or token.punctuation or token.text[:1].strip()
    return [stand_in] if stand_in else []


def _doubt_about(tokens: Sequence[Token], at: int, text: str) -> Doubt | None:
    token = tokens[at]
    following = tokens[at + 1] if at + 1 < len(tokens) else None
    next_word = bare_lower(following.text) if following and following.kind is Kind.WORD else ""
    if text[token.end - 1 : token.end + 1] == ". " and token.kind in (Kind.PHRASE, Kind.NUMBER):
        return Doubt.STOP if next_word and at and text[token.end + 1 : token.end + 2].islower() else None
    if token.text in _TWOS and token.words[-1].startswith("doi") and at:
        before = bare_lower(tokens[at - 1].text)
        may_count = before in word_list("counting") or (
            before not in word_list("label") | word_list("never-counted") and bool(_VERB.fullmatch(before))
        )
        is_bare = next_word in word_list("never-counted") or not following or bool(following.punctuation)
        return Doubt.FEMININE if is_bare and may_count else None
    return None


def _repaired(
    texts: list[str],
    typed: Collection[int],
    questions: Collection[tuple[int, Doubt]],
    source: Source,
    options: SpeechOptions,
) -> Repaired:
    if options.repair == "none" or (options.repair == "diacritics" and not _is_prose(texts, typed, source)):
        return Repaired(texts, {})
    names = {place: name for place, name in find_names(texts).items() if place in typed}
    if options.diacritics != "never":
        texts = [names.get(place, text) for place, text in enumerate(texts)]
    keep = [
        place
        for place in range(len(texts))
        if place not in typed or place in names or _is_fragile(texts, place)
    ]
    diacritics, marked_text = options.diacritics, has_diacritics(source.opening)
    if options.repair == "all":
        return repair_sentence(shipped_restorer(), texts, diacritics, keep, marked_text, questions)
    return Repaired(add_diacritics(texts, diacritics=diacritics, keep=keep, marked_text=marked_text), {})


def _is_prose(texts: Sequence[str], typed: Collection[int], source: Source) -> bool:
    """A lone word is being proofread. English, and columns, are a program's."""
    if len(typed) < 2 or _COLUMNS.search(source.opening):
        return False
    return looks_romanian([texts[place] for place in typed])


def _is_fragile(texts: list[str], place: int) -> bool:
    """What repair could only harm: "vzt" has too little to mend, and "mA" or "5000 mha" is a unit.

    The "in" of a Latin or an English phrase stays too, as does the article of a field's label: "Adresa:".
    """
    text = texts[place]
    if text.lower() == "in":
        before, after = (
            " ".join(texts[place - 1 : place]).lower(),
            " ".join(texts[place + 1 : place + 2]).lower(),
        )
        return after in word_list("latin") or before in word_list("before_english_in")
    if (
        text[-1] == "a"
        and texts[place + 1 : place + 2] == [":"]
        and not (place and texts[place - 1].isalpha())
    ):
        return shipped_restorer().lexicon.spelling(text.lower()).log_p > _COMMON_LABEL
    if _CONSONANTS.fullmatch(text) or (
        len(text) <= _LONGEST_UNIT and text[0].islower() and not text.islower()
    ):
        return True
    return len(text) <= _LONGEST_UNIT and "0" in texts[max(place - 2, 0) : place] and not word_frequency(text)
