"""The stages from a text to phrases, in order. Private: the public names are those of `crainic`.

    markup ► clean ► find language ► scan ► split, and then each sentence through `STAGES`

Every stage is lazy, so the first sentence costs the same however long the text is.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple, cast

from crainic._core.options import Capitals, SpeechOptions, check_length
from crainic._languages.common.ipa import with_given_sounds
from crainic._languages.language import Language, Tokens
from crainic._languages.packs import DEFAULT_LANGUAGE, LANGUAGES
from crainic._languages.ro.pack import DICTIONARY_RULES
from crainic._languages.routing import CanSpeak, Reading, finder_for, route
from crainic.text._dictionary import UserDictionary, default_path
from crainic.text._graphemes import CHARACTER
from crainic.text._sentences import split_sentences
from crainic.text._source import Directive, Piece, Run, Source, runs
from crainic.text._ssml.parser import parse_ssml
from crainic.text._tokens import Kind, Token
from crainic.utterance import Lexeme, Phrase, Sentence, Span

__all__: list[str] = []

_SILENCE = 1000
"""After so many characters with nothing to say, an empty sentence lets the caller cancel."""
_SHORT = 256
"""A longer text is neither a key's name nor a lone character, even with markup around it."""


class Context(NamedTuple):
    """What a stage may know beside its sentence."""

    language: Language
    source: Source
    options: SpeechOptions
    lemmas: bool = False


def _inner_marks(tokens: Tokens, at: Context) -> Tokens:
    wanted = at.options.punctuation == "all" and not at.source.literal
    return at.language.name_inner_marks(tokens, at.source.text) if wanted else tokens


def _given_sounds(lexemes: Sequence[Lexeme], at: Context) -> Sequence[Lexeme]:
    return (
        with_given_sounds(lexemes, at.language.phones) if at.options.ssml and at.language.phones else lexemes
    )


def _any_language(_: str) -> bool:
    return True


Stage = Callable[[Any, Context], Any]
"""It takes what the stage before it gave, and changes nothing in place."""

STAGES: dict[str, Stage] = {
    "acronyms": lambda tokens, at: at.language.read_acronyms(tokens, at.options.repair),
    "repair": lambda tokens, at: at.language.repair(tokens, at.source, at.options),
    "lone letters": lambda tokens, at: at.language.read_letters(tokens),
    "contractions": lambda tokens, at: at.language.contract(tokens),
    "inner punctuation": _inner_marks,
    "words": lambda tokens, at: at.language.assemble(tokens, at.source),
    "tags": lambda sentence, at: at.language.tag(sentence.words, at.lemmas),
    "loans": lambda tagged, at: at.language.respell_loans(tagged),
    "pronunciation": lambda tagged, at: at.language.pronounce(tagged),
    "given sounds": _given_sounds,
    "breaks": lambda lexemes, at: at.language.place_breaks(lexemes),
    "tones": lambda words, at: at.language.place_tones(words),
    "targets": lambda words, at: at.language.set_targets(words),
}
_FIRST_AFTER_WORDS = list(STAGES).index("words") + 1
_TO_WORDS, _TO_PHRASES = (
    list(STAGES.values())[:_FIRST_AFTER_WORDS],
    list(STAGES.values())[_FIRST_AFTER_WORDS:],
)


def load_dictionary(path: Path | None = None) -> UserDictionary:
    """The user's own readings, by default from the configuration folder."""
    return UserDictionary.load(path or default_path(), DICTIONARY_RULES)


def read_sentences(
    text: str, options: SpeechOptions, dictionary: UserDictionary | None, *, other_voices: bool = False
) -> Iterator[Sentence]:
    """As far as the words to say. With `other_voices`, a language that has no pack stays as it is written."""
    check_length(text)
    return (
        sentence
        for sentence, _ in _sentences(text, options, dictionary, lambda _: other_voices, lemmas=False)
    )


def plan_speech(
    text: str,
    options: SpeechOptions,
    dictionary: UserDictionary | None,
    *,
    lemmas: bool = False,
    can_speak: CanSpeak = _any_language,
) -> Iterator[tuple[Sentence, tuple[Phrase, ...]]]:
    """Everything before the voice, one sentence at a time."""
    check_length(text)
    for sentence, context in _sentences(text, options, dictionary, can_speak, lemmas=lemmas):
        yield sentence, _run(_TO_PHRASES, sentence, context)


def sentence_spans(text: str) -> Iterator[Span]:
    check_length(text)
    source, stream = _scan(text, SpeechOptions(), None, _any_language)
    start = None
    for _, tokens, goes_on in _split(stream):
        if said := [token for token in tokens if token.kind is not Kind.GAP]:
            start = said[0].start if start is None else start
            if not goes_on:
                yield source.span(start, said[-1].end)
                start = None


