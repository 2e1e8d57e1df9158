"""Telling programs apart by their names."""

from collections.abc import Iterable
from fnmatch import fnmatchcase
from functools import cache
from typing import Literal, NamedTuple, cast

from crainic._core.folding import search_form
from crainic._core.tables import table_beside

_Kind = Literal["sms", "chat", "mail"]
# As the end of a desktop id, these name no program.
_GENERIC = {"desktop", "app", "application", "client", "daemon"}


class Program(NamedTuple):
    kind: _Kind
    name: str


def matches(pattern: str, names: Iterable[str]) -> bool:
    """Without regard to case or accents. Only `*` and `?` are wild."""
    wanted = search_form(pattern).replace("[", "[[]")
    return any(fnmatchcase(search_form(name), wanted) for name in names)


def any_matches(patterns: Iterable[str], names: tuple[str, ...]) -> bool:
    return any(matches(pattern, names) for pattern in patterns)


def short_name(name: str) -> str:
    """Of a desktop id, such as "Calendar" of "org.gnome.Calendar"."""
    pieces = name.split(".")
    if len(pieces) < 3 or " " in name:
        return name
    return next((piece for piece in reversed(pieces) if piece.lower() not in _GENERIC), name)


def known_program(names: Iterable[str]) -> Program | None:
    return next(filter(None, (_programs().get(search_form(name)) for name in names)), None)


@cache
def _programs() -> dict[str, Program]:
    rows = table_beside(__file__, "applications")
    return {search_form(name): Program(cast(_Kind, row[0]), row[1]) for row in rows for name in row[1:]}
