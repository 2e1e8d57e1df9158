"""`train`, `evaluate` and `voice`, which the trainers define themselves."""

from crainic.training._commands import add_commands

__all__ = ["add_commands"]
