"""Speech Dispatcher's settings and kinds of message, as the text and options of the daemon's `Speak`."""

from collections.abc import Collection, Mapping

from crainic._core.options import CHOICES, DEFAULT_RATE, RANGES, primary_language
from crainicd._speechd.rejoining import rejoined

Options = dict[str, bool | float | str]

ENGLISH_SUFFIX = "-en"
"""A voice of Speech Dispatcher has one language, so each of ours is listed twice."""
_CAPITALS = {"spell": "spell", "icon": "pitch"}
# Speech Dispatcher 0.11 sends the space character as this text, in English.
_SPACE_AS_TEXT = "<speak>space</speak>"
_EVEN_STEPS_TO, _STEEP_FROM = 600.0, 0.9


def translate(
    kind: str, text: str, settings: Mapping[str, str], voices: Collection[str]
) -> tuple[str, Options]:
    """A setting that makes no sense is passed over: refusing it would lose the message."""
    options: Options = {
        "rate": _rate(_level(settings, "rate", 0)),
        "pitch": _scale(_level(settings, "pitch", 0), 1.0, *RANGES["pitch"]),
        "volume": (_level(settings, "volume", 100) + 1) / 2,
        "capitals": _CAPITALS.get(settings.get("cap_let_recogn", ""), "none"),
    }
    if (punctuation := settings.get("punctuation_mode", "")) in CHOICES["punctuation"]:
        options["punctuation"] = punctuation
    voice, language = settings.get("synthesis_voice", ""), settings.get("language", "")
    if voice not in voices and voice.removesuffix(ENGLISH_SUFFIX) in voices:
        # Orca keeps a voice's name when it changes language, so the name only confirms English.
        voice = voice.removesuffix(ENGLISH_SUFFIX)
        language = "en" if primary_language(language) in ("en", "") else language
    if voice in voices:
        options["voice"] = voice
    if primary_language(language):
        options["language_hint"] = language
    if (kind, text) in (("SPEAK", _SPACE_AS_TEXT), ("CHAR", "space")):
        return " ", options | {"spell": True}
    match kind:
        case "SPEAK":
            spell = settings.get("spelling_mode") == "on"
            # A server that has named the symbols itself leaves none for us to name.
            if options.get("punctuation", "none") == "none":
                text = rejoined(text, settings.get("language", ""))
            return text, options | {"ssml": True, "spell": spell}
        case "CHAR":
            return text, options | {"spell": True}
        case "KEY":
            return text, options | {"key": True}
    # We have no sound icons, so their names are said.
    return text.replace("_", " ").replace("-", " "), options


def _level(settings: Mapping[str, str], name: str, default: int) -> float:
    """From -1 to 1."""
    try:
        level = int(settings.get(name, default))
    except ValueError:
        level = default
    return max(-100, min(level, 100)) / 100


def _rate(level: float) -> float:
    """The steps head for 600, which people have set their screen readers by. The last few are steeper."""
    lowest, highest = RANGES["rate"]
    rate = _scale(min(level, _STEEP_FROM), DEFAULT_RATE, lowest, _EVEN_STEPS_TO)
    return _scale(max(level - _STEEP_FROM, 0) / (1 - _STEEP_FROM), rate, rate, highest)


def _scale(level: float, normal: float, lowest: float, highest: float) -> float:
    """Equal steps are equal ratios, as the ear hears them."""
    value = normal * ((highest if level > 0 else lowest) / normal) ** abs(level)
    return round(value, 3)
