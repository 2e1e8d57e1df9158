"""`translate`, `transcribe`, `interpret` and `download`. Each runs its models in its own process."""

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from crainic._core.translation import tr
from crainicd._cli.input import add_text_argument, text_lines
from crainicd._common.terminal import complain

if TYPE_CHECKING:
    from crainicd._translation.models import Job

_LANGUAGES = ("ro", "en")


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    def add(name: str, summary: str, run: object) -> argparse.ArgumentParser:
        parser = commands.add_parser(name, help=summary, description=summary)
        parser.set_defaults(run=run)
        return parser

    translate = add("translate", tr("translate between English and Romanian, line for line"), _translate)
    add_text_argument(translate)
    translate.add_argument("--to", choices=_LANGUAGES, default="ro", help=tr("default: ro"))

    transcribe = add("transcribe", tr("write down what a sound file says"), _transcribe)
    transcribe.add_argument("file", type=Path, metavar=tr("FILE"))
    transcribe.add_argument("--to", choices=_LANGUAGES, help=tr("translate it too"))

    interpret = add("interpret", tr("listen to the microphone, and say it in the other language"), _interpret)
    interpret.add_argument(
        "--to", choices=_LANGUAGES, default="other", help=tr("by default, the language that was not spoken")
    )

    download = add("download", tr("fetch a model for translation or transcription"), _download)
    download.add_argument("what", choices=("translation", "transcription"))
    download.add_argument("--to", choices=_LANGUAGES, default="ro", help=tr("default: ro"))
    source = download.add_mutually_exclusive_group()
    source.add_argument("--model", metavar=tr("NAME"), help=tr("another model of the Hugging Face hub"))
    source.add_argument(
        "--from", dest="folder", type=Path, metavar=tr("DIR"), help=tr("a model's folder on this computer")
    )


def _in_process(sentence: str, to: "Job") -> str | None:
    from crainicd._translation.translator import translator_into

    return translator_into(to).translate(sentence)


def _translate(args: argparse.Namespace) -> int:
    from crainicd._translation.models import installed
    from crainicd._translation.passages import translated_line

    installed(args.to)
    for line in text_lines(args.text):
        print(translated_line(line.text, args.to, _in_process), flush=True)
    return 0


def translated(script: str, to: "Job") -> str:
    """For `read`. Without a model, the remedy is said and the original read."""
    from crainicd._translation.passages import passages

    def tell(error: Exception) -> bool:
        complain(str(error))
        return True

    return "\n".join(each.text for each in passages(script, to, _in_process, tell_fault=tell))


def heard_in(path: Path, to: str | None) -> str:
    from crainicd._messages.formats.files import open_regular
    from crainicd._translation import models, sound
    from crainicd._translation.transcriber import write_down

    models.installed("speech")
    with open_regular(path) as file:
        samples = sound.decode(file)
    return write_down(samples, to)[0]


def _transcribe(args: argparse.Namespace) -> int:
    print(heard_in(args.file, args.to))
    return 0


def _interpret(args: argparse.Namespace) -> int:
    from crainicd._cli.speaking import speak
    from crainicd._common.wording import say
    from crainicd._translation.microphone import record
    from crainicd._translation.transcriber import transcriber, write_down

    transcriber()
    speak(say("listening"), {})
    text, _ = write_down(record(), args.to)
    print(text, flush=True)
    speak(text, {})
    return 0


def _download(args: argparse.Namespace) -> int:
    from crainicd._translation.models import download

    job: Job = "speech" if args.what == "transcription" else args.to
    folder = download(job, args.model, args.folder, lambda line: print(line, file=sys.stderr, flush=True))
    print(tr("The model is ready, in {folder}.", folder=folder))
    return 0
