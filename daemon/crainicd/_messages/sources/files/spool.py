"""A folder with a file for each message: the spool of gammu-smsd or smstools3, or .txt and .eml files.

Files are written in place, so each waits until its writer has closed it or it has stopped changing.
"""

# A `Path` for each of many thousand files costs more than listing them.
# ruff: noqa: PTH116, PTH119, PTH208

import json
import logging
import os
import re
import stat
import time
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path

from crainicd._messages.formats.files import NotRegularError, open_regular, read_start, read_stored
from crainicd._messages.formats.headers import split_headers
from crainicd._messages.formats.recognition import as_delivered, format_of, gammu_name, is_gammu_detail
from crainicd._messages.message import Stored
from crainicd._messages.records import Batch, Found
from crainicd._messages.sources.files import gammu
from crainicd._messages.sources.files.envelope import START_BYTES, read_envelope
from crainicd._messages.sources.files.reader import Change
from crainicd._messages.sources.source import GoneError, Memory, digest

# Seconds for which a file must stay unchanged, by what was last heard of it.
WAITS = {Change.FINISHED: 0.0, Change.TOUCHED: 0.03, None: 0.3, Change.WRITING: 5.0}
WAIT_FOR_PARTS = 0.5
WAIT_IF_CUT_SHORT = 5.0

_PASSED_OVER = re.compile(r"^[.#]|^OUT.*\d{8}_\d{6}|(~|\.lock|\.tmp|\.part|\.swp|-concatenated)$", re.I)

log = logging.getLogger(__name__)


class _NotYetError(Exception):
    def __init__(self, seconds: float) -> None:
        self.seconds = seconds


@dataclass(slots=True)
class _Pending:
    status: os.stat_result
    noticed: float

    def wait(self, seconds: float) -> None:
        """Raises unless the file has been quiet for so long."""
        quiet = max(time.time() - self.status.st_ctime, time.monotonic() - self.noticed)
        if quiet < seconds:
            raise _NotYetError(seconds - quiet)


