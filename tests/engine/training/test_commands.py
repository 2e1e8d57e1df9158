"""The written-out commands fit the trainers."""

import inspect
from importlib import import_module

import pytest

from crainic.training._trainers import TRAINERS


@pytest.mark.parametrize("trainer", TRAINERS, ids=lambda trainer: trainer.module)
def test_flags_are_the_keyword_parameters(trainer):
    module = import_module(f"crainic.training.{trainer.module}")
    for function, flags in ((module.train, trainer.train_flags), (module.evaluate, trainer.evaluate_flags)):
        parameters = inspect.signature(function).parameters.values()
        keywords = {each.name: each.default for each in parameters if each.kind is each.KEYWORD_ONLY}
        assert {flag.name: flag.default for flag in flags} == keywords
