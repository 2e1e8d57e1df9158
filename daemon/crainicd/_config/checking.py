"""A TOML document to a `Config`. A wrong key keeps its default and is named; the rest holds."""

import os
import re
from collections.abc import Iterable
from dataclasses import fields, replace
from datetime import time
from difflib import get_close_matches
from inspect import signature
from pathlib import Path
from types import UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from crainic._core.options import AUTO, primary_language
from crainic._core.translation import tr
from crainicd._config.schema import (
    VERSION,
    AudioConfig,
    Config,
    Country,
    Hours,
    LanguageTag,
    MessagesConfig,
    ScreenReaderConfig,
    SpeechConfig,
)
from crainicd._config.sources import (
    SOURCE_KINDS,
    Command,
    Disclosure,
    FileSourceConfig,
    Host,
    ImapConfig,
    SourceConfig,
)

_TABLES: dict[str, type] = {
    "speech": SpeechConfig,
    "screen_reader": ScreenReaderConfig,
    "audio": AudioConfig,
    "messages": MessagesConfig,
}
_HOME_OF_KEY = {key: table for table, schema in reversed(_TABLES.items()) for key in schema.__annotations__}
_SOURCE_KEYS: dict[str, Any] = {
    **{key.name: key.type for schema in SOURCE_KINDS.values() for key in fields(schema)},
    "path": Path | None,  # An empty one is none.
    "kind": Literal[tuple(SOURCE_KINDS)],
}
"""The keys of every kind, so that one in the wrong table is told from a slip."""
_CLOCK = r"\s*([01]?\d|2[0-4])(?:[:.]([0-5]\d))?\s*"


def check(document: dict[str, Any], folder: Path) -> tuple[Config, list[str]]:
    """The settings and their problems. Relative paths start from `folder`."""
    checker = _Checker(folder)
    return checker.config(document), checker.problems


class _Checker:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.problems: list[str] = []

    def config(self, document: dict[str, Any]) -> Config:
        parts: dict[str, Any] = {}
        for key, value in document.items():
            if key == "version":
                if str(value) != str(VERSION):
                    self.problems.append(
                        tr(
                            "version is {value}, but this crainic reads version {version}",
                            value=repr(value),
                            version=VERSION,
                        )
                    )
            elif key == "source":
                parts["sources"] = self._sources(value if isinstance(value, list) else [value])
            elif key in _TABLES:
                parts[key] = _TABLES[key](**self._table(_TABLES[key].__annotations__, value, key, f"[{key}]"))
            else:
                self._unknown(key, "", ["version", "source", *_TABLES])
        return Config(**parts)

    def _sources(self, tables: list[Any]) -> tuple[SourceConfig, ...]:
        sources: list[SourceConfig] = []
        accounts: dict[str, tuple[int, ImapConfig]] = {}
        for number, table in enumerate(tables, 1):
            source = self._source(table, f"source[{number}]")
            if isinstance(source, ImapConfig):
                place, first = accounts.get(source.identity, (len(sources), source))
                source = self._joined(first, source, f"source[{number}]")
                accounts[source.identity] = place, source
                sources[place : place + 1] = [source]
            elif source:
                sources.append(source)
        return tuple(sources)

    def _joined(self, first: ImapConfig, other: ImapConfig, name: str) -> ImapConfig:
        """Two tables of one account: all their folders, and the more private `read`."""
        if replace(other, folders=first.folders) != first:
            self.problems.append(
                tr("{name} repeats an account with other settings; keep one table for it", name=name)
            )
        read = max(first.read, other.read, key=get_args(Disclosure).index)
        return replace(first, folders=tuple(dict.fromkeys(first.folders + other.folders)), read=read)

    def _source(self, table: object, name: str) -> SourceConfig | None:
        known_problems = len(self.problems)
        values = self._table(_SOURCE_KEYS, table, name, "[[source]]")
        if has_slip := len(self.problems) > known_problems:
            # The slip may be in the very key that was to keep the messages private.
            values.setdefault("read", "sender")
        kind = values.get("kind", "auto")
        own = signature(SOURCE_KINDS[kind]).parameters
        given = {key: value for key, value in values.items() if value is not None}
        given = {key: value for key, value in given.items() if value or key not in ("user", "folders")}
        self.problems += [
            tr('{name}.{key} has no use with kind = "{kind}"; remove it', name=name, key=key, kind=kind)
            for key in given
            if key not in own
        ]
        if lacking := [key for key, each in own.items() if each.default is each.empty and key not in given]:
            if not has_slip:
                other = tr(', or kind = "modem"') if SOURCE_KINDS[kind] is FileSourceConfig else ""
                self.problems.append(
                    tr(
                        "{name} needs a {keys}{other}",
                        name=name,
                        keys=tr(" and a ").join(lacking),
                        other=other,
                    )
                )
            return None
        return SOURCE_KINDS[kind](**{key: value for key, value in given.items() if key in own})

    def _table(self, keys: dict[str, Any], table: object, name: str, heading: str) -> dict[str, Any]:
        if not isinstance(table, dict):
            self.problems.append(
                tr("{name} must be a table, with its keys under a line {heading}", name=name, heading=heading)
            )
            return {}
        values = {}
        for key, value in table.items():
            if key not in keys:
                self._unknown(key, f"{name}.", keys)
                continue
            try:
                if get_origin(keys[key]) is dict:
                    values[key] = self._rules(get_args(keys[key])[1], value, f"{name}.{key}")
                else:
                    values[key] = self._value(keys[key], value)
            except ValueError as error:
                hint = _nearest(value, get_args(keys[key]))
                self.problems.append(
                    tr(
                        "{name}.{key} must be {error}, not {value}{hint}",
                        name=name,
                        key=key,
                        error=error,
                        value="…" if key.endswith("_command") else repr(value),  # It may hold a password.
                        hint=hint,
                    )
                )
        return values

    def _rules(self, rule: Any, table: object, name: str) -> dict[str, Any]:
        """A rule with a slip becomes "sender": it may have been meant to keep something private."""
        names = table if isinstance(table, dict) else {}
        rules = self._table(dict.fromkeys(names, rule), table, name, "[source.applications]")
        return dict.fromkeys(names, "sender") | rules

    def _unknown(self, key: str, prefix: str, known: Iterable[str]) -> None:
        if key in ("password", "token"):
            hint = tr("; no secret belongs in this file: use `crainic account add`, or password_command")
        elif key in _HOME_OF_KEY:
            hint = tr("; it belongs under [{key}]", key=_HOME_OF_KEY[key])
        else:
            hint = _nearest(key, known) or tr("; the keys here are {choices}", choices=", ".join(known))
        self.problems.append(
            tr(
                "unknown key {prefix}{key}{hint}",
                prefix=prefix,
                key=key if key.isprintable() else repr(key),
                hint=hint,
            )
        )

    def _value(self, kind: Any, value: Any) -> Any:
        """Raises ValueError with what the value must be."""
        origin, arguments = get_origin(kind), get_args(kind)
        if origin in (UnionType, Union):
            return None if value == "" else self._value(arguments[0], value)
        if origin is Annotated:
            return _number(value, arguments[0], *arguments[1])
        if origin is Literal:
            if not isinstance(value, str) or value.strip().lower() not in arguments:
                raise ValueError(tr("one of {choices}", choices=", ".join(arguments)))
            return value.strip().lower()
        if origin is tuple:
            items = value if isinstance(value, list) else [value]
            if not all(isinstance(item, str) and item.strip() for item in items):
                raise ValueError(tr('a list of texts, such as ["one", "two"]'))
            return tuple(self._value(arguments[0], item) for item in items)
        if kind is Command:
            return _command(value)
        if kind is Host:
            return host_name(value)
        if kind is Hours:
            return _hours(value)
        if kind is Country:
            if not isinstance(value, str) or not re.fullmatch("[A-Za-z]{2}", value):
                raise ValueError(tr('two letters, such as "RO"'))
            return value.upper()
        if kind is LanguageTag:
            if not isinstance(value, str) or not (value == AUTO or primary_language(value)):
                raise ValueError(tr('"auto", or a tag such as "ro" or "en"'))
            return value
        if kind is bool:
            if not isinstance(value, bool):
                raise ValueError(tr("true or false, without quotes"))
            return value
        if not isinstance(value, str) or "\0" in value:
            raise ValueError(tr("a text in quotes"))
        if kind is Path:
            value = os.fsdecode(value.encode())  # File names are UTF-8, whatever the locale.
            return self._folder / os.path.expanduser(os.path.expandvars(value))  # noqa: PTH111
        return value.strip()