class Spool:
    recursive = False

    def __init__(self, path: Path, identity: str, memory: Memory, kind: str) -> None:
        self.path, self.kind = path, kind
        self._identity, self._memory = identity, memory
        self._changes: dict[str, Change | None] = {}
        self._pending: dict[str, _Pending] = {}

    def step(self, changes: Mapping[str, Change], everything: bool) -> Batch:
        batch = Batch()
        for path, change in changes.items():
            file = os.path.basename(path)
            if change is not Change.TOUCHED or not self._changes.get(file):
                self._changes[file] = change
        known = self._memory.names(self._identity) if everything else None
        if known is not None:
            self._changes = dict.fromkeys(os.listdir(self.path)) | self._changes
        present = self._look(known)
        batch.lost = (known or set()) - present
        statuses = {file: pending.status for file, pending in self._pending.items()}
        groups = gammu.group_parts(statuses) + [[file] for file in statuses if not gammu_name(file)]
        for files in sorted(groups, key=lambda files: (statuses[files[0]].st_mtime_ns, files)):
            try:
                batch.found += self._examine(files)
            except _NotYetError as not_yet:
                batch.come_back_in(not_yet.seconds)
                continue
            for file in files:
                del self._changes[file], self._pending[file]
        return batch

    def fetch(self, where: str) -> Stored:
        format_, *files = json.loads(where)
        if not files:
            return Stored(format_, (b"",), fault="unreadable")
        try:
            if gammu_name(files[0]):
                return gammu.read_parts(self.path, files)
            with open_regular(self.path / files[0]) as file:
                stored = read_stored(format_, file)
        except (FileNotFoundError, NotRegularError):
            os.listdir(self.path)  # A folder that is away has lost nothing.
            raise GoneError from None
        return replace(stored, incomplete=format_ == "smstools" and _is_cut_short(stored))

    def _look(self, known: set[str] | None) -> set[str]:
        """Bring the pending files up to date. Returns the names of all that were looked at."""
        names = set()
        for file in list(self._changes):
            status = None if _PASSED_OVER.search(file) else self._status(file)
            if status:
                names.add(name := _name(file, status))
                is_new = (
                    name not in known if known is not None else not self._memory.knows(self._identity, name)
                )
                if is_new:
                    before = self._pending.get(file)
                    if not before or _name(file, before.status) != name:
                        self._pending[file] = _Pending(status, time.monotonic())
                    continue
            self._pending.pop(file, None)
            del self._changes[file]
        return names

    def _status(self, file: str) -> os.stat_result | None:
        try:
            status = os.stat(f"{self.path}/{file}")
        except PermissionError:
            if not os.access(self.path, os.X_OK):
                raise
            return None
        except OSError:
            return None  # Removed, or a broken link.
        # smstools creates each name empty, removes it, and creates it again.
        is_empty = stat.S_ISREG(status.st_mode) and not status.st_size
        return None if is_empty or stat.S_ISDIR(status.st_mode) else status

    def _examine(self, files: list[str]) -> list[Found]:
        for file in files:
            self._pending[file].wait(WAITS[self._changes[file]])
        names = [_name(file, self._pending[file].status) for file in files]
        try:
            found = self._identify_gammu(files) if gammu_name(files[0]) else self._identify(files[0])
        except FileNotFoundError:
            raise _NotYetError(0) from None
        except NotRegularError:
            found = "it is not a regular file"
        except PermissionError:
            self._pending[files[0]].wait(WAIT_IF_CUT_SHORT)
            log.warning("%r in %s may not be read; check its owner and mode", files[0], self.path)
            found = Found("", digest(self._identity, names[0]), json.dumps(["text"]))
            names = [f"{name}/denied" for name in names]
        if isinstance(found, str):
            log.info("passing over %r in %s: %s", files[0], self.path, found)
            return [Found(name) for name in names]
        return [replace(found, name=name) for name in names]

    def _identify_gammu(self, files: list[str]) -> Found | str:
        name = gammu_name(files[0])
        assert name
        stored = gammu.read_parts(self.path, files)
        if is_gammu_detail(stored.parts[0]):
            wait = 0.0 if re.search(rb"\nLength = .*\n", stored.parts[0][-400:]) else WAIT_FOR_PARTS
        else:
            wait = WAIT_IF_CUT_SHORT if stored.incomplete else WAIT_FOR_PARTS
        for file in files:
            self._pending[file].wait(wait)
        if gammu.is_delivery_report(stored):
            return "it is a delivery report"
        where = json.dumps(["gammu", *files])
        key, fingerprint = digest(*files, *stored.parts), gammu.sms_fingerprint(stored)
        return Found("", key, where, sms=True, sent=gammu.sent_time(name), fingerprint=fingerprint)

    def _identify(self, file: str) -> Found | str:
        """The message, or why there is none."""
        pending = self._pending[file]
        start = read_start(self.path / file, START_BYTES)
        format_ = format_of(file, start)
        where = json.dumps([format_, file])
        written = str(pending.status.st_mtime_ns)
        if format_ is None:
            return "it is no SMS, mail or .txt file"
        if format_ == "mail":
            envelope = read_envelope(as_delivered(start), written)
            if envelope.unwanted:
                return "it is seen, spam or a delivery report"
            return Found(
                "", envelope.key, where, sent=envelope.sent, fingerprint=envelope.fingerprint, whole=True
            )
        if format_ != "smstools":
            return Found("", digest(start, written), where, sms=True, sent=pending.status.st_mtime)
        fields, body = split_headers(start)
        if _is_cut_short(Stored(format_, (start,))):
            pending.wait(WAIT_IF_CUT_SHORT)
        if body and start.startswith(b"SMS STATUS REPORT", body):
            return "it is a delivery report"
        # The name up to what `filename_preview` adds: the same text may come twice within a second.
        own_name = re.match(r".*?\.[A-Za-z0-9]{6}|.*", file, re.DOTALL)
        key = digest(own_name[0] if own_name else file, start)
        return Found("", key, where, sms=True, sent=_received(fields))


def _name(file: str, status: os.stat_result) -> str:
    return f"{file}/{status.st_size}/{status.st_mtime_ns}"


def _is_cut_short(smstools: Stored) -> bool:
    fields, body = split_headers(smstools.parts[0])
    length = fields.get("length", b"")[:6]
    unit = 2 if fields.get("alphabet", b"").startswith(b"UCS") else 1
    return body is None or (length.isdigit() and len(smstools.parts[0]) - body < unit * int(length))


def _received(fields: dict[str, bytes]) -> float | None:
    try:
        return datetime.strptime(fields.get("received", b"").decode(), "%y-%m-%d %H:%M:%S").timestamp()
    except ValueError:
        return None
