"""`train`, `evaluate` and `voice`: rebuilding and scoring the models."""

import argparse
import ast
import inspect
import logging
import typing
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import crainic
import crainic_models
from crainic import CrainicError
from crainicd._cli.voices import add_voice_commands

_MODELS = Path(crainic.__file__).parent / "training" / "_models"
_EXTRAS = {"parselmouth": "voice", "scipy": "voice", "soxr": "voice", "sklearn": "train", "torch": "train"}
_SUMMARIES = {"train": "rebuild a model from its data", "evaluate": "score a model on its test data"}


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    # Read, not imported: a trainer needs libraries that speaking does not.
    modules = {path.stem: ast.parse(path.read_bytes()) for path in sorted(_MODELS.glob("[!_]*.py"))}
    for action, summary in _SUMMARIES.items():
        parser = commands.add_parser(action, help=summary, description=summary)
        names = parser.add_subparsers(title="models", metavar="NAME", required=True)
        for name, module in modules.items():
            if any(getattr(node, "name", None) == action for node in module.body):
                about = (ast.get_docstring(module) or "").partition("\n")[0].replace("%", "%%")
                # Its options are known only once it is imported, so they are kept for `_run` to parse.
                model = names.add_parser(name, help=about, add_help=False, prefix_chars="\0")
                model.add_argument("options", nargs="*")
                model.set_defaults(run=partial(_run, type(parser), action, name))
    voice = commands.add_parser("voice", help="list, record and build voices")
    add_voice_commands(voice, _training_extra)


@contextmanager
def _training_extra() -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        extra = _EXTRAS.get(str(error.name).partition(".")[0], "teacher")
        remedy = f"in a clone of crainic, run: pip install '.[{extra}]'"
        raise CrainicError(f"this command needs {error.name}; {remedy}") from error


def _run(parser_type: type[argparse.ArgumentParser], action: str, name: str, args: argparse.Namespace) -> int:
    with _training_extra():
        module = import_module(f"crainic.training._models.{name}")
        function = getattr(module, action)
        parser = parser_type(prog=f"crainic {action} {name}", description=module.__doc__)
        parser.add_argument("--data", type=Path, required=True, metavar="DIR", help="the data folder")
        if action == "train":
            shipped = Path(crainic_models.__file__).parent
            parser.add_argument("--out", type=Path, default=shipped, metavar="DIR", help="the models folder")
        _add_keyword_options(parser, function)
        options = vars(parser.parse_args(args.options))
        if not options["data"].is_dir():
            raise CrainicError(f"{options['data']} is not a folder; check the folder given to --data")
        # Trainers tell their progress through the log.
        logging.basicConfig(format="%(message)s")
        logging.getLogger("crainic.training").setLevel(logging.INFO)
        for figure in function(**options) or ():
            print(figure)
    return 0


def _add_keyword_options(parser: argparse.ArgumentParser, function: Callable[..., Any]) -> None:
    hints = typing.get_type_hints(function)
    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.kind is parameter.KEYWORD_ONLY:
            flag = "--" + name.replace("_", "-")
            kind = (*typing.get_args(hints[name]), hints[name])[0]
            if kind is bool:
                parser.add_argument(flag, action=argparse.BooleanOptionalAction, default=parameter.default)
            else:
                parser.add_argument(flag, type=kind, default=parameter.default, help="default: %(default)s")
