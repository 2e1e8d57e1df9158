"""From the tokens of a sentence to its words, with their spans, punctuation and style."""

from collections.abc import Sequence

from crainic._core.folding import compose
from crainic.text._cleaning import ACUTE, VOWELS
from crainic.text._expansion import GROUP_BREAK, LETTER_PREFIX
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token
from crainic.utterance import Origin, Sentence, Word

GROUP_PAUSE = 0.12
LONGEST_PAUSE = 10.0
# Of two marks after one word, the later in this string stays.
_STRENGTH = " ,—:;.…!?"
_ACCENT_APART = {ord(compose(vowel + ACUTE)): vowel + ACUTE for vowel in VOWELS if vowel not in "îÎ"}
_ACCENTED = frozenset([ACUTE, *map(chr, _ACCENT_APART)])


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
                words[-1] = words[-1]._replace(pause=min((words[-1].pause or 0) + token.pause, LONGEST_PAUSE))
            else:
                pause_before = min(pause_before + token.pause, LONGEST_PAUSE)
    return Sentence(tuple(words), source.take_marks(tokens[-1].end), pause_before)


def _add_words(words: list[Word], token: Token, source: Source) -> None:
    span, style = source.span(token.start, token.end), source.style(token.start)
    if token.pitch != 1:
        style = style._replace(pitch=style.pitch * token.pitch)
    if token.sound:
        words.append(Word(token.words[0], span, Origin.EXPANDED, style=style, sound=token.sound))
        return
    own_origin = Origin.TYPED if token.kind in (Kind.WORD, Kind.ADDRESS) else Origin.EXPANDED
    for item in token.words:
        if item.isalpha() and _ACCENTED.isdisjoint(item):
            words.append(Word(item, span, own_origin, "", None, None, style))
            continue
        if item == GROUP_BREAK:
            if words and not words[-1].punctuation:
                words[-1] = words[-1]._replace(punctuation=",", pause=GROUP_PAUSE)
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
        words[-1] = last._replace(punctuation=punctuation)
