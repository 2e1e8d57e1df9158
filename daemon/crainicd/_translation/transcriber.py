"""Speech written down by Whisper, in its own language or in another."""

from functools import cache
from typing import Any

from crainic import find_sentences
from crainic._core.folding import compose
from crainicd._translation import models
from crainicd._translation.sound import Samples, silent
from crainicd._translation.translator import translator_into

# Short or noisy Romanian is often taken for a neighbour's language.
_FAVOUR = {"ro": 4.0, "en": 2.0}


class Transcriber:
    def __init__(self) -> None:
        models.installed("speech")
        models.import_lightly()
        from faster_whisper import WhisperModel

        try:
            self._model = WhisperModel(
                str(models.folder_of("speech")),
                "cpu",
                compute_type="int8",
                cpu_threads=2,
                local_files_only=True,
            )
        except (RuntimeError, OSError, ValueError) as error:
            raise models.not_ready("speech") from error

    def language_of(self, samples: Samples) -> str:
        *_, chances = self._model.detect_language(samples)
        return max(chances, key=lambda each: each[1] * _FAVOUR.get(each[0], 1))[0]

    def write(self, samples: Samples, language: str, to: str | None = None) -> str:
        """Whisper itself translates only into English."""
        task = "transcribe" if to in (None, language) else "translate" if language != "en" else "transcribe"
        segments: Any = self._model.transcribe(
            samples, language, task, beam_size=2, temperature=0, condition_on_previous_text=False
        )[0]
        if not (text := compose(" ".join(segment.text.strip() for segment in segments))):
            raise silent()
        if to != "ro" or language == "ro":
            return text
        sentences = (text[start:end] for start, end in find_sentences(text))
        return " ".join(translator_into("ro").translate(each) or each for each in sentences)


def speech_in(samples: Samples) -> Samples:
    """Without its long silences and noises, in which Whisper makes words up."""
    models.import_lightly()
    import numpy as np
    from faster_whisper.vad import get_speech_timestamps

    if not (stretches := get_speech_timestamps(samples)):
        raise silent()
    return np.concatenate([samples[each["start"] : each["end"]] for each in stretches])


transcriber = cache(Transcriber)


def write_down(samples: Samples, to: str | None) -> tuple[str, str]:
    """The text, and the language that was spoken. `to` may be `other`, for the one that was not."""
    samples = speech_in(samples)
    language = transcriber().language_of(samples)
    if to == "other":
        to = "en" if language == "ro" else "ro"
    return transcriber().write(samples, language, to), language
