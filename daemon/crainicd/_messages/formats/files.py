"""Reading the user's files without changing them, and without ever opening a FIFO or a device."""

import errno
import os
import stat
from pathlib import Path
from typing import BinaryIO

from crainic._core.translation import tr
from crainicd._messages.message import MAX_HEADER_BYTES, MAX_MESSAGE_BYTES, Format, Stored

_FLAGS = os.O_RDONLY | os.O_NONBLOCK | os.O_NOCTTY


class NotRegularError(OSError):
    def __init__(self, path: Path | str) -> None:
        super().__init__(errno.EINVAL, tr("not a regular file"), str(path))


def open_regular(path: Path | str) -> BinaryIO:
    if not stat.S_ISREG(Path(path).stat().st_mode):
        raise NotRegularError(path)
    try:
        # Shells and mail readers tell new mail by the time of the last access.
        descriptor = os.open(path, _FLAGS | os.O_NOATIME)
    except PermissionError:
        descriptor = os.open(path, _FLAGS)
    return os.fdopen(descriptor, "rb")


def read_start(path: Path | str, size: int) -> bytes:
    with open_regular(path) as file:
        return file.read(min(size, os.fstat(file.fileno()).st_size))


def read_stored(format_: Format, file: BinaryIO, start: int = 0, end: int | None = None) -> Stored:
    size = (os.fstat(file.fileno()).st_size if end is None else end) - start
    file.seek(start)
    if size > MAX_MESSAGE_BYTES:
        return Stored(format_, (file.read(MAX_HEADER_BYTES),), fault="too_large")
    return Stored(format_, (file.read(size),))
