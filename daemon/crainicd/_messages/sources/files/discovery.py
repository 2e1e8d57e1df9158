"""What kind of source a path is, where this user's sources are, and what is wrong with one."""

import configparser
import errno
import getpass
import os
import re
import stat
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from platformdirs import user_config_path, user_data_path

from crainic._core.decoding import decode_text
from crainic._core.translation import tr
from crainicd._config import FileSourceConfig
from crainicd._messages.formats.files import read_start
from crainicd._messages.formats.recognition import as_delivered, gammu_name
from crainicd._messages.sources.files.envelope import is_imap_copy
from crainicd._messages.sources.files.maildir import is_maildir

SYSTEM_ROOT = Path("/")
_SMSTOOLS_NAME = re.compile(r"GSM\d*\.\w{6}")
# As a Flatpak it has had several ids.
_THUNDERBIRD_HOMES = (
    ".thunderbird",
    ".icedove",
    "snap/thunderbird/common/.thunderbird",
    ".var/app/*/.thunderbird",
)
_THUNDERBIRD_INBOX = re.compile(r"INBOX(?:-(\d{1,4}))?")
_ENTRIES_LOOKED_AT = 200


class NoSourceError(OSError):
    """Its text has the cause and the remedy, and is translated."""


def resolve(source: FileSourceConfig) -> FileSourceConfig:
    """With its real path and kind. Raises OSError if it is missing, or cannot be a source."""
    path = _live_inbox(Path(source.identity))
    mode = path.stat().st_mode
    if source.kind == "mbox" or (source.kind == "auto" and not stat.S_ISDIR(mode)):
        start = as_delivered(read_start(path, 4096))
        if not b"From ".startswith(start[:5]):
            raise OSError(errno.EINVAL, tr("not an mbox; for single messages, name their folder"))
        return replace(source, path=path, kind="mbox")
    with os.scandir(path) as entries:
        names = [entry.name for entry in islice(entries, _ENTRIES_LOOKED_AT)]
    if _is_evolution_cache(path):
        remedy = tr("Evolution's cache, which lacks new mail; add the account with `crainic account add`")
        raise NoSourceError(errno.EINVAL, remedy)
    if source.kind != "auto":
        return replace(source, path=path)
    if is_maildir(path):
        return replace(source, path=path, kind="maildir")
    if path.name == "new" and (path.parent / "cur").is_dir():
        return replace(source, path=path.parent, kind="maildir")
    if any(map(gammu_name, names)):
        return replace(source, path=path, kind="gammu")
    if any(map(_SMSTOOLS_NAME.match, names)):
        return replace(source, path=path, kind="smstools")
    if _holds_maildirs(path, depth=2):
        return replace(source, path=path, kind="maildir")
    # The folder above the one that was meant: a whole spool, or an account of Thunderbird's.
    for inner, beside in (
        ("inbox", "outbox"),
        ("incoming", "outgoing"),
        *((name, f"{name}.msf") for name in names if _THUNDERBIRD_INBOX.fullmatch(name)),
        ("Inbox", "Inbox.msf"),
    ):
        if inner in names and beside in names and not (path / inner).is_symlink():
            return resolve(replace(source, path=path / inner))
    return replace(source, path=path, kind="folder")


def _live_inbox(path: Path) -> Path:
    """When Thunderbird makes an IMAP inbox anew, it calls it INBOX-1, and may leave the old one."""
    if not (is_imap_copy(path) and (named := _THUNDERBIRD_INBOX.fullmatch(path.name))):
        return path
    written = {}
    for other in path.parent.glob("INBOX*"):
        later = _THUNDERBIRD_INBOX.fullmatch(other.name)
        if later and (number := int(later[1] or 0)) >= int(named[1] or 0):
            with suppress(OSError):
                written[other] = ((other / "cur" if other.is_dir() else other).stat().st_mtime, number)
    return max(written, key=written.__getitem__, default=path)


def _is_evolution_cache(path: Path) -> bool:
    """It looks like a Maildir, but has only the mail that was fetched, without flags, in cur/00 to cur/3f."""
    is_within = any(
        (place.parent.name, place.name) == ("evolution", "mail") for place in (path, *path.parents)
    )
    folders = ("cur/[0-3][0-9a-f]", "*/cur/[0-3][0-9a-f]", "folders/*/cur", "*/folders/*/cur")
    return is_within and any(each.is_dir() for pattern in folders for each in path.glob(pattern))


