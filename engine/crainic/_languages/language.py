"""What the pipeline needs of a language."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from crainic._core.options import Capitals, Repair, SpeechOptions
from crainic._core.phones import PhoneSet
from crainic.text._dictionary import DictionaryRules, UserDictionary
from crainic.text._source import Piece, Run, Source
from crainic.text._tokens import Token
from crainic.utterance import Lexeme, Phrase, PhrasedWord, Tagged, Word

Tokens = Sequence[Token]


@dataclass(frozen=True, slots=True, kw_only=True)
class Language:
    """Each function is pure. `crainic.pipeline` gives their order."""

    code: str
    """Its BCP 47 tag."""
    phones: PhoneSet
    dictionary_rules: DictionaryRules
    joints: frozenset[str]
    """The words before which an overlong sentence is cut, without diacritics."""
    trial_text: str
    """A short text that needs every model."""

    # The ways from a text to tokens.
    scan: Callable[[Source, SpeechOptions, UserDictionary | None], Iterable[Token]]
    spell_out: Callable[[Source, Capitals, UserDictionary | None], Iterable[Token]]
    read_key: Callable[[str, Capitals, UserDictionary | None], list[Token] | None]
    say_as: Callable[[str, Sequence[Run], Mapping[str, str], Capitals], list[Piece] | None]

    # The stages of a sentence.
    read_acronyms: Callable[[Tokens, Repair], Tokens]
    repair: Callable[[Tokens, Source, SpeechOptions], Tokens]
    read_letters: Callable[[Tokens], Tokens]
    contract: Callable[[Tokens], Tokens]
    name_inner_marks: Callable[[Tokens, str], Tokens]
    tag: Callable[[Sequence[Word], bool], Sequence[Tagged]]
    """The flag asks for lemmas."""
    respell_loans: Callable[[Sequence[Tagged]], Sequence[Tagged]]
    pronounce: Callable[[Sequence[Tagged]], Sequence[Lexeme]]
    place_breaks: Callable[[Sequence[Lexeme]], Sequence[PhrasedWord]]
    place_tones: Callable[[Sequence[PhrasedWord]], Sequence[PhrasedWord]]
    set_targets: Callable[[Sequence[PhrasedWord]], tuple[Phrase, ...]]
