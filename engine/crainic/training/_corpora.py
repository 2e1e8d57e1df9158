"""Finding recordings by the names of their folders."""

from pathlib import Path

from crainic._core.errors import CrainicError
from crainic._core.translation import tr
from crainic._languages.en.phones import PHONE_SET as ENGLISH
from crainic._languages.ro.phones import PHONE_SET as ROMANIAN
from crainic.training._voice.corpora import Corpus
from crainic.training._voice.shards import list_shards

_PHONE_SETS = {"ro": ROMANIAN, "en": ENGLISH}


def corpus_in(folder: Path) -> Corpus:
    """`ana-en` holds Ana's English. A name that ends in no language holds Romanian."""
    if not list_shards(folder):
        raise CrainicError(tr("{recordings} holds no recordings", recordings=folder / "recordings"))
    speaker, _, language = folder.resolve().name.rpartition("-")
    if language not in _PHONE_SETS or not speaker:
        speaker, language = folder.resolve().name, "ro"
    return Corpus(folder, speaker, language, _PHONE_SETS[language])
