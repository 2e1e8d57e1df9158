"""The stages, in order. Private: the public names are those of `crainic`."""

from collections.abc import Iterator

from crainic._options import SpeechOptions
from crainic.lexical._foreign import respell_foreign
from crainic.lexical._pronounce import pronounce
from crainic.lexical._tagger import tag
from crainic.prosody._breaks import place_breaks
from crainic.prosody._targets import set_targets
from crainic.prosody._tones import place_tones
from crainic.text._dictionary import UserDictionary
from crainic.text._reading import read_sentences
from crainic.utterance import Phrase, Sentence

__all__: list[str] = []


def plan_speech(
    text: str, options: SpeechOptions, dictionary: UserDictionary | None, *, lemmas: bool = False
) -> Iterator[tuple[Sentence, tuple[Phrase, ...]]]:
    """Everything before the unit search, one sentence at a time, with no look at the next."""
    for sentence in read_sentences(text, options, dictionary):  # clean, segment, repair, normalize
        tagged = respell_foreign(tag(sentence.words, lemmas=lemmas))
        lexemes = pronounce(tagged)
        phrased = place_tones(place_breaks(lexemes))
        yield sentence, set_targets(phrased)
