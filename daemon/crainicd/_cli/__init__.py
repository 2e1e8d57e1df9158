"""The `crainic` command. Only the module of the command asked for is imported, so hotkeys answer at once."""

import argparse
import atexit
import gc
import io
import os
import sys
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any, NoReturn

_GROUPS = {
    "speaking": ("say", "read"),
    "text": ("restore", "normalize", "analyze"),
    "control": ("stop", "pause", "resume", "repeat", "next", "previous", "status"),
    "service": ("daemon", "setup", "doctor"),
    "training": ("train", "evaluate", "voice"),
}
# What a shell reports for a program ended by SIGINT and by SIGPIPE.
_INTERRUPTED, _PIPE_CLOSED = 130, 141
_OBJECTS_AT_START = 200_000


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        # An abbreviation that works today would break on the next new option.
        settings["allow_abbrev"] = False
        super().__init__(**settings)

    def error(self, message: str) -> NoReturn:
        complain(f"{message}; see `{self.prog} --help`")
        raise SystemExit(2)


class _PrintVersion(argparse.Action):
    def __call__(self, *_: object, **__: object) -> NoReturn:
        from importlib.metadata import version

        print("crainic", version("crainic"))
        raise SystemExit(0)


def main(argv: Sequence[str] | None = None) -> int:
    return guarded(lambda: _run(sys.argv[1:] if argv is None else argv))


def guarded(command: Callable[[], int]) -> int:
    """Run a command so that any failure is one line and an exit status."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        try:
            return command()
        finally:
            _flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        return _PIPE_CLOSED
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        complain(explain(error))
        return 1


def complain(message: str) -> None:
    """One line on standard error."""
    print("crainic:", *message.split(), file=sys.stderr)


def explain(error: Exception) -> str:
    from crainic import CrainicError
    from crainicd._bus.client import BusError

    if isinstance(error, CrainicError | BusError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"cannot use {error.filename}: {error.strerror}" if error.filename else error.strerror
    return f"internal error ({type(error).__name__}: {error}); PYTHONDEVMODE=1 shows where, for a bug report"


def _run(argv: Sequence[str]) -> int:
    groups = [group for group, names in _GROUPS.items() if argv and argv[0] in names]
    if groups != ["training"]:
        # Speaking multiplies small matrices: more threads only cost start-up time and wake-ups.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        # Searching the modules for garbage, as they load and again at exit, is a fifth of a short run.
        gc.set_threshold(_OBJECTS_AT_START)
        atexit.register(gc.freeze)
    parser = _Parser(prog="crainic", description="Reads Romanian SMS, mail and desktop text aloud.")
    parser.add_argument("--version", action=_PrintVersion, nargs=0, help="print the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for group in groups or _GROUPS:
        import_module(f"{__name__}.{group}").add_commands(commands)
    args, unknown = parser.parse_known_args(argv)
    if unknown:
        commands.choices.get(argv[0], parser).error(f"unrecognized arguments: {' '.join(unknown)}")
    return args.run(args)


def _flush() -> None:
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        # Otherwise Python flushes again on exit, and prints that failure itself.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise
