"""`crainic voice`: listing voices, and making one."""

import argparse
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from crainic._core.errors import CrainicError
from crainic._core.translation import tr

if TYPE_CHECKING:
    from crainic.training._voice.prompt_choice import PromptLanguage

_tell = partial(print, flush=True)
_LANGUAGES = ("ro", "en")
"""Each has a `prompts.py` in its folder."""
_Command = Callable[[argparse.Namespace], None]


def add_voice_commands(
    voice: argparse.ArgumentParser, run: Callable[[_Command, argparse.Namespace], int]
) -> None:
    commands = voice.add_subparsers(title="commands", metavar=tr("COMMAND"), required=True)

    def add(name: str, summary: str, action: _Command) -> argparse.ArgumentParser:
        parser = commands.add_parser(name, help=summary, description=summary)
        parser.set_defaults(run=partial(run, action))
        return parser

    add("list", tr("print the names of the installed voices"), _list)

    script = add("script", tr("print the sentences to record, the most useful first"), _script)
    script.add_argument(
        "--data", type=Path, metavar=tr("DIR"), help=tr("add sentences from this data folder")
    )
    script.add_argument(
        "--minutes", type=float, default=120, help=tr("the length with --data (default: 120)")
    )
    script.add_argument(
        "--avoid",
        type=Path,
        action="append",
        default=[],
        metavar=tr("FILE"),
        help=tr("sentences to keep out"),
    )

    build = add("build", tr("make a voice from a folder with metadata.csv and wavs/"), _build)
    build.add_argument("corpus", type=Path, metavar=tr("DIR"))
    place = build.add_mutually_exclusive_group()
    place.add_argument("--name", help=tr("the voice's name (default: the folder's)"))
    place.add_argument(
        "-o", "--output", type=Path, metavar=tr("DIR"), help=tr("put it here, and do not install it")
    )

    record = add("record", tr("have the neural teacher read a script into a voice's recordings"), _record)
    record.add_argument("script", type=Path, metavar="SCRIPT")
    record.add_argument("voice", type=Path, metavar=tr("VOICE_DIR"))
    record.add_argument(
        "--styles", type=Path, required=True, metavar=tr("DIR"), help=tr("the teacher's style files")
    )
    record.add_argument(
        "--minutes", type=float, default=float("inf"), help=tr("stop after this much new speech")
    )
    record.add_argument(
        "--speaker", default="standard", metavar=tr("NAME"), help=tr("standard (the default) or female")
    )
    record.add_argument(
        "--data", type=Path, metavar=tr("DIR"), help=tr("the data folder, which English needs")
    )
    for parser in (script, record):
        parser.add_argument("--language", choices=_LANGUAGES, default="ro", help=tr("default: ro"))

    index = add("index", tr("cut a voice's recordings into units again"), _index)
    index.add_argument("voice", type=Path, metavar=tr("VOICE_DIR"))


def _lines(path: Path) -> list[str]:
    from crainic._core.decoding import decode_text

    return [line.strip() for line in decode_text(path.read_bytes()).split("\n") if line.strip()]


def _prompt_language(args: argparse.Namespace) -> "PromptLanguage":
    return import_module(f"crainic.training._{args.language}.prompts").prompt_language(args.data)


def _list(args: argparse.Namespace) -> None:
    from crainic.synthesis._catalogue import list_voices

    print(*list_voices(), sep="\n")


def _script(args: argparse.Namespace) -> None:
    from crainic.training._voice.prompt_choice import write_script

    held_out = [line for path in args.avoid for line in _lines(path)]
    print(*write_script(_prompt_language(args), args.minutes, held_out), sep="\n")


def _build(args: argparse.Namespace) -> None:
    from crainic._languages.packs import DEFAULT_LANGUAGE
    from crainic.synthesis._catalogue import DEFAULT_VOICE, user_voices
    from crainic.training._voice.builder import index_voice
    from crainic.training._voice.person_takes import import_corpus

    name = args.name or args.corpus.resolve().name
    if not args.output and (name == DEFAULT_VOICE or "/" in name or name.startswith(".")):
        raise CrainicError(
            tr("a voice cannot be named {name}; choose another name with --name", name=repr(name))
        )
    voice = args.output or user_voices() / name
    skipped = import_corpus(args.corpus, voice, _tell)
    _tell(*skipped, *index_voice(voice, DEFAULT_LANGUAGE.phones, _tell), sep="\n")
    _tell(f'Try it: crainic say --voice {args.output or name} "Bună ziua"')


def _record(args: argparse.Namespace) -> None:
    from crainic.training._voice.teacher_input import speaker_styles
    from crainic.training._voice.teacher_takes import record

    styles = speaker_styles(args.speaker, args.styles)
    record(_lines(args.script), args.voice, _prompt_language(args), styles, args.minutes, _tell)


def _index(args: argparse.Namespace) -> None:
    from crainic._languages.packs import DEFAULT_LANGUAGE
    from crainic.training._voice.builder import index_voice

    _tell(*index_voice(args.voice, DEFAULT_LANGUAGE.phones, _tell), sep="\n")
