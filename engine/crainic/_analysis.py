"""What the front end makes of a text, for people and scripts to look at."""

from typing import Any

from crainic._core.options import SpeechOptions
from crainic.pipeline import language_spans, load_dictionary, plan_speech, read_sentences, sentence_spans


def normalize(text: str, options: SpeechOptions | None = None) -> str:
    """The words that would be spoken, after repair, with the punctuation that shapes them."""
    sentences = read_sentences(text, options or SpeechOptions(), load_dictionary(), other_voices=True)
    return " ".join(word.text + word.punctuation for sentence in sentences for word in sentence.words)


def find_sentences(text: str) -> list[tuple[int, int]]:
    """The start and end of each sentence. One that is too long for a breath counts as several."""
    return list(sentence_spans(text))


def find_languages(text: str, options: SpeechOptions | None = None) -> list[tuple[int, int, str]]:
    """The start, end and BCP 47 tag of each sentence, or of each part of one that changes language."""
    return [(*span, code) for span, code in language_spans(text, options or SpeechOptions())]


def analyze(text: str, options: SpeechOptions | None = None) -> list[dict[str, Any]]:
    """Each spoken word's span, grammar, sounds and prosody, as `crainic analyze --json` prints them."""
    words = []
    for _, phrases in plan_speech(text, options or SpeechOptions(), load_dictionary(), lemmas=True):
        for phrase in phrases:
            remaining = iter(phrase.targets)
            for phrased in phrase.words:
                lexeme = phrased.lexeme
                targets = [next(remaining) for _ in lexeme.syllables]
                words.append(
                    {
                        "text": lexeme.word.text,
                        "span": list(lexeme.word.span),
                        "language": phrase.language,
                        "tag": lexeme.tag,
                        "lemma": lexeme.lemma,
                        "syllables": [syllable.letters for syllable in lexeme.syllables],
                        "stress": lexeme.stress,
                        "phones": [phone for syllable in lexeme.syllables for phone in syllable.phones],
                        "break": phrased.break_index,
                        "accent": phrased.accent,
                        "boundary": phrased.boundary,
                        "pitch": [list(target.pitch) for target in targets],
                        "stretch": [target.stretch for target in targets],
                    }
                )
    return words
