"""What an English voice is recorded from."""

import re
from collections.abc import Iterator
from pathlib import Path

from crainic._core.errors import CrainicError
from crainic._core.tables import table_beside
from crainic._languages.en.phones import PHONE_SET
from crainic.training._common.data import read_lines, read_rows
from crainic.training._en.dictionary import TEACHER_SYMBOLS, Dictionary
from crainic.training._voice.prompt_choice import PromptLanguage, words_of

_PLAIN_SENTENCE = re.compile(r"[A-Z][a-z']*(?:,? [A-Za-z][a-z']*){4,17}[.?!]")
_LEAST_COUNT = 500  # In the subtitles.


def prompt_language(data: Path | None) -> PromptLanguage:
    if data is None:
        raise CrainicError("English needs the CMU dictionary; give the data folder to --data")
    dictionary = Dictionary(read_rows(data / "lexicon" / "english-cmudict.tsv.xz"))
    return PromptLanguage(
        code="en",
        phone_set=PHONE_SET,
        teacher_symbols=TEACHER_SYMBOLS,
        own_prompts=[prompt for row in table_beside(__file__, "prompts") for prompt in row],
        sentences=lambda: _plain_sentences(data, dictionary),
        transcribe=dictionary.transcribe,
        sounds_of=lambda phrase: [word.syllables for word in dictionary.transcribe(phrase)[1]],
    )


def _plain_sentences(data: Path, dictionary: Dictionary) -> Iterator[tuple[str, float]]:
    rows = read_rows(data / "lists" / "opensubtitles-en-50k.tsv.xz", header=False)
    common = {form for form, count in rows if int(count) >= _LEAST_COUNT}
    for text in read_lines(data / "english" / "common-voice-en.txt.xz"):
        if (
            _PLAIN_SENTENCE.fullmatch(text)
            and common.issuperset(words_of(text))
            and dictionary.is_unambiguous(text)
        ):
            yield text, 1.0
