"""What the pipeline needs of a language."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from crainic._core.options import Repair, SpeechOptions
from crainic._core.phones import PhoneSet
from crainic._languages.common.spelling import Spelling
from crainic.text._assembly import assemble
from crainic.text._dictionary import UserDictionary
from crainic.text._source import Source
from crainic.text._tokens import Token
from crainic.utterance import Lexeme, Phrase, PhrasedWord, Sentence, Tagged, Word

Tokens = Sequence[Token]
_Data = TypeVar("_Data")


def unchanged(data: _Data, *_: object) -> _Data:
    return data


@dataclass(frozen=True, slots=True, kw_only=True)
class Language:
    """Each function is pure. `crainic.pipeline` gives their order."""

    code: str
    """Its BCP 47 tag."""
    phones: PhoneSet | None = None
    """None for a language that another program pronounces."""
    joints: frozenset[str] = frozenset()
    """The words before which an overlong sentence is cut, without diacritics."""
    trial_text: str = ""
    """A short text that needs every model."""

    # The ways from a text to tokens.
    scan: Callable[[Source, SpeechOptions, UserDictionary | None, int], Iterable[Token]]
    """From the given offset on."""
    spelling: Spelling | None = None

    # The stages of a sentence.
    read_acronyms: Callable[[Tokens, Repair], Tokens] = unchanged
    repair: Callable[[Tokens, Source, SpeechOptions], Tokens] = unchanged
    read_letters: Callable[[Tokens], Tokens] = unchanged
    contract: Callable[[Tokens], Tokens] = unchanged
    name_inner_marks: Callable[[Tokens, str], Tokens] = unchanged
    assemble: Callable[[Tokens, Source], Sentence] = assemble
    tag: Callable[[Sequence[Word], bool], Sequence[Tagged]]
    """The flag asks for lemmas."""
    respell_loans: Callable[[Sequence[Tagged]], Sequence[Tagged]] = unchanged
    pronounce: Callable[[Sequence[Tagged]], Sequence[Lexeme]]
    place_breaks: Callable[[Sequence[Lexeme]], Sequence[PhrasedWord]]
    place_tones: Callable[[Sequence[PhrasedWord]], Sequence[PhrasedWord]] = unchanged
    set_targets: Callable[[Sequence[PhrasedWord]], tuple[Phrase, ...]]


def untagged(words: Sequence[Word], _lemmas: bool) -> list[Tagged]:
    return [Tagged(word, "X", word.text.lower()) for word in words]
