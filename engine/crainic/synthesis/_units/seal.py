"""Noticing that a cache is no longer what was written."""

import os
import weakref
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from crainic._core.errors import ModelError
from crainic._core.translation import tr

_READ_AT_ONCE = 1 << 17
_MIXER = 0x9E3779B97F4A7C15


class StaleCacheError(ModelError):
    """The unpacked voice is missing or damaged. The voice itself is whole, so it can be made again."""

    def __init__(self) -> None:
        super().__init__(tr("the unpacked voice is missing or damaged, and is being made again"))


def checksum(path: Path) -> int:
    """By reading, since a mapped page would stay in the process. A CRC would take five times as long."""
    total, buffer = 0, np.empty(_READ_AT_ONCE, np.uint8)
    with path.open("rb", buffering=0) as file:
        while size := file.readinto(buffer.data):
            buffer[size:] = 0
            total = (total * _MIXER + size + int(buffer.view("<u8").sum())) % (1 << 64)
    return total


class Seal:
    """Over files that are mapped. To read past the end of one that was cut would kill the process."""

    def __init__(self, paths: Iterable[Path] = ()) -> None:
        self._descriptors: list[int] = []
        for path in paths:
            self._descriptors.append(descriptor := os.open(path, os.O_RDONLY))
            weakref.finalize(self, os.close, descriptor)
        self._stamps = self._read_stamps()

    def check(self) -> None:
        if self._read_stamps() != self._stamps:
            raise StaleCacheError

    def _read_stamps(self) -> list[tuple[int, int]]:
        return [(found.st_size, found.st_mtime_ns) for found in map(os.fstat, self._descriptors)]
