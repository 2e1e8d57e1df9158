"""The phones that a recording holds, as one line of text that is kept beside it.

Words are split by spaces, syllables by dots and phones by underscores; `ˈ` opens an accented syllable and
`ˌ` the stressed syllable of a word with no accent. Punctuation stands as a word of its own:
`ˈb_u.n_ə/A ˈz_i.w_a/N !`. The letter after a slash, where there is one, opens the word's tag.
A voice can thus be rebuilt whatever the front end has come to say since.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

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
    category: str = ""


Transcript = tuple[TranscribedWord, ...]


def transcribe(text: str) -> tuple[str, Transcript]:
    """What our front end says for a text: the words in letters, and in phones."""
    words = [
        (word.lexeme.word, word.lexeme.tag[:1], syllables)
        for _, phrases in plan_speech(text, SpeechOptions(), None)
        for phrase in phrases
        for word in phrase.words
        if (syllables := spoken_word(word))
    ]
    return (
        " ".join(word.text + word.punctuation for word, *_ in words),
        tuple(TranscribedWord(syllables, word.punctuation, tag) for word, tag, syllables in words),
    )


def format_transcript(transcript: Transcript) -> str:
    def pieces() -> Iterator[str]:
        for word in transcript:
            sound = ".".join(_STRESS_MARKS[stress] + "_".join(phones) for phones, stress in word.syllables)
            yield f"{sound}/{word.category}".rstrip("/")
            if word.punctuation:
                yield word.punctuation

    return " ".join(pieces())


def parse_transcript(line: str, phone_set: PhoneSet) -> Transcript:
    """The reverse of `format_transcript`; an unknown phone raises `ValueError`."""
    words: list[TranscribedWord] = []
    for piece in line.split():
        if piece in _PUNCTUATION and words:
            words[-1] = replace(words[-1], punctuation=piece)
            continue
        syllables = []
        sound, _, category = piece.partition("/")
        for syllable in sound.split("."):
            stress = _STRESS_OF_MARK.get(syllable[:1], UNSTRESSED)
            phones = tuple(syllable.lstrip("ˈˌ").split("_"))
            if unknown := set(phones).difference(phone_set.numbers):
                raise ValueError(tr("unknown phone {unknown}", unknown=repr(min(unknown))))
            syllables.append((phones, stress))
        words.append(TranscribedWord(tuple(syllables), category=category))
    return tuple(words)
