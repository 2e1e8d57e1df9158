"""SSML's `say-as`."""

from collections.abc import Iterator, Mapping, Sequence

from crainic._core.options import Capitals
from crainic._languages.ro.numbers import (
    say_cardinal,
    say_date,
    say_digits,
    say_ordinal,
    say_telephone,
    say_time,
)
from crainic._languages.ro.symbols.spell_out import name_character, read_key
from crainic.text._cleaning import clean
from crainic.text._expansion import GROUP_BREAK
from crainic.text._graphemes import CHARACTER
from crainic.text._source import Directive, Piece, Run

_SPELLED = ("characters", "character", "char", "letters", "spell-out", "verbatim", "tts:char")


def say_as(
    text: str, content: Sequence[Run], attributes: Mapping[str, str], capitals: Capitals
) -> list[Piece] | None:
    """None for an unknown kind, or content that is not of its kind: that is read as usual."""
    kind = attributes.get("interpret-as", "").lower().removeprefix("vxml:")
    if kind in _SPELLED:
        return list(_characters(text, content, capitals))
    written = clean("".join([run.read(text) for run in content])).strip()
    words = _words(kind, written, attributes.get("format", "").lower(), capitals) if written else None
    return [Directive(content[0].start, content[-1].end, words)] if words else None


def _words(kind: str, written: str, form: str, capitals: Capitals) -> tuple[str, ...] | None:
    match kind:
        case "cardinal" | "number":
            return say_cardinal(written)
        case "ordinal":
            return say_ordinal(written, "f" if form.startswith("f") else "m")
        case "digits" | "tts:digits":
            return say_digits(written)
        case "telephone" | "phone":
            return say_telephone(written)
        case "date":
            return say_date(written, form)
        case "time":
            return say_time(written)
        case "tts:key":
            return tuple([word for key in read_key(written, capitals, None) or () for word in key.words])
    return None


def _characters(text: str, content: Sequence[Run], capitals: Capitals) -> Iterator[Directive]:
    found = [(run, match) for run in content for match in CHARACTER.finditer(run.read(text))]
    for count, (run, match) in enumerate(found, 1):
        words, pitch = name_character(match[0], capitals)
        start, end = run[:2] if run.meaning else (run.start + match.start(), run.start + match.end())
        yield Directive(start, end, (*words, GROUP_BREAK) if count < len(found) else words, pitch=pitch)
