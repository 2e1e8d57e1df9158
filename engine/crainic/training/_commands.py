"""The commands `train`, `evaluate` and `voice`. A trainer is imported only when it is run."""

import argparse
import logging
from collections.abc import Callable, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import crainic_models
from crainic._core.errors import CrainicError
from crainic._core.translation import tr
from crainic.training._trainers import TRAINERS, Flag, Trainer
from crainic.training._voice_commands import add_voice_commands

_EXTRAS = dict.fromkeys(("parselmouth", "scipy", "soxr"), "voice")
_EXTRAS |= dict.fromkeys(("torch", "lightgbm", "wordfreq"), "train")
_SUMMARIES = {"train": tr("rebuild a model from its data"), "evaluate": tr("score a model on its test data")}


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    for action, summary in _SUMMARIES.items():
        parser = commands.add_parser(action, help=summary, description=summary)
        models = parser.add_subparsers(title=tr("models"), metavar=tr("NAME"), required=True)
        for trainer in TRAINERS:
            _add_model(models, action, trainer)
    add_voice_commands(commands.add_parser("voice", help=tr("list, record and build voices")), _run)


def _add_model(models: "argparse._SubParsersAction[Any]", action: str, trainer: Trainer) -> None:
    name = trainer.module.rpartition(".")[2].lstrip("_")
    parser = models.add_parser(name, help=trainer.summary, description=trainer.summary)
    parser.add_argument("--data", type=Path, required=True, metavar=tr("DIR"), help=tr("the data folder"))
    if action == "train":
        shipped = Path(crainic_models.__file__).parent
        parser.add_argument(
            "--out", type=Path, default=shipped, metavar=tr("DIR"), help=tr("the models folder")
        )
    flags = trainer.train_flags if action == "train" else trainer.evaluate_flags
    for flag in flags:
        how: dict[str, Any] = (
            {"action": argparse.BooleanOptionalAction} if flag.kind is bool else {"type": flag.kind}
        )
        default = "" if flag.default in (None, False) else tr(" (default: {default})", default=flag.default)
        parser.add_argument(f"--{flag.name}", default=flag.default, help=flag.meaning + default, **how)
    parser.set_defaults(run=partial(_run, partial(_run_trainer, action, trainer, flags)))


def _run(command: Callable[[argparse.Namespace], None], args: argparse.Namespace) -> int:
    try:
        command(args)
    except ModuleNotFoundError as error:
        extra = getattr(args, "extra", "") or _EXTRAS.get(str(error.name).partition(".")[0], "teacher")
        remedy = tr("in a clone of crainic, run: pip install '.[{extra}]'", extra=extra)
        raise CrainicError(
            tr("this command needs {name}; {remedy}", name=error.name, remedy=remedy)
        ) from error
    return 0


def _run_trainer(action: str, trainer: Trainer, flags: Sequence[Flag], args: argparse.Namespace) -> None:
    if not args.data.is_dir():
        raise CrainicError(tr("{data} is not a folder; check the folder given to --data", data=args.data))
    function = getattr(import_module(f"crainic.training.{trainer.module}"), action)
    folders = (args.data, args.out) if action == "train" else (args.data,)
    # Trainers tell their progress through the log.
    logging.basicConfig(format="%(message)s")
    logging.getLogger("crainic.training").setLevel(logging.INFO)
    for figure in function(*folders, **{flag.name: getattr(args, flag.name) for flag in flags}) or ():
        print(figure)
