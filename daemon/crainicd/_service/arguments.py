# mypy: allow-untyped-calls
"""The options of `Speak`, checked and turned into a request."""

from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from crainic import OptionError
from crainic._core.options import check_choice
from crainic._core.translation import tr
from crainicd._bus.connection import ERROR_PREFIX
from crainicd._bus.exporting import DBusError, Variant
from crainicd._speech.request import Priority, Request
from crainicd._speech.speaker import Speaker

OPTIONS = {
    "priority": "s",
    "rate": "d",
    "pitch": "d",
    "volume": "d",
    "voice": "s",
    "ssml": "b",
    "spell": "b",
    "key": "b",
    "punctuation": "s",
    "capitals": "s",
    "diacritics": "s",
    "repair": "s",
    "language": "s",
    "language_hint": "s",
    "screen_reader": "b",
}
_INTEGERS = set("ynqiuxt")
_PRIORITIES = [priority for priority in Priority if priority is not Priority.INBOX]
_LONGEST_QUOTE = 200


def request_of(text: str, options: dict[str, Variant], speaker: Speaker) -> Request:
    values = {name: _value(name, variant) for name, variant in options.items()}
    priority = values.pop("priority", Priority.MESSAGE)
    check_choice("priority", priority, _PRIORITIES)
    voice = values.pop("voice", None)
    if screen_reader := values.pop("screen_reader", False):
        values.setdefault("repair", speaker.screen_reader_repair)
        values.setdefault("language", speaker.screen_reader_language)
    own = replace(speaker.options, **values)
    return Request(
        text=text, priority=Priority(priority), options=own, voice=voice, screen_reader=screen_reader
    )


def _value(name: str, variant: Variant) -> Any:
    if name not in OPTIONS:
        name = name[:_LONGEST_QUOTE]
        nearest = get_close_matches(name, OPTIONS, 1)
        hint = (
            tr("did you mean {nearest}?", nearest=repr(nearest[0]))
            if nearest
            else tr("the options are {choices}", choices=", ".join(OPTIONS))
        )
        raise DBusError(
            f"{ERROR_PREFIX}UnknownOption",
            tr("there is no option {name}; {hint}", name=repr(name), hint=hint),
        )
    # gdbus makes an integer of `<200>`.
    if OPTIONS[name] == "d" and variant.signature in _INTEGERS:
        return float(variant.value)
    if variant.signature != OPTIONS[name]:
        raise OptionError(
            tr(
                "{name} must have the D-Bus type {expected}, not {signature}",
                name=name,
                expected=OPTIONS[name],
                signature=variant.signature,
            )
        )
    if variant.signature == "s" and len(variant.value) > 4096:
        raise OptionError(tr("the value of {name} is too long", name=name))
    return variant.value
