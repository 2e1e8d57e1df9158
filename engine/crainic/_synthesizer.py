"""Text in, a stream of sound out."""

import os
from collections.abc import Iterator
from pathlib import Path

from crainic._audio import AudioChunk
from crainic._options import SpeechOptions, check_length
from crainic.pipeline import plan_speech
from crainic.synthesis._sound import SAMPLE_RATE
from crainic.synthesis._speak import Speech, UnitListener
from crainic.synthesis._unpack import load_voice
from crainic.synthesis._voices import find_voice
from crainic.text._dictionary import UserDictionary, default_path

_WARM_UP = "Buna ziua, ai 2 mesaje pe WhatsApp de la ora 10:30?"


class Synthesizer:
    """Speaks with one voice: an installed voice's name or a voice's folder.

    `dictionary` is a file of the user's own readings, by default the one in the configuration folder.
    A missing or damaged voice raises `ModelError`.
    """

    def __init__(
        self, voice: str | os.PathLike[str] | None = None, *, dictionary: str | os.PathLike[str] | None = None
    ) -> None:
        self._voice = load_voice(find_voice(voice))
        self._dictionary = UserDictionary.load(Path(dictionary or default_path()))

    @property
    def sample_rate(self) -> int:
        return SAMPLE_RATE

    @property
    def dictionary_problems(self) -> tuple[str, ...]:
        """One message for each line of the dictionary that was passed over."""
        return tuple(self._dictionary.problems)

    def stream(self, text: str, options: SpeechOptions | None = None) -> Iterator[AudioChunk]:
        """Sound is made as it is asked for, so the first chunk does not wait for the rest of the text."""
        return self._stream(text, options or SpeechOptions())

    def _stream(
        self, text: str, options: SpeechOptions, on_units: UnitListener | None = None
    ) -> Iterator[AudioChunk]:
        check_length(text)
        return Speech(options, self._voice, on_units).chunks(plan_speech(text, options, self._dictionary))

    def warm_up(self) -> None:
        """Load the text models now, so that the first utterance does not wait for them."""
        for _ in self.stream(_WARM_UP):
            pass
