"""`say` and `read`: speak through the daemon, straight to the device, or into WAV files."""

import argparse
import sys
import wave
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import crainic
from crainic import AudioChunk, CrainicError, SpeechOptions
from crainic._core.options import RANGES, check_length
from crainic._core.translation import tr
from crainicd._cli.input import (
    NOTHING_TO_SAY,
    add_reading_options,
    add_text_argument,
    file_lines,
    standard_input,
    whole_text,
)
from crainicd._common.terminal import complain

if TYPE_CHECKING:
    from crainicd._config import Config

_MAX_WAV_BYTES = 2**32 - 64
_WRITE_AT_ONCE = 1 << 18


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    summary = tr("speak a text, through the daemon if one runs")
    say = commands.add_parser("say", help=summary, description=summary)
    source = say.add_mutually_exclusive_group()
    add_text_argument(source)
    source.add_argument(
        "--lines", metavar=tr("FILE"), help=tr("write each line of FILE to a WAV in the folder of -o")
    )
    _add_speech_options(say)
    say.add_argument("--ssml", action="store_true", help=tr("the text is SSML"))
    say.add_argument("--spell", action="store_true", help=tr("name every character"))
    say.add_argument(
        "--plot", type=Path, metavar=tr("FILE.png"), help=tr("draw the speech instead of playing it")
    )
    say.set_defaults(run=_say)

    summary = tr("read one mail, SMS, document or sound file")
    read = commands.add_parser("read", help=summary, description=summary)
    read.add_argument("file", type=Path, metavar=tr("FILE"))
    read.add_argument("--print", action="store_true", help=tr("print the words instead of playing them"))
    read.add_argument("--translate", action="store_true", help=tr("read it in the language of --to"))
    read.add_argument("--to", choices=("ro", "en"), default="ro", help=tr("default: ro"))
    _add_speech_options(read)
    read.set_defaults(run=_read)


def _add_speech_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "-o", "--output", type=Path, metavar=tr("FILE.wav"), help=tr("write a WAV file instead")
    )
    for name, metavar, meaning in (
        ("rate", "WPM", tr("words a minute")),
        ("pitch", "X", tr("a factor on the voice's pitch")),
        ("volume", "X", tr("a factor on the voice's loudness")),
    ):
        lowest, highest = RANGES[name]
        parser.add_argument(
            f"--{name}",
            type=float,
            metavar=metavar,
            help=tr("{meaning}, {lowest:g} to {highest:g}", meaning=meaning, lowest=lowest, highest=highest),
        )
    add_reading_options(parser)
    parser.add_argument(
        "--voice", metavar=tr("NAME_OR_DIR"), help=tr("an installed voice, or a voice's folder")
    )


def _say(args: argparse.Namespace) -> int:
    asked = _asked_options(args)
    if args.lines is not None:
        return _write_lines(args, asked)
    text = whole_text(args.text)
    if not (text if args.spell else text.strip()):
        raise CrainicError(NOTHING_TO_SAY)
    if args.plot:
        from crainic._diagnostics.plot import plot_speech

        speaker = _LocalSpeaker(args.voice, asked)
        plot_speech(speaker.synthesizer, text, speaker.options, args.plot)
    if args.output or not args.plot:
        speak(text, asked, args.voice, args.output)
    return 0


def _read(args: argparse.Namespace) -> int:
    from crainicd._cli.translating import heard_in, translated
    from crainicd._messages.read_file import is_sound_file, script_of_file

    asked = _asked_options(args)
    config = _config()
    if is_sound_file(args.file):
        script = heard_in(args.file, args.to if args.translate else None)
    else:
        script = script_of_file(args.file, config)
        script = translated(script, args.to) if args.translate else script
    if args.output and args.output.exists() and args.output.samefile(args.file):
        raise CrainicError(tr("the WAV would overwrite {file}; give another name to -o", file=args.file))
    if args.print:
        print(crainic.normalize(script, replace(config.speech.options(), **asked)))
    if args.output or not args.print:
        speak(script, asked, args.voice, args.output, config)
    return 0


