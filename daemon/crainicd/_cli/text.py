"""`restore`, `normalize` and `analyze`: what the engine makes of a text, line for line."""

import argparse
import json
from collections.abc import Callable
from functools import partial
from typing import Any

import crainic
from crainic._core.options import check_length
from crainic._core.translation import tr
from crainicd._cli.input import add_reading_options, add_text_argument, text_lines

# The keys of an analysed word that are told as they are.
_PLAIN_KEYS = ("tag", "lemma", "accent", "break", "boundary")


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    def add(name: str, summary: str, run: Callable[[argparse.Namespace], int]) -> argparse.ArgumentParser:
        parser = commands.add_parser(name, help=summary, description=summary)
        add_text_argument(parser)
        parser.set_defaults(run=run)
        return parser

    restore = add("restore", tr("restore diacritics, and change nothing else"), _restore)
    restore.add_argument("--case", action="store_true", help=tr("restore capital letters too"))
    restore.add_argument("--method", metavar=tr("NAME"), help=tr("use another method than the best one"))
    add_reading_options(add("normalize", tr("print the words that would be spoken"), _normalize))
    analyze = add("analyze", tr("print each word's syllables, stress, phones, tag and phrasing"), _analyze)
    add_reading_options(analyze, punctuation=False)
    analyze.add_argument("--json", action="store_true", help=tr("print one JSON object for each line"))


def _restore(args: argparse.Namespace) -> int:
    restore = partial(crainic.restore_diacritics, case=args.case, method=args.method)
    restore("")  # Refuses a wrong method before anyone types a text for it.
    return _convert(args, restore, keep_ends=True)


def _normalize(args: argparse.Namespace) -> int:
    return _convert(args, partial(crainic.normalize, options=_options(args)))


def _analyze(args: argparse.Namespace) -> int:
    analyze = partial(crainic.analyze, options=_options(args))
    if args.json:
        return _convert(args, lambda line: json.dumps({"words": analyze(line)}, ensure_ascii=False))
    return _convert(args, lambda line: "".join(f"{describe(word)}\n" for word in analyze(line)))


def _options(args: argparse.Namespace) -> crainic.SpeechOptions:
    given: dict[str, Any] = {
        name: getattr(args, name, None) for name in ("repair", "punctuation", "language")
    }
    return crainic.SpeechOptions(**{name: value for name, value in given.items() if value})


def _convert(args: argparse.Namespace, convert: Callable[[str], str], keep_ends: bool = False) -> int:
    for line in text_lines(args.text):
        check_length(line.text)
        print(convert(line.text), end=line.end if keep_ends else "\n", flush=True)
    return 0


def describe(word: dict[str, Any]) -> str:
    """A row that names its own columns: a screen reader does not convey alignment."""
    syllables = word["syllables"]
    stress = (
        tr("no stress")
        if word["stress"] is None
        else tr("stress on {stress}", stress=syllables[word["stress"]])
    )
    cells = [
        tr("syllables {syllables}", syllables="-".join(syllables)),
        stress,
        tr("phones {phones}", phones=" ".join(word["phones"])),
    ]
    cells += [f"{tr(key)} {word[key]}" for key in _PLAIN_KEYS if word.get(key) is not None]
    return f"{word['text']}: {', '.join(cells)}."
