"""Text in, a stream of sound out."""

import os
from collections.abc import Iterator
from pathlib import Path

from crainic._core.audio import SAMPLE_RATE, AudioChunk
from crainic._core.options import SpeechOptions, check_length
from crainic._languages.packs import LANGUAGES, PHONE_SETS
from crainic.pipeline import load_dictionary, plan_speech
from crainic.synthesis._catalogue import find_voice
from crainic.synthesis._ensemble import Ensemble
from crainic.synthesis._mending import KeptVoice
from crainic.synthesis._stream import Speech


class Synthesizer:
    """Speaks with one voice: an installed voice's name or a voice's folder.

    `dictionary` is a file of the user's own readings, by default the one in the configuration folder.
    A missing or damaged voice raises `ModelError`.

    A voice of recordings is unpacked once, which takes seconds. With `wait=False`, and whenever the unpacked
    copy is found damaged, that goes on in the background while the voice `compact` speaks.
    """

    def __init__(
        self,
        voice: str | os.PathLike[str] | None = None,
        *,
        dictionary: str | os.PathLike[str] | None = None,
        wait: bool = True,
    ) -> None:
        self._kept = KeptVoice(find_voice(voice), PHONE_SETS, wait=wait)
        self._dictionary = load_dictionary(Path(dictionary) if dictionary else None)

    @property
    def sample_rate(self) -> int:
        return SAMPLE_RATE

    @property
    def voice_problem(self) -> str | None:
        """Why another voice speaks for now, if one does."""
        return self._kept.problem

    @property
    def dictionary_problems(self) -> tuple[str, ...]:
        """One message for each line of the dictionary that was passed over."""
        return tuple(self._dictionary.problems)

    def stream(self, text: str, options: SpeechOptions | None = None) -> Iterator[AudioChunk]:
        """Sound is made as it is asked for, so the first chunk does not wait for the rest of the text."""
        check_length(text)
        options = options or SpeechOptions()
        voices = Ensemble(self._kept, PHONE_SETS)
        plan = plan_speech(text, options, self._dictionary, can_speak=voices.can_speak)
        return Speech(options, voices).chunks(plan)

    def warm_up(self) -> None:
        """Load the text models now, so that the first utterance does not wait for them."""
        for language in LANGUAGES.values():
            for _ in self.stream(language.trial_text):
                pass
