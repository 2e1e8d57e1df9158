"""The kinds of `[[source]]`, and the keys of each."""

import os
from abc import ABC, abstractmethod
from dataclasses import Field, dataclass, fields, replace
from pathlib import Path
from typing import Any, ClassVar, Literal, Self, get_args

Disclosure = Literal["all", "sender", "chime"]
FileKind = Literal["auto", "maildir", "mbox", "gammu", "smstools", "folder"]


class SourceConfig(ABC):
    """A frozen dataclass whose fields are the table's keys. A field with no default must be given."""

    __dataclass_fields__: ClassVar[dict[str, Field[Any]]]
    module: ClassVar[str]
    """The module of `_messages/sources/` that reads it."""
    kind: str
    read: Disclosure

    @property
    @abstractmethod
    def identity(self) -> str:
        """The same for every spelling of one place. The ledger stores it."""

    def as_discovered(self) -> Self:
        """Without the keys that only a user would set."""
        return replace(
            self, **{each.name: each.default for each in fields(self) if each.name in ("read", "skip")}
        )


@dataclass(frozen=True, slots=True)
class FileSourceConfig(SourceConfig):
    module = "files"

    path: Path
    kind: FileKind = "auto"
    read: Disclosure = "all"
    skip: tuple[str, ...] = ()
    """Folders of a Maildir to leave out."""

    def __str__(self) -> str:
        return str(self.path) if self.kind == "auto" else f"{self.kind} {self.path}"

    @property
    def identity(self) -> str:
        return os.path.realpath(self.path)


@dataclass(frozen=True, slots=True)
class ModemConfig(SourceConfig):
    module = "modem"

    kind: Literal["modem"] = "modem"
    read: Disclosure = "all"
    skip: tuple[str, ...] = ()
    """It has no effect, but format 1 allows it."""

    def __str__(self) -> str:
        return "ModemManager"

    @property
    def identity(self) -> str:
        return "modem"


SOURCE_KINDS: dict[str, type[SourceConfig]] = {
    **dict.fromkeys(get_args(FileKind), FileSourceConfig),
    "modem": ModemConfig,
}
