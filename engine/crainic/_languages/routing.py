"""From a clean text to tokens, each read by the pack of its own language."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from crainic._core.options import SpeechOptions
from crainic._languages.detection.evidence import KNOWN
from crainic._languages.detection.finder import LanguageFinder, Stretch
from crainic._languages.language import Language
from crainic._languages.other import other_language
from crainic._languages.packs import DEFAULT_LANGUAGE, LANGUAGES
from crainic._languages.ro.normalize.code import is_code
from crainic._languages.ro.wording import find_phrase
from crainic.text._dictionary import UserDictionary
from crainic.text._source import Source
from crainic.text._tokens import Kind, Token

CanSpeak = Callable[[str], bool]
"""Whether the voice has a language that no pack has."""


class Reading(NamedTuple):
    language: Language
    options: SpeechOptions
    unspoken: str = ""
    """The text's own language, where the voice lacks it."""


def finder_for(source: Source, options: SpeechOptions) -> LanguageFinder:
    return LanguageFinder(source, options, is_code)


def route(
    source: Source, options: SpeechOptions, dictionary: UserDictionary | None, can_speak: CanSpeak
) -> Iterator[tuple[Reading, Token]]:
    """A token without words stays with the language before it."""
    finder, home = finder_for(source, options), Reading(DEFAULT_LANGUAGE, options)
    start = 0
    while start < len(source.reach(start)):
        stretch = finder.at(start)
        reading = _reading(stretch, options, can_speak)
        unnamed = _named(reading.unspoken) if reading.unspoken else ()
        is_abroad = reading.language is not DEFAULT_LANGUAGE
        entries = dictionary if is_abroad and dictionary and dictionary.entries else None
        for token in reading.language.scan(source, reading.options, dictionary, start):
            if token.words or token.kind is Kind.WORD:
                if token.start >= stretch.end:
                    last, stretch = stretch, finder.at(token.start)
                    if stretch[1:] != last[1:] and _reading(stretch, options, can_speak) != reading:
                        start = token.start
                        break
                # The user wrote the dictionary's readings as Romanian.
                if entries and (own := entries.read(source.text, token.start)):
                    yield home, own
                    start = own.end
                    break
                if unnamed:
                    yield reading, Token(Kind.NAME, "", token.start, token.start + 1, unnamed, ":")
                    unnamed = ()
            yield reading, token
        else:
            return


def _reading(stretch: Stretch, options: SpeechOptions, can_speak: CanSpeak) -> Reading:
    code = stretch.language
    if code == DEFAULT_LANGUAGE.code:
        return Reading(DEFAULT_LANGUAGE, options)
    if code in LANGUAGES:
        as_code = replace(options, repair="none", punctuation="all") if stretch.is_code else options
        return Reading(LANGUAGES[code], as_code)
    if can_speak(code):
        return Reading(other_language(code), options)
    return Reading(DEFAULT_LANGUAGE, replace(options, repair="none"), code)


def _named(code: str) -> tuple[str, ...]:
    """A script that cannot be read at all names itself."""
    known = next((each for each in KNOWN if each.code == code), None)
    if known and known.scripts:
        return ()
    return (*find_phrase("language"), known.name) if known else find_phrase("other_language")
