"""Maildir, Maildir++, and a tree of Maildirs as mbsync and offlineimap make it."""

# A `Path` for each of many thousand files costs more than listing them.
# ruff: noqa: PTH112, PTH208

import os
import re
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from crainic._core.decoding import mend_letters
from crainic._core.tables import table_beside
from crainicd._messages.formats.files import NotRegularError, open_regular, read_start, read_stored
from crainicd._messages.message import Stored
from crainicd._messages.records import Batch, Found
from crainicd._messages.sources.files.envelope import START_BYTES, is_imap_copy, read_envelope
from crainicd._messages.sources.files.reader import Change
from crainicd._messages.sources.source import GoneError, Memory, digest

MAX_FOLDER_DEPTH = 8
_BOXES = ("new", "cur")
_MAILS_A_STEP = 100
# A mail that is copied straight into new/ waits until it is closed, or has been quiet for so many seconds.
_WAITS = {Change.TOUCHED: 0.005, Change.WRITING: 5.0}
# The colon, or what stands for it on file systems that forbid one.
_INFO = re.compile(r"[:;!]2,([A-Za-z]*)$")
_NOT_NEW = frozenset("STD")


def is_maildir(path: Path | str) -> bool:
    return any(os.path.isdir(f"{path}/{box}") for box in _BOXES)


