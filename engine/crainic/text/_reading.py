"""From the caller's text to sentences of words to say."""

import re
from collections.abc import Iterator

from crainic._options import SpeechOptions, check_length
from crainic.text._dictionary import UserDictionary
from crainic.utterance import Origin, Sentence, Word

_TOKEN = re.compile(r"([A-Za-zăâîșțşţĂÂÎȘȚŞŢ]+(?:[-'][A-Za-zăâîșțşţĂÂÎȘȚŞŢ]+)*|[0-9])\s*([,;:.?!…]?)")
_DIGITS = ["zero", "unu", "doi", "trei", "patru", "cinci", "șase", "șapte", "opt", "nouă"]
_COMMA_BELOW = str.maketrans("şţŞŢ", "șțȘȚ")


def read_sentences(
    text: str, options: SpeechOptions, dictionary: UserDictionary | None
) -> Iterator[Sentence]:
    """The sentences of `text`, one at a time."""
    check_length(text)
    return _sentences(text)


def _sentences(text: str) -> Iterator[Sentence]:
    words: list[Word] = []
    for match in _TOKEN.finditer(text):
        if match[1].isdigit():
            words.append(Word(_DIGITS[int(match[1])], match.span(1), Origin.EXPANDED, match[2]))
        else:
            words.append(Word(match[1].translate(_COMMA_BELOW), match.span(1), Origin.TYPED, match[2]))
        if match[2] in (".", "?", "!") or len(words) == 50:
            yield Sentence(tuple(words))
            words = []
    if words:
        yield Sentence(tuple(words))
