"""From the tokens of a sentence to its words: repaired, with their spans, punctuation and style."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from crainic._options import Diacritics
from crainic.text._cleaning import ACUTE, VOWELS, compose
from crainic.text._expansion import GROUP_BREAK, LETTER_PREFIX
from crainic.text._repair import repair_words
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token
from crainic.text._vocabulary import phrase
from crainic.utterance import Origin, Sentence, Word

GROUP_PAUSE = 0.12
LONGEST_PAUSE = 10.0
# Of two marks after one word, the later in this string stays.
_STRENGTH = " ,—:;.…!?"
_STAND_INS = {Kind.NUMBER: "0", Kind.NAME: "x1", Kind.ADDRESS: "x1"}
_ONE = re.compile(r"1(?![.,: ]?\d)")
# "O" and "a doua" tell repair that the noun after them has no article.
_LIKE_ARTICLE = re.compile(r"1|(?:\d\d?|[IVX]+)[- ]?(?:a|lea)")
_CONSONANTS = re.compile("[b-df-hj-np-tv-xz]{2,4}", re.IGNORECASE)
_ACCENT_APART = {ord(compose(vowel + ACUTE)): vowel + ACUTE for vowel in VOWELS if vowel not in "îÎ"}
_ACCENTED = frozenset([ACUTE, *map(chr, _ACCENT_APART)])


def repair(tokens: Sequence[Token], source: Source, diacritics: Diacritics, marked_text: bool) -> None:
    """Give each typed word its repaired spelling. The other tokens only serve as its context."""
    texts: list[str] = []
    typed: dict[int, Token] = {}
    for token in tokens:
        if token.kind is Kind.WORD:
            typed[len(texts)] = token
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
        return
    # Without a vowel there is too little to mend: "vzt" would become "vot".
    keep = [place for place, text in enumerate(texts) if place not in typed or _CONSONANTS.fullmatch(text)]
    repaired = repair_words(texts, diacritics=diacritics, keep=keep, marked_text=marked_text)
    for place, token in typed.items():
        word = repaired[place]
        if not word and place - 1 in typed:
            typed[place - 1].end = token.end
        if source.stressed and len(word) == len(token.text):
            word = "".join(
                [char + ACUTE * (at in source.stressed) for at, char in enumerate(word, token.start)]
            )
        token.words = tuple(word.split())


def join_prepositions(tokens: Sequence[Token]) -> None:
    """Romanian says "într-o oră" for "în 1 oră"."""
    for before, number in pairwise(tokens):
        is_one = number.text[:1] == "1" and number.words[:1] in (("un",), ("o",)) and _ONE.match(number.text)
        if (
            is_one
            and before.kind is Kind.WORD
            and (joined := phrase(f"before_one {''.join(before.words).lower()}"))
        ):
            number.words = (f"{joined[0]}-{number.words[0]}", *number.words[1:])
            number.start, before.words = before.start, ()


def assemble(tokens: Sequence[Token], source: Source) -> Sentence:
    words: list[Word] = []
    pause_before = 0.0
    # A comma of our own is placed only if a word follows, so that the text does not end on a rise.
    owed = ""
    for token in tokens:
        aside = token.kind is Kind.SIGN
        if token.words:
            if owed or aside:
                _punctuate(words, owed or ",")
            _add_words(words, token, source)
            owed = "," * aside
        if aside and token.punctuation in (",", "—") and token.text[:1] != ",":
            owed = token.punctuation
        elif token.punctuation:
            _punctuate(words, token.punctuation)
        if token.pause is not None:
            if words:
                words[-1] = replace(words[-1], pause=min((words[-1].pause or 0) + token.pause, LONGEST_PAUSE))
            else:
                pause_before = min(pause_before + token.pause, LONGEST_PAUSE)
    return Sentence(tuple(words), source.take_marks(tokens[-1].end), pause_before)


def _add_words(words: list[Word], token: Token, source: Source) -> None:
    span, style = source.span(token.start, token.end), source.style(token.start)
    if token.pitch != 1:
        style = replace(style, pitch=style.pitch * token.pitch)
    own_origin = Origin.TYPED if token.kind in (Kind.WORD, Kind.ADDRESS) else Origin.EXPANDED
    for item in token.words:
        if item.isalpha() and _ACCENTED.isdisjoint(item):
            words.append(Word(item, span, own_origin, "", None, None, style))
            continue
        if item == GROUP_BREAK:
            if words and not words[-1].punctuation:
                words[-1] = replace(words[-1], punctuation=",", pause=GROUP_PAUSE)
            continue
        origin = Origin.LETTER if item[0] == LETTER_PREFIX else own_origin
        for text in item.lstrip(LETTER_PREFIX).split():
            plain, stress = (text, None) if _ACCENTED.isdisjoint(text) else _without_accent(text)
            words.append(Word(plain, span, origin, "", stress, None, style))


def _without_accent(text: str) -> tuple[str, int | None]:
    before, _, after = text.translate(_ACCENT_APART).rpartition(ACUTE)
    before = before.replace(ACUTE, "")
    return before + after, len(before) - 1 if before and before[-1] in VOWELS else None


def _punctuate(words: list[Word], punctuation: str) -> None:
    if words and _STRENGTH.index(punctuation) > _STRENGTH.index((last := words[-1]).punctuation or " "):
        words[-1] = Word(
            last.text, last.span, last.origin, punctuation, last.typed_stress, last.pause, last.style
        )
