"""A text with its foreign sentences translated, one at a time, and each change of language announced."""

import re
from collections.abc import Callable, Iterator
from itertools import groupby

import crainic
from crainic import CrainicError
from crainicd._common.wording import say
from crainicd._speech.request import Passage
from crainicd._translation.models import Job, NotReadyError

Translate = Callable[[str, Job], str | None]
_FROM = {"ro": "en", "en": "ro"}
_HAS_WORD = re.compile(r"[^\W\d_]{2}")


def spoken_remedy(error: CrainicError) -> str:
    return say(f"lacking {error.lacking}") if isinstance(error, NotReadyError) else say("translation_failed")


def passages(
    text: str,
    to: Job,
    translate: Translate,
    *,
    asked: bool = True,
    tell_fault: Callable[[CrainicError], bool] = bool,
) -> Iterator[Passage]:
    """After a fault, the remedy is said if `tell_fault` wants it, and the rest is read as written."""
    spans = [
        (start, end, code == _FROM[to] and bool(_HAS_WORD.search(text, start, end)))
        for start, end, code in crainic.find_languages(text)
    ]
    if asked and not any(is_foreign for *_, is_foreign in spans):
        yield Passage(say("nothing_to_translate"), (0, 0), "ro")
    announced = None
    for is_foreign, run in groupby(spans, lambda span: span[2]):
        sentences = [(start, end) for start, end, _ in run]
        for start, end in sentences if is_foreign else [(sentences[0][0], sentences[-1][1])]:
            try:
                translation = translate(text[start:end], to) if is_foreign else None
            except CrainicError as error:
                if tell_fault(error):
                    yield Passage(spoken_remedy(error), (start, start), "ro")
                yield Passage(text[start:], (start, len(text)))
                return
            heading = f"translation {to}" if translation else "untranslated"
            if is_foreign and heading != announced:
                yield Passage(say(announced := heading), (start, start), "ro")
            yield (
                Passage(translation, (start, end), to)
                if translation
                else Passage(text[start:end], (start, end))
            )


def translated_line(line: str, to: Job, translate: Translate) -> str:
    """With no announcements. A sentence that is in the wanted language, or cannot be trusted, stays."""
    pieces: list[str] = []
    done = 0
    for start, end, code in crainic.find_languages(line, crainic.SpeechOptions(language_hint=_FROM[to])):
        if code == _FROM[to] and _HAS_WORD.search(line, start, end):
            pieces += line[done:start], translate(line[start:end], to) or line[start:end]
            done = end
    return "".join([*pieces, line[done:]])
