"""Where the configuration is, and how it is read and first written."""

import json
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import fields, replace
from itertools import takewhile
from pathlib import Path

from platformdirs import user_config_path, user_state_path

from crainic._core.translation import tr
from crainicd._config.schema import Config, ConfigError
from crainicd._config.sources import SourceConfig

MAX_BYTES = 1 << 20
# What a web page or a word processor makes of spaces and quotes. A screen reader does not tell them apart.
_AS_TYPED = str.maketrans("\xa0\u202f„“”", '  """')
_TABLE_START = re.compile(r"^(?=[^\S\n]*\[)", re.MULTILINE)
_TEMPLATE = Path(__file__).with_name(tr("template.toml"))


def config_path() -> Path:
    return user_config_path("crainic") / "config.toml"


def state_folder() -> Path:
    return user_state_path("crainic")


def load_config(path: Path | None = None) -> Config:
    """The defaults if there is no file. Any problem raises `ConfigError`."""
    config, problems = load_config_leniently(path)
    if problems:
        more = tr(" (and {count} more)", count=len(problems) - 1) if len(problems) > 1 else ""
        raise ConfigError(problems[0] + more)
    return config


def load_config_leniently(
    path: Path | None = None, *, previous: Config | None = None
) -> tuple[Config, list[str]]:
    """All that is right in the file, and a line for each thing that is not.

    A file that cannot be read at all leaves the `previous` settings in force.
    """
    path = path or config_path()
    try:
        text = _read(path)
        return (Config(), []) if text is None else _parse(text, path)
    except ConfigError as error:
        return previous or Config(), [str(error)]


def write_config(sources: Iterable[SourceConfig], path: Path | None = None) -> list[SourceConfig]:
    """Create the file, or add to the user's own text the sources that it lacks. Returns those added."""
    path = path or config_path()
    own = _read(path)
    text = _TEMPLATE.read_text(encoding="utf-8") if own is None else own
    present = {source.identity for source in _parse(text, path)[0].sources}
    added = list({source.identity: source for source in sources if source.identity not in present}.values())
    if added or own is None:
        text = _with_tables(text, added)
        _parse(text, path)
        _write(text, path)
    return added


def replace_source(old: SourceConfig, new: SourceConfig | None, path: Path | None = None) -> None:
    """Take the tables of one source out of the user's text, and add another. All else stays as it is."""
    path = path or config_path()
    own = _read(path)
    text = _TEMPLATE.read_text(encoding="utf-8") if own is None else own
    before = _parse(text, path)[0]
    gone = {old.identity, (new or old).identity}
    kept = "".join(_without(table, gone, path) for table in _TABLE_START.split(text))
    text = _with_tables(kept, [new] if new else [])
    others = [source for source in before.sources if source.identity not in gone]
    if _parse(text, path)[0] != replace(before, sources=(*others, *([new] if new else []))):
        raise ConfigError(
            tr(
                "{path}: the table of {source} cannot be changed safely; edit it by hand",
                path=path,
                source=old,
            )
        )
    _write(text, path)


def _without(table: str, identities: set[str], path: Path) -> str:
    """Comments after a table's last key may be about what follows, so they stay."""
    with suppress(ConfigError):
        if identities & {source.identity for source in _parse(table, path)[0].sources}:
            lines = reversed(table.splitlines(keepends=True))
            after = list(takewhile(lambda line: line.lstrip()[:1] in "#", lines))
            return "".join(reversed(after)).lstrip("\r\n")
    return table


def _write(text: str, path: Path) -> None:
    target = path.resolve()  # A link into a folder of dotfiles stays a link.
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name}.new")
    draft.touch(0o600)
    draft.write_text(text, encoding="utf-8")
    draft.replace(target)


def is_as_first_written(data: bytes, sources: Sequence[SourceConfig]) -> bool:
    """Whether `write_config` gives the very same, in any language."""
    templates = (path.read_text("utf-8") for path in _TEMPLATE.parent.glob("template*.toml"))
    return any(_with_tables(template, sources).encode() == data for template in templates)


def _read(path: Path) -> str | None:
    try:
        if path.stat().st_size > MAX_BYTES or not path.is_file():
            raise ConfigError(tr("{path}: not a text file of at most 1 MB; move it away", path=path))
        data = path.read_bytes()
    except (FileNotFoundError, NotADirectoryError):
        return None
    except OSError as error:
        raise ConfigError(
            tr("{path}: cannot be read ({cause})", path=path, cause=tr(str(error.strerror)))
        ) from error
    from crainic._core.decoding import decode_text

    return decode_text(data)


def _parse(text: str, path: Path) -> tuple[Config, list[str]]:
    import tomllib

    from crainicd._config.checking import check

    try:
        try:
            document = tomllib.loads(text)
        except ValueError:
            document = tomllib.loads(text.translate(_AS_TYPED))
    except (ValueError, RecursionError) as error:
        fault = _translated(str(error))
        raise ConfigError(
            tr("{path}: not valid TOML: {fault}; see docs/configuration.md", path=path, fault=fault)
        ) from error
    config, problems = check(document, path.absolute().parent)
    return config, [f"{path}: {problem}" for problem in problems]


def _translated(fault: str) -> str:
    what, _, where = fault.partition(" (at ")
    if place := re.fullmatch(r"line (\d+), column (\d+)\)", where):
        return tr("{fault} (at line {line}, column {column})", fault=tr(what), line=place[1], column=place[2])
    return tr("{fault} (at end of document)", fault=tr(what)) if where else tr(what)


def _with_tables(text: str, sources: Iterable[SourceConfig]) -> str:
    return "\n".join([text.rstrip("\n") + "\n", *map(_table, sources)])


def _table(source: SourceConfig) -> str:
    values = {key.name: (getattr(source, key.name), key.default) for key in fields(source)}
    lines = (
        f"{key} = {_toml(value)}\n"
        for key, (value, default) in values.items()
        if key in ("kind", "read") or value not in (default, {})
    )
    return "[[source]]\n" + "".join(lines)


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_toml(key)} = {_toml(each)}" for key, each in value.items()) + " }"
    return json.dumps(str(value.absolute()) if isinstance(value, Path) else value, ensure_ascii=False)
