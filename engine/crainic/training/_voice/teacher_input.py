"""What the teacher is given: a transcript in its own symbols, and the style of a speaker."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from crainic._core.errors import CrainicError
from crainic._core.tables import table_beside
from crainic._core.translation import tr
from crainic.synthesis._acoustic.contexts import ACCENTED, STRESSED
from crainic.training._voice.prompt_choice import PromptLanguage
from crainic.training._voice.transcript import Transcript

_STYLE_WIDTH = 256
_MARKS = {ACCENTED: "ˈ", STRESSED: "ˌ"}


def teacher_spelling(transcript: Transcript, language: PromptLanguage) -> str:
    vowels, symbols = language.phone_set.vowels, language.teacher_symbols
    words = []
    for word in transcript:
        spelled = (
            (_MARKS.get(stress, "") if phone in vowels else "") + symbols.get(phone, phone)
            for phones, stress in word.syllables
            for phone in phones
        )
        words.append("".join(spelled) + word.punctuation)
    return " ".join(words)


def speaker_styles(speaker: str, folder: Path) -> NDArray[np.float32]:
    """The weighted mean of the style files `folder/<name>.bin` that `speakers.tsv` lists."""
    speakers = {name: dict(map(str.split, styles)) for name, *styles in table_beside(__file__, "speakers")}
    if speaker not in speakers:
        raise CrainicError(
            tr(
                "the teacher has no speaker {speaker}; give one of: {choices}",
                speaker=repr(speaker),
                choices=", ".join(speakers),
            )
        )
    shares = speakers[speaker]
    try:
        styles = [np.fromfile(folder / f"{name}.bin", "<f4").reshape(-1, _STYLE_WIDTH) for name in shares]
    except (OSError, ValueError) as error:
        raise CrainicError(
            tr("cannot read the teacher's styles in {folder}: {error}", folder=folder, error=error)
        ) from error
    return np.average(styles, axis=0, weights=list(map(float, shares.values()))).astype(np.float32)
