"""The data that the stages pass on. Private: the public names are those of `crainic`.

Each layer wraps the one before it, so a word's span reaches the sound unchanged:
`Word` in `Lexeme` in `PhrasedWord` in `Phrase`. They are tuples, which are made three times as fast as
frozen dataclasses.
"""

from enum import Enum, auto
from typing import NamedTuple

__all__: list[str] = []

Span = tuple[int, int]


class Origin(Enum):
    """Where a word's spelling comes from."""

    TYPED = auto()
    """The writer's own word, perhaps repaired. It may be foreign."""
    EXPANDED = auto()
    """Our wording of a number, an abbreviation or a symbol."""
    LETTER = auto()
    """A letter's name ("ce", "a", "ics"): always accented, never taken for a function word."""


class Style(NamedTuple):
    """Local changes to the delivery, as factors on the utterance's options."""

    rate: float = 1.0
    pitch: float = 1.0
    volume: float = 1.0
    emphasis: bool = False
    careful: bool = False
    """It takes only a part of a high rate."""
    language: str = ""
    """The tag that markup declares."""
    is_hint: bool = False
    """That tag is the whole document's, which programs often fill in without looking at the text."""


PLAIN = Style()


class Word(NamedTuple):
    """A word to say: Latin letters in NFC, with hyphens or apostrophes only between them ("s-a", "don't").

    In a language that has no pack, it is all that stands between two spaces.
    """

    text: str
    span: Span
    """Its place in the caller's text. The words of one expanded token share a span."""
    origin: Origin = Origin.TYPED
    punctuation: str = ""
    """What follows it, reduced to one of `, ; : — . ? ! …`, or nothing. Brackets count as commas."""
    typed_stress: int | None = None
    """The index in `text` of a vowel on which the writer put an acute accent."""
    pause: float | None = None
    """Seconds of silence after it at the default rate, in place of what prosody would choose."""
    style: Style = PLAIN
    sound: str | None = None
    """Its pronunciation in IPA, where markup gives one."""


class Mark(NamedTuple):
    """An SSML mark, at a character offset of the caller's text."""

    name: str
    position: int


class Sentence(NamedTuple):
    """A sentence, or a piece of an overlong one. It has no words if only marks or a pause are left."""

    words: tuple[Word, ...]
    marks: tuple[Mark, ...] = ()
    pause_before: float = 0.0
    """Seconds of silence asked for by an SSML `break` that follows no word."""


class Syllable(NamedTuple):
    letters: str
    phones: tuple[str, ...]
    secondary: bool = False
    """It has a lesser stress."""


class Tagged(NamedTuple):
    """A word with its grammar. A clitic group ("s-a", "dă-mi") has the tag and lemma of its host."""

    word: Word
    tag: str
    """A MULTEXT-East MSD."""
    lemma: str
    respelling: str | None = None
    """For a foreign word, its sound in the sentence's own alphabet, with `ˈ` before the stressed vowel."""


class Lexeme(NamedTuple):
    """A word with its sound. The syllables' letters join up to `word.text`."""

    word: Word
    tag: str
    lemma: str
    syllables: tuple[Syllable, ...]
    stress: int | None
    """The index of the stressed syllable: the word's own, even where the phrase gives it no accent."""


class SyllableTarget(NamedTuple):
    """What prosody asks of a syllable."""

    pitch: tuple[float, float]
    """At the start and the end of its vowel, in semitones from the voice's median."""
    stretch: float = 1.0
    """A factor on the duration that the voice itself gives such a syllable in such a place."""
    firm: bool = False
    """The pitch carries meaning, so it overrules the voice's own habit."""


class PhrasedWord(NamedTuple):
    """A word with its ToBI labels."""

    lexeme: Lexeme
    break_index: int
    """After the word: 0 clitic, 1 word, 2 slight, 3 intermediate phrase, 4 intonational phrase."""
    accent: str | None = None
    """The pitch accent on the stressed syllable, such as `L+H*`."""
    boundary: str | None = None
    """The edge tone after a break of 3 or 4, such as `H-` or `L%`."""
    silent: bool = True
    """Whether a speaker would fall silent at a break of 3, or only draw out the word and go on."""


class Phrase(NamedTuple):
    """Words said in one breath: what a voice takes."""

    words: tuple[PhrasedWord, ...]
    targets: tuple[SyllableTarget, ...]
    """One for each syllable of the words, in order."""
    pause: float
    """Seconds of silence after it at the default rate."""
    language: str = "ro"
    """The BCP 47 tag of the pack whose phones it has."""
    opens_sentence: bool = True
    awaited: bool = True
    """Nothing sounds before it, so a voice hands over a small first piece. That costs more in all."""