def _number(value: object, kind: type, lowest: float, highest: float) -> Any:
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float)
        or not lowest <= value <= highest
        or kind(value) != value
    ):
        wanted = (
            tr("a whole number from {lowest:.7g} to {highest:.7g}", lowest=lowest, highest=highest)
            if kind is int
            else tr("a number from {lowest:.7g} to {highest:.7g}", lowest=lowest, highest=highest)
        )
        raise ValueError(tr("{wanted}, without quotes", wanted=wanted) if isinstance(value, str) else wanted)
    return kind(value)


def _command(value: object) -> Command | None:
    if not isinstance(value, list) or not all(isinstance(word, str) and "\0" not in word for word in value):
        raise ValueError(tr('a list of words, such as ["pass", "show", "mail"]'))
    return Command(tuple(value)) if value else None


def host_name(value: object) -> Host:
    """Raises ValueError with what the value must be."""
    name = value.strip().lower().rstrip(".") if isinstance(value, str) else ""
    if not re.fullmatch(r"[\w-]{1,63}(\.[\w-]{1,63})*|[\da-f]*:[\da-f]*:[\da-f:.]*", name):
        raise ValueError(tr('a server\'s name with no port, such as "imap.example.org"'))
    return Host(name)


def _hours(value: object) -> Hours:
    match = re.fullmatch(f"{_CLOCK}[-–—]{_CLOCK}", value) if isinstance(value, str) else None
    if not match:
        raise ValueError(tr('two times, such as "22:00-07:00"'))
    start, end = (time(int(match[group]) % 24, int(match[group + 1] or 0)) for group in (1, 3))
    # Equal times, as in "0-24", mean the whole day.
    return Hours(time.min, time.max) if start == end else Hours(start, end)


def _nearest(wrong: object, known: Iterable[object]) -> str:
    choices = [choice for choice in known if isinstance(choice, str)]
    matches = get_close_matches(str(wrong).lower(), choices, n=1, cutoff=0.5)
    return tr("; did you mean {nearest}?", nearest=matches[0]) if matches else ""
