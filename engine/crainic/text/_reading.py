"""From the caller's text to sentences of words to say."""

from collections.abc import Iterator

from crainic._options import SpeechOptions, check_length
from crainic.text._assembly import assemble, repair
from crainic.text._dictionary import UserDictionary
from crainic.text._repair import has_diacritics
from crainic.text._scanner import scan
from crainic.text._sentences import split_sentences
from crainic.text._source import Source, runs
from crainic.utterance import Sentence


def read_sentences(
    text: str, options: SpeechOptions, dictionary: UserDictionary | None
) -> Iterator[Sentence]:
    """The sentences of `text`, one at a time."""
    check_length(text)
    return _sentences(text, options)


def _sentences(text: str, options: SpeechOptions) -> Iterator[Sentence]:
    source = Source(text, runs(text, 0, len(text)))
    marked_text = has_diacritics(source.reach(0))
    for tokens in split_sentences(scan(source)):
        repair(tokens, source, options.diacritics, marked_text)
        if (sentence := assemble(tokens, source)).words:
            yield sentence