def _holds_maildirs(path: Path, depth: int) -> bool:
    with suppress(OSError), os.scandir(path) as entries:
        folders = [Path(entry) for entry in islice(entries, _ENTRIES_LOOKED_AT) if entry.is_dir()]
        return any(
            (folder / "cur").is_dir() or (depth > 1 and _holds_maildirs(folder, depth - 1))
            for folder in folders
        )
    return False


def describe(error: OSError) -> str:
    """The cause and the remedy."""
    if isinstance(error, NoSourceError):
        return str(error.strerror)
    if isinstance(error, FileNotFoundError):
        return tr("missing; it is read as soon as it appears, or correct its path")
    if isinstance(error, PermissionError):
        return tr("permission denied; join the group that owns it, and log in again")
    return tr(error.strerror or type(error).__name__).lower()


def problem(source: FileSourceConfig) -> str | None:
    try:
        resolve(source)
    except OSError as error:
        return f"{source.path}: {describe(error)}"
    return None


def discover() -> list[FileSourceConfig]:
    """The mailboxes and spools that this user can read."""
    found: dict[str, FileSourceConfig] = {}
    for candidate in (*_mail_candidates(), *_sms_candidates()):
        with suppress(OSError):
            source = resolve(candidate)
            inside_another = any(Path(source.identity).is_relative_to(other) for other in found)
            if source.kind != "folder" and not inside_another:
                found[source.identity] = source
    return list(found.values())


def _mail_candidates() -> Iterator[FileSourceConfig]:
    home = Path.home()
    paths = [home / name for name in ("Maildir", "Mail", "mail", ".mail", ".maildir")]
    paths += [
        user_data_path("mail"),
        user_data_path("evolution") / "mail/local",
        home / ".var/app/org.gnome.Evolution/data/evolution/mail/local",
        user_data_path("local-mail"),
    ]
    for file in (home / ".mbsyncrc", user_config_path("isyncrc")):
        paths += _paths_in(file, r"(?:Path|Inbox)[ \t]+")
    for file in (home / ".offlineimaprc", user_config_path("offlineimap") / "config"):
        paths += _paths_in(file, r"localfolders[ \t]*[=:][ \t]*")
    homes = [folder for pattern in _THUNDERBIRD_HOMES for folder in sorted(home.glob(pattern))]
    for folder in (*homes, user_config_path("thunderbird")):
        for profile in _thunderbird_profiles(folder):
            inboxes = [
                each for each in profile.glob("ImapMail/*/INBOX*") if _THUNDERBIRD_INBOX.fullmatch(each.name)
            ]
            live = {_live_inbox(inbox.with_name("INBOX")) for inbox in inboxes}
            paths += sorted([*live, *profile.glob("Mail/*/Inbox")])
    if mail := os.environ.get("MAIL"):
        paths.append(Path(mail))
    with suppress(KeyError, OSError):
        paths.append(SYSTEM_ROOT / "var/mail" / getpass.getuser())
    return map(FileSourceConfig, paths)


def _sms_candidates() -> Iterator[FileSourceConfig]:
    configured = _paths_in(SYSTEM_ROOT / "etc/gammu-smsdrc", r"inboxpath[ \t]*=[ \t]*")
    for path in configured or [SYSTEM_ROOT / "var/spool/gammu/inbox"]:
        yield FileSourceConfig(path, "gammu")
    configured = _paths_in(SYSTEM_ROOT / "etc/smsd.conf", r"incoming[ \t]*=[ \t]*")
    for path in configured or [SYSTEM_ROOT / "var/spool/sms/incoming"]:
        yield FileSourceConfig(path, "smstools")


def _text_of(file: Path) -> str:
    try:
        return decode_text(read_start(file, 1 << 20))
    except OSError:
        return ""


def _paths_in(file: Path, key: str) -> list[Path]:
    values = re.findall(rf'(?im)^[ \t]*{key}"?([~/][^"\n\0]*)', _text_of(file))
    return [Path(re.sub("^~(?=/|$)", lambda _: str(Path.home()), value.strip())) for value in values]


def _thunderbird_profiles(folder: Path) -> list[Path]:
    profiles = configparser.ConfigParser(interpolation=None, strict=False)
    with suppress(configparser.Error):
        profiles.read_string(_text_of(folder / "profiles.ini"))
    listed = [folder / section["path"] for section in profiles.values() if "path" in section]
    return listed or sorted(folder.glob("*"))
