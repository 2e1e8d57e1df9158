"""The kinds of `[[source]]`, and the keys of each."""

import os
from abc import ABC, abstractmethod
from dataclasses import Field, dataclass, field, fields, replace
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, NewType, Self, get_args

Disclosure = Literal["all", "sender", "chime"]
FileKind = Literal["auto", "maildir", "mbox", "gammu", "smstools", "folder"]
ApplicationRule = Literal["all", "sender", "chime", "never"]
Security = Literal["tls", "starttls"]
Host = NewType("Host", str)
Command = NewType("Command", tuple[str, ...])
"""A program and its arguments."""

USUAL_PORTS: dict[Security, int] = {"tls": 993, "starttls": 143}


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


@dataclass(frozen=True, slots=True, kw_only=True)
class ImapConfig(SourceConfig):
    module = "imap"

    kind: Literal["imap"] = "imap"
    host: Host
    port: Annotated[int, (1, 65_535)] | None = None
    user: str
    security: Security = "tls"
    folders: tuple[str, ...] = ("INBOX",)
    ca_file: Path | None = None
    password_command: Command | None = None
    token_command: Command | None = None
    """It prints an OAuth access token."""
    online_account: str | None = None
    """The id of the account in GNOME Online Accounts that gives the password or the token."""
    poll_seconds: Annotated[float, (1, 1500)] = 60.0
    """Between two looks at a folder. IDLE is renewed as often, which must be within 29 minutes."""
    read: Disclosure = "all"

    def __str__(self) -> str:
        return self.user if "@" in self.user else f"{self.user}@{self.host}"

    @property
    def address(self) -> tuple[str, int]:
        return self.host, self.port or USUAL_PORTS[self.security]

    @property
    def identity(self) -> str:
        host, port = self.address
        return f"imap://{self.user.lower()}@{host}" + ("" if port in USUAL_PORTS.values() else f":{port}")


@dataclass(frozen=True, slots=True, kw_only=True)
class PhoneConfig(SourceConfig):
    """What KDE Connect and GSConnect have in common."""

    kind: str
    read: Disclosure = "all"
    devices: tuple[str, ...] = ()
    """Names or ids. None named means all."""
    sms: bool = True
    chats: bool = True
    calls: bool = True
    skip: tuple[str, ...] = ()
    """The phone's applications to leave out."""

    @property
    def identity(self) -> str:
        return self.kind


@dataclass(frozen=True, slots=True, kw_only=True)
class KdeConnectConfig(PhoneConfig):
    module = "kdeconnect"

    kind: Literal["kdeconnect"] = "kdeconnect"

    def __str__(self) -> str:
        return "KDE Connect"


@dataclass(frozen=True, slots=True, kw_only=True)
class GsConnectConfig(PhoneConfig):
    module = "gsconnect"

    kind: Literal["gsconnect"] = "gsconnect"

    def __str__(self) -> str:
        return "GSConnect"


@dataclass(frozen=True, slots=True, kw_only=True)
class NotificationsConfig(SourceConfig):
    module = "notifications"

    kind: Literal["notifications"] = "notifications"
    read: Disclosure = "all"
    only: tuple[str, ...] = ()
    """Applications. None named means all."""
    skip: tuple[str, ...] = ()
    applications: dict[str, ApplicationRule] = field(default_factory=dict, hash=False)
    """By name, as the user wrote it."""
    with_orca: bool = False
    """Read them while Orca runs too: it cannot see those of every notification server."""

    def __str__(self) -> str:
        return "notifications"

    @property
    def identity(self) -> str:
        return "notifications"


SOURCE_KINDS: dict[str, type[SourceConfig]] = {
    **dict.fromkeys(get_args(FileKind), FileSourceConfig),
    "modem": ModemConfig,
    "imap": ImapConfig,
    "kdeconnect": KdeConnectConfig,
    "gsconnect": GsConnectConfig,
    "notifications": NotificationsConfig,
}