def _asked_options(args: argparse.Namespace) -> dict[str, Any]:
    """Only what the user gave, so that the daemon's or the configuration's settings fill in the rest."""
    given = {
        name: getattr(args, name, None)
        for name in (*RANGES, "ssml", "spell", "repair", "punctuation", "language")
    }
    asked = {name: value for name, value in given.items() if value is not None and value is not False}
    SpeechOptions(**asked)
    return asked


def speak(
    text: str,
    asked: dict[str, Any],
    voice: str | None = None,
    output: Path | None = None,
    config: "Config | None" = None,
) -> None:
    """Return when the text has been heard, or written."""
    check_length(text)
    if output is None:
        from crainicd._cli.remote import speak_through_daemon

        if speak_through_daemon(text, asked, voice):
            return
    speaker = _LocalSpeaker(voice, asked, config)
    chunks = speaker.sound(text)
    if chunks is None:
        raise CrainicError(NOTHING_TO_SAY)
    if output is None:
        from crainicd._player import play

        play(chunks, speaker.config.audio)
    else:
        _write_wav(output, chunks, speaker.synthesizer.sample_rate)


class _LocalSpeaker:
    """The engine in this process, with the user's settings."""

    def __init__(self, voice: str | None, asked: dict[str, Any], config: "Config | None" = None) -> None:
        self.config = config or _config()
        self.options = replace(self.config.speech.options(), **asked)
        self.synthesizer = crainic.Synthesizer(voice or self.config.speech.voice)
        for problem in self.synthesizer.dictionary_problems:
            complain(problem)

    def sound(self, text: str) -> Iterator[AudioChunk] | None:
        """None if the text makes no sound."""
        chunks = self.synthesizer.stream(text, self.options)
        first = next((chunk for chunk in chunks if chunk.pcm), None)
        return chain([first], chunks) if first else None


def _config() -> "Config":
    from crainicd._config import load_config_leniently

    # A slip in the configuration must not take the user's voice away.
    config, problems = load_config_leniently()
    for problem in problems:
        complain(problem)
    return config


def _write_lines(args: argparse.Namespace, asked: dict[str, Any]) -> int:
    if args.output is None or args.plot:
        raise CrainicError(tr("--lines needs -o DIR, and takes no --plot"))
    with nullcontext(standard_input()) if args.lines == "-" else Path(args.lines).open("rb") as file:
        speaker = _LocalSpeaker(args.voice, asked)
        args.output.mkdir(parents=True, exist_ok=True)
        number = 0
        for number, line in enumerate(file_lines(file), 1):
            chunks = speaker.sound(line.text)
            if chunks is None:
                complain(tr("line {number} has nothing to say, so its file is empty", number=number))
            _write_wav(args.output / f"{number:04}.wav", chunks or (), speaker.synthesizer.sample_rate)
    if not number:
        raise CrainicError(NOTHING_TO_SAY)
    return 0


def _write_wav(path: Path, chunks: Iterable[AudioChunk], sample_rate: int) -> None:
    to_output = str(path) == "-"
    if to_output and sys.stdout.isatty():
        raise CrainicError(tr("a WAV cannot go to the terminal; give a file's name to -o"))
    with nullcontext(sys.stdout.buffer) if to_output else path.open("wb", _WRITE_AT_ONCE) as file:
        blocks: Iterable[bytes] = (chunk.pcm for chunk in chunks)
        if not file.seekable():
            # A pipe needs the length in the header, before the sound.
            blocks = [b"".join(blocks)]
        with wave.open(file, "wb") as wav:
            wav.setparams((1, 2, sample_rate, 0, "NONE", ""))
            for block in blocks:
                if 2 * wav.getnframes() + len(block) > _MAX_WAV_BYTES:
                    raise CrainicError(
                        tr("{path} is full, since a WAV holds at most 4 GB; split the text", path=path)
                    )
                wav.writeframesraw(block)
