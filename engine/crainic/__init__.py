"""Romanian text in, speech out. The names in `__all__` are the whole public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from crainic._audio import AudioChunk, MarkEvent, WordEvent
from crainic._errors import CrainicError, ModelError, OptionError, TextTooLongError
from crainic._options import SpeechOptions

if TYPE_CHECKING:
    from crainic._analysis import analyze, normalize
    from crainic._synthesizer import Synthesizer
    from crainic.text._repair import restore_diacritics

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
    "normalize",
    "restore_diacritics",
]

# Imported on first use, so that a hotkey command does not wait for numpy.
_LAZY = {
    "Synthesizer": "crainic._synthesizer",
    "analyze": "crainic._analysis",
    "normalize": "crainic._analysis",
    "restore_diacritics": "crainic.text._repair",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'crainic' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)
