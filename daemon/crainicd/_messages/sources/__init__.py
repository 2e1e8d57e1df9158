"""The places that messages come from.

Each kind of `[[source]]` names its module here, which is imported only when it is needed and has:

- `open_source(config, memory) -> Source`
- `problem(config) -> str | None`, for `crainic doctor`
- `discover() -> list[SourceConfig]`, for `crainic setup`
"""

from importlib import import_module
from types import ModuleType

from crainicd._config import SourceConfig
from crainicd._config.sources import SOURCE_KINDS
from crainicd._messages.sources.source import Memory, Source


def open_source(config: SourceConfig, memory: Memory) -> Source:
    return _module(config.module).open_source(config, memory)


def source_problem(config: SourceConfig) -> str | None:
    """Why it cannot be read now, with the remedy."""
    return _module(config.module).problem(config)


def discover_sources() -> list[SourceConfig]:
    """Those that this user has, and can read."""
    modules = dict.fromkeys(kind.module for kind in SOURCE_KINDS.values())
    return [config for name in modules for config in _module(name).discover()]


def _module(name: str) -> ModuleType:
    return import_module(f"{__name__}.{name}")
