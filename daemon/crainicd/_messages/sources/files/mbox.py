"""An mbox file, which is appended to in place and rewritten when it is compacted."""

import fcntl
import json
import os
import re
import struct
import time
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO, NamedTuple

from crainicd._messages.formats.files import open_regular, read_stored
from crainicd._messages.formats.headers import split_headers
from crainicd._messages.message import Stored
from crainicd._messages.records import Batch, Found
from crainicd._messages.sources.files.envelope import START_BYTES, Envelope, is_imap_copy, read_envelope
from crainicd._messages.sources.files.reader import Change
from crainicd._messages.sources.source import GoneError, Memory

# Seconds for which the file must stay unchanged before its last mail is taken as whole.
WAIT_IF_OPEN = 0.04
WAIT_IF_NO_BLANK_LINE = 3.0
WAIT_IF_CUT_SHORT = 30.0
WAIT_IF_LOCKED = 60.0

_BLOCK = 256 << 10
_BYTES_A_STEP = 8 << 20
_MAILS_A_STEP = 500
# Not every writer escapes "From " in a text, so a header field must follow.
SEPARATOR = re.compile(rb"\nFrom [^\n]{0,400}\n[!-9;-~]{1,80}:")
_OVERLAP = 512
_LOCK = struct.Struct("hhqqi4x")


class _Cursor(NamedTuple):
    """The last mail that was looked at."""

    inode: int
    start: int
    end: int
    key: str


def split_mbox(file: BinaryIO, start: int) -> Iterator[tuple[int, int]]:
    """The range of each mail from `start` on."""
    position = start
    while True:
        block = os.pread(file.fileno(), _BLOCK + _OVERLAP, position)
        is_last = len(block) < _BLOCK + _OVERLAP
        for separator in SEPARATOR.finditer(block):
            if is_last or separator.start() < _BLOCK:
                end = position + separator.start() + 1
                yield start, end
                start = end
        if is_last:
            if position + len(block) > start:
                yield start, position + len(block)
            return
        position += _BLOCK