def language_spans(text: str, options: SpeechOptions) -> Iterator[tuple[Span, str]]:
    """Each sentence, or part of one, with its language."""
    check_length(text)
    source, stream = _scan(text, options, None, _any_language)
    for reading, tokens, _ in _split(stream):
        if said := [token for token in tokens if token.kind is not Kind.GAP]:
            yield source.span(said[0].start, said[-1].end), reading.language.code


def _run(stages: Sequence[Stage], data: Any, context: Context) -> Any:
    for stage in stages:
        data = stage(data, context)
    return data


def _sentences(
    text: str, options: SpeechOptions, dictionary: UserDictionary | None, can_speak: CanSpeak, *, lemmas: bool
) -> Iterator[tuple[Sentence, Context]]:
    source, stream = _scan(text, options, dictionary, can_speak)
    last_given = 0
    for reading, tokens, goes_on in _split(stream):
        context = Context(reading.language, source, reading.options, lemmas)
        if goes_on and not tokens[-1].punctuation:
            # The tune goes on into the other language, with no pause.
            tokens.append(Token(Kind.GAP, "", tokens[-1].end, tokens[-1].end, punctuation=",", pause=0.0))
        sentence: Sentence = _run(_TO_WORDS, tokens, context)
        _, reached = source.span(tokens[0].start, tokens[-1].end)
        if sentence.words or sentence.marks or sentence.pause_before or reached > last_given + _SILENCE:
            last_given = reached
            yield sentence, context
    if marks := source.take_marks():
        yield Sentence((), marks), Context(DEFAULT_LANGUAGE, source, options, lemmas)


def _split(stream: Iterable[tuple[Reading, Token]]) -> Iterator[tuple[Reading, list[Token], bool]]:
    """The sentences, each with whether it goes on in another language."""
    latest: list[Reading | None] = [None]

    def watched() -> Iterator[tuple[Reading, Token]]:
        for latest[0], token in stream:
            yield cast(Reading, latest[0]), token
        latest[0] = None

    for reading, own in groupby(watched(), itemgetter(0)):
        for tokens in split_sentences(map(itemgetter(1), own), reading.language.joints):
            is_cut = latest[0] is not None and latest[0] != reading
            yield reading, tokens, is_cut and not any(token.final for token in tokens)


def _scan(
    text: str, options: SpeechOptions, dictionary: UserDictionary | None, can_speak: CanSpeak
) -> tuple[Source, Iterable[tuple[Reading, Token]]]:
    """The clean text and its tokens: those of a key, of spelling, or of running text."""
    capitals = options.capitals
    pieces = parse_ssml(text, partial(_say_as, capitals)) if options.ssml else runs(text, 0, len(text))
    content = ""
    if len(text) <= _SHORT:
        listed = list(pieces)
        content, pieces = _content(text, listed), iter(listed)
    lone = CHARACTER.fullmatch(content.strip() or content * options.key)
    if not (options.key or options.spell or lone):
        source = Source(text, pieces)
        return source, route(source, options, dictionary, can_speak)

    source = Source(text, pieces, literal=True)
    language = LANGUAGES.get(finder_for(source, options).of_characters(), DEFAULT_LANGUAGE)
    assert language.spelling
    own = dictionary if language is DEFAULT_LANGUAGE else None
    tokens: Iterable[Token] | None = (
        language.spelling.read_key(content, capitals, own) if options.key else None
    )
    if not (tokens or options.spell or lone):
        return _scan(text, replace(options, key=False), dictionary, can_speak)
    if not tokens:
        tokens = language.spelling.spell_out(source, capitals, own)
        if not options.spell and content.strip():
            tokens = (each for each in tokens if not source.text[each.start].isspace())
    reading = Reading(language, options)
    return source, ((reading, _in_language(token, source, language)) for token in tokens)


def _in_language(token: Token, source: Source, language: Language) -> Token:
    return source.directed(token.start, language.code) if token.start in source.directives else token


def _say_as(
    capitals: Capitals, text: str, content: Sequence[Run], attributes: Mapping[str, str]
) -> list[Piece] | None:
    """In the words of every pack, since the language around it is not known yet."""
    readings = {
        code: reading
        for code, language in LANGUAGES.items()
        if language.spelling and (reading := language.spelling.say_as(text, content, attributes, capitals))
    }
    if not (directives := readings.pop(DEFAULT_LANGUAGE.code, None)):
        return None
    return [
        directive._replace(translations=tuple([(code, own[at].words) for code, own in readings.items()]))
        for at, directive in enumerate(directives)
    ]


def _content(text: str, pieces: list[Piece]) -> str:
    """The text without its markup; nothing if the markup has words of its own."""
    if any(isinstance(piece, Directive) for piece in pieces):
        return ""
    return "".join([piece.read(text) for piece in pieces if isinstance(piece, Run)])