class Maildir:
    kind = "maildir"
    recursive = True

    def __init__(self, path: Path, identity: str, memory: Memory, skip: Sequence[str]) -> None:
        self.path = path
        self._identity, self._memory = identity, memory
        self._skip = [pattern.casefold() for pattern in skip]
        self._imap_copy = is_imap_copy(path)
        self._unexamined: list[str] = []
        self._unfinished: dict[str, float] = {}
        """When each mail that is being written is to be taken as whole."""

    def step(self, changes: Mapping[str, Change], everything: bool) -> Batch:
        batch = Batch()
        if everything:
            batch.lost = self._list()
        # What has just come goes before the rest of a long first scan.
        self._unexamined += reversed(self._finished(changes))
        for where in reversed(self._unexamined[-_MAILS_A_STEP:]):
            is_new = where not in self._unfinished and not self._memory.knows(self._identity, _name(where))
            if is_new and (found := self._examine(where)):
                batch.found.append(found)
        del self._unexamined[-_MAILS_A_STEP:]
        if self._unexamined:
            batch.come_back_in(0)
        elif self._unfinished:
            batch.come_back_in(min(self._unfinished.values()) - time.monotonic())
        return batch

    def fetch(self, where: str) -> Stored:
        if not where:
            return Stored("mail", (b"",), fault="unreadable")
        for candidate in self._whereabouts(where):
            try:
                with open_regular(self.path / candidate) as file:
                    # Thunderbird marks a mail as read in its headers, and leaves its name.
                    start = os.pread(file.fileno(), START_BYTES, 0)
                    is_marked = read_envelope(start, "", imap_copy=self._imap_copy).unwanted
                    return replace(read_stored("mail", file), seen=is_marked or _is_flagged_away(candidate))
            except (FileNotFoundError, NotRegularError):
                continue
        os.listdir(self.path)  # A Maildir that is away has lost nothing.
        raise GoneError

    def _finished(self, changes: Mapping[str, Change]) -> list[str]:
        now = time.monotonic()
        for path, change in changes.items():
            if (where := self._where(path)) and (
                change is not Change.TOUCHED or where not in self._unfinished
            ):
                self._unfinished[where] = now + _WAITS.get(change, 0)
        finished = [where for where, due in self._unfinished.items() if due <= now]
        for where in finished:
            del self._unfinished[where]
        return finished

    def _whereabouts(self, where: str) -> Iterator[str]:
        yield where
        folder, _, name = _split(where)
        unique = _INFO.sub("", name)
        # Twice, since a listing can miss a file that is being renamed.
        for box in 2 * _BOXES:
            if os.path.isdir(directory := self.path / folder / box):
                names = (name for name in os.listdir(directory) if name.startswith(unique))
                yield from (f"{folder}/{box}/{name}" for name in names if _INFO.sub("", name) == unique)

    def _list(self) -> set[str]:
        """Queue the mails that are not known yet, and return the known ones that are not there."""
        missing = self._memory.names(self._identity)
        unknown = []
        for folder in self._folders(".", 0):
            for box in _BOXES:
                try:
                    names = os.listdir(self.path / folder / box)
                except (FileNotFoundError, NotADirectoryError):
                    continue
                for name in names:
                    if (known_as := f"{folder}/{_INFO.sub('', name)}") in missing:
                        missing.remove(known_as)
                    elif not name.startswith("."):
                        unknown.append(f"{folder}/{box}/{name}")
        # Taken from the end: unread mail first, and the oldest of it first.
        self._unexamined = sorted(unknown, key=lambda where: (_is_flagged_away(where), _split(where)[2]))[
            ::-1
        ]
        return missing

    def _folders(self, folder: str, depth: int) -> Iterator[str]:
        with os.scandir(self.path / folder) as entries:
            names = [entry.name for entry in entries if entry.is_dir(follow_symlinks=False)]
        yield folder
        for name in names:
            inner = f"{folder}/{name}"
            wanted = name not in (*_BOXES, "tmp") and depth < MAX_FOLDER_DEPTH and not self._is_skipped(inner)
            if wanted and os.access(self.path / inner, os.R_OK | os.X_OK):
                yield from self._folders(inner, depth + 1)

    def _where(self, path: str) -> str | None:
        where = "." + path.removeprefix(str(self.path))
        if where.count("/") < 2:
            return None
        folder, box, name = _split(where)
        return where if box in _BOXES and not name.startswith(".") and not self._is_skipped(folder) else None

    def _is_skipped(self, folder: str) -> bool:
        names = [_decoded(name) for name in re.split("[./]", folder) if name]
        spellings = [*names, "/".join(names), ".".join(names)]
        return not _skipped_names().isdisjoint(names) or any(
            fnmatchcase(spelling, pattern) for pattern in self._skip for spelling in spellings if spelling
        )

    def _examine(self, where: str) -> Found | None:
        name = _name(where)
        if _is_flagged_away(where):
            return Found(name)
        try:
            start = read_start(self.path / where, START_BYTES)
        except (FileNotFoundError, NotADirectoryError):
            return None  # Its new name comes as another change.
        except NotRegularError:
            return Found(name)
        except PermissionError:
            return Found(f"{name}/denied", digest(self._identity, name, "denied"))
        if not start:
            return None
        envelope = read_envelope(start, name.rpartition("/")[2], imap_copy=self._imap_copy)
        if envelope.unwanted:
            return Found(name)
        return Found(
            name, envelope.key, where, sent=envelope.sent, fingerprint=envelope.fingerprint, whole=True
        )


def _split(where: str) -> list[str]:
    """Folder, box and file name."""
    return where.rsplit("/", 2)


def _name(where: str) -> str:
    """What stays the same when a mail moves between new/ and cur/, or its flags change."""
    folder, _, name = _split(where)
    return f"{folder}/{_INFO.sub('', name)}"


def _is_flagged_away(where: str) -> bool:
    info = _INFO.search(where)
    return bool(info and _NOT_NEW.intersection(info[1]))


def _decoded(name: str) -> str:
    """Folders are named in IMAP's modified UTF-7."""

    def shifted(match: re.Match[str]) -> str:
        return f"+{match[1].replace(',', '/')}-".encode().decode("utf-7", "replace") if match[1] else "&"

    return mend_letters(re.sub("&([A-Za-z0-9+,]*)-", shifted, name)).casefold()


@cache
def _skipped_names() -> frozenset[str]:
    rows = table_beside(__file__, "skipped_folders")
    return frozenset(name for _, *names in rows for name in names)
