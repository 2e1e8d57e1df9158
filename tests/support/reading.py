"""Short ways to ask what the text stage says."""

from crainic import SpeechOptions
from crainic.pipeline import read_sentences


def sentences(text, dictionary=None, **options):
    return list(read_sentences(text, SpeechOptions(**options), dictionary))


def words(text, dictionary=None, **options):
    return [word for sentence in sentences(text, dictionary, **options) for word in sentence.words]


def said(text, dictionary=None, **options):
    """The words with their punctuation."""
    return " ".join(word.text + word.punctuation for word in words(text, dictionary, **options))


def cut(text, **options):
    """Each sentence as `said` gives it."""
    parts = sentences(text, **options)
    return [" ".join(word.text + word.punctuation for word in sentence.words) for sentence in parts]
