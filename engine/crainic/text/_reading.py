"""From the caller's text to sentences of words to say.

    markup ► clean ► scan ► split ► acronyms ► repair ► lone letters ► words

Every stage is lazy, so the first sentence costs the same however long the text is.
"""

from collections.abc import Iterable, Iterator

from crainic._options import SpeechOptions, check_length
from crainic.text._acronyms import read_acronyms, read_letters
from crainic.text._assembly import assemble, join_prepositions, repair
from crainic.text._dictionary import UserDictionary
from crainic.text._literal import name_inner_marks
from crainic.text._repair import has_diacritics
from crainic.text._scanner import Scanner
from crainic.text._sentences import split_sentences
from crainic.text._source import Directive, Piece, Run, Source, runs
from crainic.text._spelling import CHARACTER, read_key, spell_out
from crainic.text._ssml import parse_ssml
from crainic.text._tokens import Token
from crainic.utterance import Sentence

_SILENCE = 1000
"""After so many characters with nothing to say, an empty sentence lets the caller cancel."""
_SHORT = 256
"""A longer text is neither a key's name nor a lone character, even with markup around it."""


def read_sentences(
    text: str, options: SpeechOptions, dictionary: UserDictionary | None
) -> Iterator[Sentence]:
    """The sentences of `text`, one at a time."""
    check_length(text)
    return _sentences(text, options, dictionary)


def _sentences(text: str, options: SpeechOptions, dictionary: UserDictionary | None) -> Iterator[Sentence]:
    source, stream = _tokens(text, options, dictionary)
    marked_text = has_diacritics(source.reach(0))
    last_given = 0
    for tokens in split_sentences(stream):
        read_acronyms(tokens)
        repair(tokens, source, options.diacritics, marked_text)
        read_letters(tokens)
        join_prepositions(tokens)
        if options.punctuation == "all" and not source.literal:
            name_inner_marks(tokens, source.text)
        sentence = assemble(tokens, source)
        _, reached = source.span(tokens[0].start, tokens[-1].end)
        if sentence.words or sentence.marks or sentence.pause_before or reached > last_given + _SILENCE:
            last_given = reached
            yield sentence
    if marks := source.take_marks():
        yield Sentence((), marks)


def _tokens(
    text: str, options: SpeechOptions, dictionary: UserDictionary | None
) -> tuple[Source, Iterable[Token]]:
    pieces = parse_ssml(text, options.capitals) if options.ssml else runs(text, 0, len(text))
    content = ""
    if len(text) <= _SHORT:
        listed = list(pieces)
        content, pieces = _content(text, listed), iter(listed)
    keys = read_key(content, options.capitals, dictionary) if options.key else None
    lone = CHARACTER.fullmatch(content.strip() or content * options.key)
    source = Source(text, pieces, literal=bool(keys or lone or options.spell))
    if keys:
        return source, keys
    if options.spell or lone:
        tokens = spell_out(source, options.capitals, dictionary)
        if not options.spell and content.strip():
            tokens = (each for each in tokens if not source.text[each.start].isspace())
        return source, tokens
    return source, Scanner(source, options.punctuation, dictionary)


def _content(text: str, pieces: list[Piece]) -> str:
    """The text without its markup; nothing if the markup has words of its own."""
    if any(isinstance(piece, Directive) for piece in pieces):
        return ""
    return "".join([piece.read(text) for piece in pieces if isinstance(piece, Run)])
