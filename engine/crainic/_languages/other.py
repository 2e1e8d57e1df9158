"""A language with no pack. Its sentences go to the voice as they are written, for eSpeak NG to read."""

import html
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from crainic._core.options import SpeechOptions
from crainic._core.patterns import lazy
from crainic._languages.common.scripts import UNSPACED
from crainic._languages.language import Language, Tokens, untagged
from crainic.prosody._phrases import INTONATIONAL, WORD, split_phrases
from crainic.text._dictionary import UserDictionary
from crainic.text._source import PLACEHOLDER, Source
from crainic.text._tokens import Kind, Token
from crainic.utterance import Lexeme, Phrase, PhrasedWord, Sentence, Syllable, SyllableTarget, Tagged, Word

_LONGEST_WORD = 80
_WORD = rf"(?:[^\s{PLACEHOLDER}](?<![{UNSPACED}][.!?])){{0,{_LONGEST_WORD - 1}}}[^\s{PLACEHOLDER}]"
_PIECE = lazy(rf"{_WORD}|(\n\s{{0,40}}\n)|\s{{1,80}}?|{PLACEHOLDER}")
# A short word or a number before a dot is more often an abbreviation or an ordinal.
_ENDS_SENTENCE = lazy(rf"(?:[^\W\d]{{4}}\.|[{UNSPACED}]\.|[!?…؟।])[\"'”’»)]*$")
_SENTENCE_PAUSE = 0.35


def _scan(source: Source, _: SpeechOptions, __: UserDictionary | None, start: int) -> Iterator[Token]:
    while piece := _PIECE.match(source.reach(start), start):
        end = source.declared_until(start, piece.end())
        if piece[0] == PLACEHOLDER:
            token = source.directed(start)
            written = " ".join(html.unescape(re.sub("<[^<>]*>", "", source.as_written(start, end))).split())
            yield token._replace(words=(written,), sound=None) if token.words else token
        elif piece[1]:
            yield Token(Kind.GAP, "", start, end, final=True)
        elif not piece[0].isspace():
            word = source.native(start, end)
            # The voice makes a whole sentence at once, so text with no spaces must end one too.
            final = end - start == _LONGEST_WORD or bool(_ENDS_SENTENCE.search(word))
            yield Token(Kind.WORD, word, start, end, (word,), final=final)
        start = end


def _assemble(tokens: Tokens, source: Source) -> Sentence:
    """The words keep their punctuation, which the voice reads by itself."""
    words: list[Word] = []
    pause_before = 0.0
    for token in tokens:
        if token.words:
            words.append(
                Word(token.words[0], source.span(token.start, token.end), style=source.style(token.start))
            )
        elif token.pause is not None and words:
            words[-1] = Word(words[-1].text, words[-1].span, pause=token.pause, style=words[-1].style)
        elif token.pause:
            pause_before = token.pause
    return Sentence(tuple(words), source.take_marks(tokens[-1].end), pause_before)


def _unpronounced(tagged: Sequence[Tagged]) -> list[Lexeme]:
    return [Lexeme(each.word, each.tag, each.lemma, (Syllable(each.word.text, ()),), None) for each in tagged]


def _breaks(lexemes: Sequence[Lexeme]) -> list[PhrasedWord]:
    return [
        PhrasedWord(each, INTONATIONAL if each is lexemes[-1] or each.word.pause is not None else WORD)
        for each in lexemes
    ]


@lru_cache(maxsize=64)
def other_language(code: str) -> Language:
    def phrases(words: Sequence[PhrasedWord]) -> tuple[Phrase, ...]:
        return tuple(
            Phrase(
                tuple(own),
                (SyllableTarget((0, 0)),) * len(own),
                _SENTENCE_PAUSE if (pause := own[-1].lexeme.word.pause) is None else pause,
                code,
            )
            for own in split_phrases(words)
        )

    return Language(
        code=code,
        scan=_scan,
        assemble=_assemble,
        tag=untagged,
        pronounce=_unpronounced,
        place_breaks=_breaks,
        set_targets=phrases,
    )
