"""The values of SSML's attributes. One that makes no sense is passed over."""

import re
from collections.abc import Mapping

from crainic._core.options import primary_language
from crainic._core.patterns import lazy
from crainic.utterance import Style

_NAMED = {
    "rate": {"x-slow": 0.5, "slow": 0.75, "medium": 1.0, "fast": 1.4, "x-fast": 2.0},
    "pitch": {"x-low": 0.7, "low": 0.85, "medium": 1.0, "high": 1.2, "x-high": 1.4},
    "volume": {"silent": 0.0, "x-soft": 0.25, "soft": 0.5, "medium": 1.0, "loud": 1.4, "x-loud": 2.0},
}
_LIMITS = {"rate": (0.25, 4.0), "pitch": (0.5, 2.0), "volume": (0.0, 2.0)}
_STRENGTHS = {"none": None, "x-weak": 0.08, "weak": 0.16, "medium": 0.3, "strong": 0.6, "x-strong": 1.0}
_QUANTITY = lazy(r"([-+]?)([0-9]{1,6}(?:\.[0-9]{0,6})?|\.[0-9]{1,6}) ?(%|st|db|hz|ms|s|)")
_NOMINAL_HERTZ = 140.0


def restyled(style: Style, element: str, attributes: Mapping[str, str]) -> Style:
    """The style inside an element, from the one around it."""
    # `languages` of a `voice` is a list, such as "en-US:ro en-GB".
    tag = re.split("[ :]", (attributes.get("xml:lang") or attributes.get("languages", "")).strip())[0]
    if primary_language(tag):
        style = style._replace(language=tag, is_hint=element == "speak")
    if element == "emphasis":
        return style._replace(emphasis=attributes.get("level") not in ("none", "reduced"))
    if element != "prosody":
        return style
    rate, pitch, volume = (
        min(
            max(_factor(name, attributes.get(name, "").strip().lower(), getattr(style, name)), lowest),
            highest,
        )
        for name, (lowest, highest) in _LIMITS.items()
    )
    return style._replace(rate=rate, pitch=pitch, volume=volume)


def break_seconds(attributes: Mapping[str, str]) -> float | None:
    """None where no break is wanted."""
    time = _QUANTITY.fullmatch(attributes.get("time", "").strip().lower())
    if time and time[1] != "-" and time[3] in ("s", "ms", ""):
        return float(time[2]) / (1 if time[3] == "s" else 1000) or None
    return _STRENGTHS.get(attributes.get("strength", ""), _STRENGTHS["medium"])


def _factor(name: str, value: str, outer: float) -> float:
    if value == "default":
        return 1.0
    if not (quantity := _QUANTITY.fullmatch(value)):
        return _NAMED[name].get(value, outer)
    relative, amount = bool(quantity[1]), float(quantity[1] + quantity[2])
    match name, quantity[3]:
        case (_, "%") | ("volume", ""):
            return outer * (1 + amount / 100) if relative else amount / 100
        case "rate", "":
            return amount
        case "pitch", "st":
            return outer * 2 ** (max(-48, min(amount, 48)) / 12)
        case "pitch", "hz":
            return outer * relative + amount / _NOMINAL_HERTZ
        case "volume", "db":
            return outer * 10 ** (max(-100, min(amount, 100)) / 20)
    return outer
