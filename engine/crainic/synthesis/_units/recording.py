"""A voice's recordings, decoded and laid end to end in one file."""

import os
import weakref
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from crainic._core.audio import FULL_SCALE
from crainic.synthesis._units.index import StoredVoice

_DECODERS = 4
_BLOCK = 1 << 15


class Recording:
    """Read piece by piece. Mapped, the whole file would in time count as the speaker's own memory."""

    def __init__(self, file: BinaryIO) -> None:
        self._descriptor = os.dup(file.fileno())
        weakref.finalize(self, os.close, self._descriptor)
        self.length = os.fstat(self._descriptor).st_size // 2

    def pieces(self, starts: NDArray[np.int64], ends: NDArray[np.int64]) -> NDArray[np.int16]:
        """The samples of each span, end to end. Outside the recording there is silence."""
        parts = []
        for start, end in zip((2 * starts).tolist(), (2 * ends).tolist(), strict=True):
            inside = os.pread(self._descriptor, end - max(start, 0), max(start, 0))
            parts.append((bytes(max(-start, 0)) + inside).ljust(end - start, b"\0"))
        return np.frombuffer(b"".join(parts), np.int16)


def decode_recordings(stored: StoredVoice, file: BinaryIO) -> None:
    with ThreadPoolExecutor(_DECODERS) as pool:
        # A few at a time, or a slow disk would leave them all waiting in memory.
        for at in range(0, len(stored.shards), _DECODERS):
            for blocks in pool.map(partial(_decode, stored), stored.shards[at : at + _DECODERS]):
                file.writelines(blocks)
    file.flush()


def _decode(stored: StoredVoice, shard: str) -> list[bytes]:
    import soundfile

    # As floats, since libsndfile lets a decoded peak wrap around.
    blocks = soundfile.blocks(stored.read(shard), _BLOCK, dtype="float32")
    return [(block.clip(-1, 1) * FULL_SCALE).astype(np.int16).tobytes() for block in blocks]
