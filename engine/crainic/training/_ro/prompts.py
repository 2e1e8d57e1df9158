"""What a Romanian voice is recorded from."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from crainic._core.tables import table_beside
from crainic._languages.ro.pack import ROMANIAN
from crainic._languages.ro.phones import PHONE_SET
from crainic.synthesis._acoustic.contexts import SpokenWord, spoken_word
from crainic.training._common.data import read_lines, read_rows
from crainic.training._voice.prompt_choice import PromptLanguage, words_of
from crainic.training._voice.transcript import transcribe
from crainic.utterance import PhrasedWord, Tagged, Word

# Openly licensed and in today's language, each with its weight in deciding which sounds are common.
_TEXTS = {
    "subtitles-xed": 3.0,
    "social": 2.0,
    "children-stories": 3.0,
    "ro-sts": 1.0,
    "ronec": 1.0,
    "apps-and-sites": 1.0,
    "common-voice": 0.5,
    "flores": 1.0,
    "ntrex": 1.0,
    "mlqe-wikipedia": 0.5,
    "xquad": 0.5,
}
_WORD = r"[a-pr-vxzăâîșț]+(?:-[a-zăâîșț]+)*"
_PLAIN_SENTENCE = re.compile(rf"[A-PR-VZĂÂÎȘȚ](?:{_WORD})?(?:,? {_WORD}){{4,17}}[.?!]")
_LEAST_FREQUENCY = 60  # On the keyboard list's scale; rarer words are often slips.
# The teacher has no non-syllabic e or o; these spellings made it easiest to understand.
_TEACHER_SYMBOLS = {"t͡s": "ʦ", "t͡ʃ": "ʧ", "d͡ʒ": "ʤ", "e̯": "e", "o̯": "w"}


def prompt_language(data: Path | None) -> PromptLanguage:
    return PromptLanguage(
        code=ROMANIAN.code,
        phone_set=PHONE_SET,
        teacher_symbols=_TEACHER_SYMBOLS,
        own_prompts=[prompt for row in table_beside(__file__, "prompts") for prompt in row],
        sentences=lambda: _plain_sentences(data) if data else (),
        transcribe=transcribe,
        sounds_of=lambda phrase: [_sound_of(word) for word in words_of(phrase)],
    )


def _plain_sentences(data: Path) -> Iterator[tuple[str, float]]:
    rows = read_rows(data / "lists" / "aosp-ro.tsv.xz", header=False)
    common = {form for form, frequency in rows if int(frequency) >= _LEAST_FREQUENCY}
    for name, weight in _TEXTS.items():
        for line in read_lines(data / "text" / f"{name}.txt.xz"):
            for text in re.split(r"(?<=[.?!]) ", line):
                if _PLAIN_SENTENCE.fullmatch(text) and common.issuperset(words_of(text)):
                    yield text, weight


@cache
def _sound_of(word: str) -> SpokenWord:
    """Out of context, which is quick and close enough for counting sounds."""
    (lexeme,) = ROMANIAN.pronounce([Tagged(Word(word, (0, len(word))), "", "")])
    return spoken_word(PhrasedWord(lexeme, 1))