class Mbox:
    kind = "mbox"
    recursive = False

    def __init__(self, path: Path, identity: str, memory: Memory) -> None:
        self.path = path
        self._identity, self._memory = identity, memory
        self._unconfirmed: set[str] | None = None
        """While the whole file is read again: the known mails that were not met yet."""
        self._misplaced = False
        self._imap_copy = is_imap_copy(path)
        self._first_scan = False
        self._closed = False
        self._stamp, self._stamp_seen = (0, 0), 0.0

    def step(self, changes: Mapping[str, Change], everything: bool) -> Batch:
        if (change := changes.get(str(self.path))) is not None:
            self._closed = change is Change.FINISHED
        batch = Batch()
        with open_regular(self.path) as file:
            status = os.fstat(file.fileno())
            cursor = self._trusted_cursor(file, status)
            first = self._resume_at(file, cursor) if cursor else 0
            for count, (start, end) in enumerate(split_mbox(file, first)):
                if count >= _MAILS_A_STEP or start - first > _BYTES_A_STEP:
                    batch.again_in = 0
                    return batch
                if end >= status.st_size and (wait := self._wait_for_last(file, start, end)) > 0:
                    batch.again_in, self._first_scan = wait, False
                    return batch
                envelope = self._envelope(file, start, end)
                batch.cursor = json.dumps(_Cursor(status.st_ino, start, end, envelope.key))
                if not envelope.unwanted and os.pread(file.fileno(), min(end - start, 64), start).strip():
                    grown = cursor is not None and start == cursor.start and _has_text(file, cursor.end, end)
                    batch.found.append(found := self._found(envelope, start, grown))
                    if self._unconfirmed:
                        self._unconfirmed.discard(found.name)
        self._first_scan = False
        if self._unconfirmed is not None:
            batch.lost, self._unconfirmed = self._unconfirmed, None
            batch.cursor = batch.cursor or ("" if cursor is None else None)
        return batch

    def fetch(self, where: str) -> Stored:
        start, key = json.loads(where)
        with open_regular(self.path) as file:
            _, end = next(split_mbox(file, start), (start, start))
            envelope = self._envelope(file, start, end)
            if envelope.key != key:
                self._misplaced = self._unconfirmed is None
                raise GoneError
            return replace(read_stored("mail", file, start, end), seen=envelope.unwanted)

    def _found(self, envelope: Envelope, start: int, grown: bool) -> Found:
        """Where the flags tell nothing, the mail that was there at the first scan counts as seen."""
        as_seen = f"{envelope.key}/seen"
        if self._imap_copy and (self._first_scan or self._memory.knows(self._identity, as_seen)):
            return Found(as_seen)
        where = json.dumps([start, envelope.key])
        found = Found(envelope.key, envelope.key, where, sent=envelope.sent, grown=grown)
        return replace(found, fingerprint=envelope.fingerprint, whole=True)

    def _envelope(self, file: BinaryIO, start: int, end: int) -> Envelope:
        head = os.pread(file.fileno(), min(end - start, START_BYTES), start)
        return read_envelope(head, head[:500].partition(b"\n")[0], imap_copy=self._imap_copy)

    def _trusted_cursor(self, file: BinaryIO, status: os.stat_result) -> _Cursor | None:
        """None if the file was replaced or rewritten, and must be read from its start."""
        saved = self._memory.cursor(self._identity)
        self._first_scan = self._first_scan or saved is None
        if (cursor := _parsed(saved)) and not self._misplaced:
            in_place = cursor.inode == status.st_ino and cursor.end <= status.st_size
            if in_place and self._envelope(file, cursor.start, cursor.end).key == cursor.key:
                return cursor
        self._misplaced = False
        self._unconfirmed = self._memory.names(self._identity)
        return None

    def _resume_at(self, file: BinaryIO, cursor: _Cursor) -> int:
        """After the last mail, unless that has grown."""
        following = os.pread(file.fileno(), _OVERLAP, cursor.end)
        begins_mail = b"From ".startswith(following[:5]) and (
            following.count(b"\n") < 2 or SEPARATOR.match(b"\n" + following)
        )
        return cursor.end if begins_mail else cursor.start

    def _wait_for_last(self, file: BinaryIO, start: int, end: int) -> float:
        """Seconds until the last mail is to be looked at again; none if it is whole."""
        status = os.fstat(file.fileno())
        if (stamp := (status.st_size, status.st_mtime_ns)) != self._stamp:
            self._stamp, self._stamp_seen = stamp, time.monotonic()
        if status.st_size != end:
            return WAIT_IF_OPEN
        quiet = max(time.time() - status.st_ctime, time.monotonic() - self._stamp_seen)
        if quiet < WAIT_IF_LOCKED and self._is_locked(file):
            # No event tells that a lock was released.
            return min(max(quiet / 4, 0.01), 1.0)
        ending = os.pread(file.fileno(), 4096, max(start, end - 4096)).replace(b"\r", b"")
        head = os.pread(file.fileno(), min(end - start, START_BYTES), start)
        fields, body = split_headers(head)
        has_parts = fields.get("content-type", b"").lower().startswith(b"multipart/")
        declared = fields.get("content-length", b"")[:12]
        if (
            body is None
            or not ending.endswith(b"\n")
            or (has_parts and not re.search(rb"--[ \t]*\n", ending))
            or (declared.isdigit() and end - start - body < int(declared))
        ):
            return WAIT_IF_CUT_SHORT - quiet
        if not ending.endswith(b"\n\n") or body == end - start:
            return WAIT_IF_NO_BLANK_LINE - quiet
        return 0 if self._closed else WAIT_IF_OPEN - quiet

    def _is_locked(self, file: BinaryIO) -> bool:
        """It takes no lock itself, so no writer ever waits for it."""
        try:
            answer = fcntl.fcntl(file, fcntl.F_OFD_GETLK, _LOCK.pack(fcntl.F_RDLCK, os.SEEK_SET, 0, 0, 0))
            if _LOCK.unpack(answer)[0] != fcntl.F_UNLCK:
                return True
        except OSError:
            pass  # The file system has no locks.
        return os.path.lexists(f"{self.path}.lock")


def _parsed(saved: str | None) -> _Cursor | None:
    with suppress(ValueError, RecursionError):
        match json.loads(saved or "null"):
            case [int(inode), int(start), int(end), str(key)] if 0 <= start <= end:
                return _Cursor(inode, start, end, key)
    return None


def _has_text(file: BinaryIO, start: int, end: int) -> bool:
    return bool(os.pread(file.fileno(), min(max(end - start, 0), _BLOCK), start).strip())
