"""Romanian text in, speech out. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from crainic._core.errors import CrainicError, ModelError, OptionError, TextTooLongError

if TYPE_CHECKING:
    from crainic._analysis import analyze, find_languages, find_sentences, normalize
    from crainic._core.audio import AudioChunk, MarkEvent, WordEvent
    from crainic._core.options import SpeechOptions
    from crainic._languages.ro.repair import restore_diacritics
    from crainic._synthesizer import Synthesizer

__all__ = [
    "AudioChunk",
    "CrainicError",
    "MarkEvent",
    "ModelError",
    "OptionError",
    "SpeechOptions",
    "Synthesizer",
    "TextTooLongError",
    "WordEvent",
    "analyze",
    "find_languages",
    "find_one_time_code",
    "find_sentences",
    "list_voices",
    "normalize",
    "restore_diacritics",
]

# Imported on first use, so that a hotkey command waits neither for numpy nor for dataclasses.
_LAZY = {
    **dict.fromkeys(("AudioChunk", "MarkEvent", "WordEvent"), "crainic._core.audio"),
    "SpeechOptions": "crainic._core.options",
    "Synthesizer": "crainic._synthesizer",
    "analyze": "crainic._analysis",
    "normalize": "crainic._analysis",
    "find_languages": "crainic._analysis",
    "find_sentences": "crainic._analysis",
    "restore_diacritics": "crainic._languages.ro.repair",
    "find_one_time_code": "crainic._languages.ro.numbers.one_time_codes",
    "list_voices": "crainic.synthesis._catalogue",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'crainic' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)
