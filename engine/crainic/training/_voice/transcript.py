"""The phones that a recording holds, as one line of text that is kept beside it.

Words are split by spaces, syllables by dots and phones by underscores; `ˈ` opens an accented syllable and
`ˌ` the stressed syllable of a word with no accent. Punctuation stands as a word of its own:
`ˈb_u.n_ə ˈz_i.w_a !`. A voice can thus be rebuilt whatever the front end has come to say since.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from crainic._core.options import SpeechOptions
from crainic._core.phones import PhoneSet
from crainic._core.translation import tr
from crainic.pipeline import plan_speech
from crainic.synthesis._acoustic.contexts import ACCENTED, STRESSED, UNSTRESSED, SpokenWord, spoken_word

_STRESS_MARKS = {UNSTRESSED: "", STRESSED: "ˌ", ACCENTED: "ˈ"}
_STRESS_OF_MARK = {mark: level for level, mark in _STRESS_MARKS.items()}
_PUNCTUATION = frozenset(",;:—.?!…")


@dataclass(frozen=True, slots=True)
class TranscribedWord:
    syllables: SpokenWord
    punctuation: str = ""


Transcript = tuple[TranscribedWord, ...]


def transcribe(text: str) -> tuple[str, Transcript]:
    """What our front end says for a text: the words in letters, and in phones."""
    words = [
        (word.lexeme.word, syllables)
        for _, phrases in plan_speech(text, SpeechOptions(), None)
        for phrase in phrases
        for word in phrase.words
        if (syllables := spoken_word(word))
    ]
    return (
        " ".join(word.text + word.punctuation for word, _ in words),
        tuple(TranscribedWord(syllables, word.punctuation) for word, syllables in words),
    )


def format_transcript(transcript: Transcript) -> str:
    def pieces() -> Iterator[str]:
        for word in transcript:
            yield ".".join(_STRESS_MARKS[stress] + "_".join(phones) for phones, stress in word.syllables)
            if word.punctuation:
                yield word.punctuation

    return " ".join(pieces())


def parse_transcript(line: str, phone_set: PhoneSet) -> Transcript:
    """The reverse of `format_transcript`; an unknown phone raises `ValueError`."""
    words: list[TranscribedWord] = []
    for piece in line.split():
        if piece in _PUNCTUATION and words:
            words[-1] = TranscribedWord(words[-1].syllables, piece)
            continue
        syllables = []
        for syllable in piece.split("."):
            stress = _STRESS_OF_MARK.get(syllable[:1], UNSTRESSED)
            phones = tuple(syllable.lstrip("ˈˌ").split("_"))
            if unknown := set(phones).difference(phone_set.numbers):
                raise ValueError(tr("unknown phone {unknown}", unknown=repr(min(unknown))))
            syllables.append((phones, stress))
        words.append(TranscribedWord(tuple(syllables)))
    return tuple(words)
