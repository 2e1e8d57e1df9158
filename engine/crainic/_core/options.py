"""How to speak now, and the limits on what is spoken."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from crainic._core.errors import OptionError, TextTooLongError
from crainic._core.patterns import lazy
from crainic._core.translation import tr

Punctuation = Literal["none", "some", "most", "all"]
Diacritics = Literal["auto", "always", "never"]
Repair = Literal["all", "diacritics", "none"]
Capitals = Literal["none", "spell", "pitch"]

AUTO = "auto"
LANGUAGE_TAG = lazy("[A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{1,8}){0,6}")
_SAME_LANGUAGE = {"mo": "ro", "ron": "ro", "rum": "ro", "eng": "en"}
MAX_TEXT_BYTES = 1 << 20
DEFAULT_RATE = 160.0
PAUSE_ELASTICITY = 1.5
"""The exponent by which pauses shrink as the rate goes up."""
RANGES = {"rate": (80.0, 700.0), "pitch": (0.5, 2.0), "volume": (0.0, 2.0)}
CHOICES = {
    "punctuation": get_args(Punctuation),
    "diacritics": get_args(Diacritics),
    "capitals": get_args(Capitals),
    "repair": get_args(Repair),
}


@dataclass(frozen=True, slots=True, kw_only=True)
class SpeechOptions:
    """The settings of one utterance. A value out of range raises `OptionError`."""

    rate: float = DEFAULT_RATE
    """Words a minute."""
    pitch: float = 1.0
    """A factor on the voice's own pitch."""
    volume: float = 1.0
    ssml: bool = False
    spell: bool = False
    """Name every character."""
    key: bool = False
    """The text is a key's name, such as `shift_a` or `Return`."""
    punctuation: Punctuation = "none"
    """Which punctuation is named."""
    diacritics: Diacritics = "auto"
    """`auto` restores them unless the text already has its own."""
    capitals: Capitals = "none"
    """How a capital letter is told from a small one when it is named."""
    repair: Repair = "all"
    """What may be changed: `diacritics` only adds marks to running prose. Numbers are always worded."""
    language: str = AUTO
    """A BCP 47 tag, or `auto` to find the language of each sentence."""
    language_hint: str = ""
    """With `auto`, the tag that a short or doubtful text leans to."""

    def __post_init__(self) -> None:
        for name, (lowest, highest) in RANGES.items():
            if not lowest <= (value := getattr(self, name)) <= highest:
                raise OptionError(
                    tr(
                        "{name} must be from {lowest:g} to {highest:g}, not {value:g}",
                        name=name,
                        lowest=lowest,
                        highest=highest,
                        value=value,
                    )
                )
        for name, choices in CHOICES.items():
            check_choice(name, getattr(self, name), choices)
        for name, unset in (("language", AUTO), ("language_hint", "")):
            if (tag := getattr(self, name)) != unset and not primary_language(str(tag)):
                raise OptionError(
                    tr(
                        "{name} must be a tag such as ro or en-GB, not {value}",
                        name=name,
                        value=repr(tag)[:80],
                    )
                )


def primary_language(tag: str) -> str:
    """The "en" of "en-GB". Nothing for `auto`, or for what is no tag."""
    primary = tag[:3].rstrip("-_").lower() if LANGUAGE_TAG.fullmatch(tag) else ""
    return _SAME_LANGUAGE.get(primary, primary)


def check_choice(name: str, value: object, choices: Sequence[str]) -> None:
    if value not in choices:
        listed = ", ".join(choices)
        raise OptionError(
            tr("{name} must be one of {choices}, not {value}", name=name, choices=listed, value=repr(value))
        )


def check_length(text: str) -> None:
    """Refuse a text past the limit before any work is done on it."""
    if len(text) > MAX_TEXT_BYTES or len(text.encode("utf-8", "replace")) > MAX_TEXT_BYTES:
        raise TextTooLongError(
            tr("the text is over the limit of 1 MB ({limit} bytes); split it", limit=MAX_TEXT_BYTES)
        )
