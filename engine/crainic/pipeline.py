"""The stages from a text to phrases, in order. Private: the public names are those of `crainic`.

    markup ► clean ► scan ► split, and then each sentence through `STAGES`

Every stage is lazy, so the first sentence costs the same however long the text is.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from crainic._core.options import SpeechOptions, check_length
from crainic._languages.language import Language, Tokens
from crainic._languages.packs import DEFAULT_LANGUAGE
from crainic.text._assembly import assemble
from crainic.text._dictionary import UserDictionary, default_path
from crainic.text._graphemes import CHARACTER
from crainic.text._sentences import split_sentences
from crainic.text._source import Directive, Piece, Run, Source, runs
from crainic.text._ssml.parser import parse_ssml
from crainic.text._tokens import Kind, Token
from crainic.utterance import Phrase, Sentence, Span

__all__: list[str] = []

_SILENCE = 1000
"""After so many characters with nothing to say, an empty sentence lets the caller cancel."""
_SHORT = 256
"""A longer text is neither a key's name nor a lone character, even with markup around it."""


@dataclass(frozen=True, slots=True)
class Context:
    """What a stage may know beside its sentence."""

    language: Language
    source: Source
    options: SpeechOptions
    lemmas: bool = False


def _inner_marks(tokens: Tokens, at: Context) -> Tokens:
    wanted = at.options.punctuation == "all" and not at.source.literal
    return at.language.name_inner_marks(tokens, at.source.text) if wanted else tokens


Stage = Callable[[Any, Context], Any]
"""It takes what the stage before it gave, and changes nothing in place."""

STAGES: dict[str, Stage] = {
    "acronyms": lambda tokens, at: at.language.read_acronyms(tokens, at.options.repair),
    "repair": lambda tokens, at: at.language.repair(tokens, at.source, at.options),
    "lone letters": lambda tokens, at: at.language.read_letters(tokens),
    "contractions": lambda tokens, at: at.language.contract(tokens),
    "inner punctuation": _inner_marks,
    "words": lambda tokens, at: assemble(tokens, at.source),
    "tags": lambda sentence, at: at.language.tag(sentence.words, at.lemmas),
    "loans": lambda tagged, at: at.language.respell_loans(tagged),
    "pronunciation": lambda tagged, at: at.language.pronounce(tagged),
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
    return UserDictionary.load(path or default_path(), DEFAULT_LANGUAGE.dictionary_rules)


def read_sentences(
    text: str, options: SpeechOptions, dictionary: UserDictionary | None
) -> Iterator[Sentence]:
    """As far as the words to say."""
    check_length(text)
    return (sentence for sentence, _ in _sentences(text, options, dictionary, lemmas=False))


def plan_speech(
    text: str, options: SpeechOptions, dictionary: UserDictionary | None, *, lemmas: bool = False
) -> Iterator[tuple[Sentence, tuple[Phrase, ...]]]:
    """Everything before the voice, one sentence at a time, with no look at the next."""
    check_length(text)
    for sentence, context in _sentences(text, options, dictionary, lemmas=lemmas):
        yield sentence, _run(_TO_PHRASES, sentence, context)


def sentence_spans(text: str) -> Iterator[Span]:
    check_length(text)
    source, stream = _scan(text, DEFAULT_LANGUAGE, SpeechOptions(), None)
    for tokens in split_sentences(stream, DEFAULT_LANGUAGE.joints):
        if said := [token for token in tokens if token.kind is not Kind.GAP]:
            yield source.span(said[0].start, said[-1].end)


def _run(stages: Sequence[Stage], data: Any, context: Context) -> Any:
    for stage in stages:
        data = stage(data, context)
    return data


def _sentences(
    text: str, options: SpeechOptions, dictionary: UserDictionary | None, *, lemmas: bool
) -> Iterator[tuple[Sentence, Context]]:
    language = DEFAULT_LANGUAGE
    source, stream = _scan(text, language, options, dictionary)
    context = Context(language, source, options, lemmas)
    last_given = 0
    for tokens in split_sentences(stream, language.joints):
        sentence: Sentence = _run(_TO_WORDS, tokens, context)
        _, reached = source.span(tokens[0].start, tokens[-1].end)
        if sentence.words or sentence.marks or sentence.pause_before or reached > last_given + _SILENCE:
            last_given = reached
            yield sentence, context
    if marks := source.take_marks():
        yield Sentence((), marks), context


def _scan(
    text: str, language: Language, options: SpeechOptions, dictionary: UserDictionary | None
) -> tuple[Source, Iterable[Token]]:
    """The clean text and its tokens: those of a key, of spelling, or of running text."""
    capitals = options.capitals
    if options.ssml:
        pieces = parse_ssml(
            text, lambda whole, inner, attributes: language.say_as(whole, inner, attributes, capitals)
        )
    else:
        pieces = runs(text, 0, len(text))
    content = ""
    if len(text) <= _SHORT:
        listed = list(pieces)
        content, pieces = _content(text, listed), iter(listed)
    keys = language.read_key(content, capitals, dictionary) if options.key else None
    lone = CHARACTER.fullmatch(content.strip() or content * options.key)
    source = Source(text, pieces, literal=bool(keys or lone or options.spell))
    if keys:
        return source, keys
    if options.spell or lone:
        tokens = language.spell_out(source, capitals, dictionary)
        if not options.spell and content.strip():
            tokens = (each for each in tokens if not source.text[each.start].isspace())
        return source, tokens
    return source, language.scan(source, options, dictionary)


def _content(text: str, pieces: list[Piece]) -> str:
    """The text without its markup; nothing if the markup has words of its own."""
    if any(isinstance(piece, Directive) for piece in pieces):
        return ""
    return "".join([piece.read(text) for piece in pieces if isinstance(piece, Run)])
