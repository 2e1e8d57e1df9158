"""`crainic voice`: listing voices, and making one."""

import argparse
import math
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
_KINDS = ("units", "compact")
_TRIAL_PROMPTS = 6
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
    build.add_argument(
        "--kind",
        choices=_KINDS,
        default="units",
        help=tr("units (the default), or compact, which is trained"),
    )

    piper = add("add", tr("make a voice from a Piper model"), _add)
    piper.set_defaults(extra="piper")
    piper.add_argument("model", type=Path, metavar="MODEL.onnx")
    piper.add_argument(
        "--speaker", type=int, default=0, metavar="N", help=tr("for a model of several speakers (default: 0)")
    )
    for parser in (build, piper):
        place = parser.add_mutually_exclusive_group()
        place.add_argument("--name", help=tr("the voice's name (default: that of what it is made from)"))
        place.add_argument(
            "-o", "--output", type=Path, metavar=tr("DIR"), help=tr("put it here, and do not install it")
        )

    train = add("train", tr("train a compact voice on the recordings in some voices' folders"), _train)
    train.add_argument("voice", type=Path, metavar=tr("VOICE_DIR"))
    train.add_argument("recordings", type=Path, nargs="+", metavar=tr("DIR"))
    train.add_argument("--base", metavar=tr("NAME_OR_DIR"), help=tr("a compact voice to start from"))
    train.add_argument("--adversarial", action="store_true", help=tr("add the adversarial loss"))
    for parser in (build, train):
        parser.add_argument(
            "--minutes",
            type=_minutes,
            default=30.0,
            help=tr("how long a compact voice is trained (default: 30)"),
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

    prune = add("prune", tr("leave out the units that a long script never needs"), _prune)
    prune.add_argument("script", type=Path, metavar="SCRIPT")
    prune.add_argument("voice", type=Path, metavar=tr("VOICE_DIR"))


def _minutes(text: str) -> float:
    if not 0 < (minutes := float(text)) < math.inf:
        raise argparse.ArgumentTypeError(tr("it must be a number above 0"))
    return minutes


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


def _place(args: argparse.Namespace, own_name: str) -> Path:
    from crainic.synthesis._catalogue import DEFAULT_VOICE, user_voices

    name = args.name or own_name
    if not args.output and (name == DEFAULT_VOICE or "/" in name or name.startswith(".")):
        raise CrainicError(
            tr("a voice cannot be named {name}; choose another name with --name", name=repr(name))
        )
    return args.output or user_voices() / name


def _conclude(args: argparse.Namespace, voice: Path, report: list[str]) -> None:
    _tell(*report, f'Try it: crainic say --voice {args.output or voice.name} "Bună ziua"', sep="\n")


def _build(args: argparse.Namespace) -> None:
    from crainic._languages.ro.phones import PHONE_SET
    from crainic.training._voice.person_takes import import_corpus

    # Before any work, so that a missing extra is told at once.
    if args.kind == "compact":
        from crainic.training._voice.parametric.builder import adapt_voice

        build = partial(adapt_voice, minutes=args.minutes)
    else:
        from crainic.training._voice.builder import index_voice

        build = partial(index_voice)
    voice = _place(args, args.corpus.resolve().name)
    skipped = import_corpus(args.corpus, voice, _tell)
    _conclude(args, voice, [*skipped, *build(voice, PHONE_SET, _tell)])


def _add(args: argparse.Namespace) -> None:
    from crainic.training._ro.prompts import prompt_language
    from crainic.training._voice.piper_import import import_piper

    voice, trials = _place(args, args.model.stem), prompt_language(None).own_prompts[-_TRIAL_PROMPTS:]
    _conclude(args, voice, import_piper(args.model, voice, args.speaker, trials))


def _train(args: argparse.Namespace) -> None:
    from crainic.synthesis._catalogue import find_voice
    from crainic.training._corpora import corpus_in
    from crainic.training._voice.parametric.builder import train_voice

    corpora, base = list(map(corpus_in, args.recordings)), find_voice(args.base) if args.base else None
    _tell(
        *train_voice(args.voice, corpora, base, args.minutes, _tell, adversarial=args.adversarial), sep="\n"
    )


def _prune(args: argparse.Namespace) -> None:
    from crainic._languages.ro.phones import PHONE_SET
    from crainic.training._voice.pruning import prune_voice

    _tell(prune_voice(args.voice, _lines(args.script), PHONE_SET, _tell))


def _record(args: argparse.Namespace) -> None:
    from crainic.training._voice.teacher_input import speaker_styles
    from crainic.training._voice.teacher_takes import record

    styles = speaker_styles(args.speaker, args.styles)
    record(_lines(args.script), args.voice, _prompt_language(args), styles, args.minutes, _tell)


def _index(args: argparse.Namespace) -> None:
    from crainic._languages.ro.phones import PHONE_SET
    from crainic.training._voice.builder import index_voice

    _tell(*index_voice(args.voice, PHONE_SET, _tell), sep="\n")
