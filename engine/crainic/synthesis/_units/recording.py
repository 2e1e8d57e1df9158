"""The stretches of a voice's recordings that its units need, decoded and laid end to end in one file.

A sample takes a byte: its difference from the one before, in steps that each block chooses for itself. In a
vowel the error is some 60 dB below the sound. Each block has a check, since the file is too large to be read
through at every start.
"""

import os
import weakref
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import BinaryIO

import numpy as np
from numpy.typing import NDArray

from crainic._core.audio import FULL_SCALE
from crainic.synthesis._acoustic.stack import Floats
from crainic.synthesis._manifest import Manifest
from crainic.synthesis._units.seal import StaleCacheError

_DECODERS = 4
_READ_AT_ONCE = 1 << 15
_SAMPLES = 64
_BLOCK = np.dtype([("step", "<f2"), ("first", "<i2"), ("rises", "i1", _SAMPLES - 1), ("check", "<u2")])
_CHECK_WEIGHTS = np.append(np.arange(1, 2 * (_BLOCK.itemsize - 2), 2), [0, 0]).astype(np.float32)
_FINEST_STEP = 1.01  # Any finer, and the first sample might not fit.


class Recording:
    """Read piece by piece. Mapped, the whole file would in time count as the speaker's own memory."""

    def __init__(self, file: BinaryIO) -> None:
        self.descriptor = os.dup(file.fileno())
        weakref.finalize(self, os.close, self.descriptor)
        found = os.fstat(self.descriptor)
        self.size, self.identity = found.st_size, (found.st_ino, found.st_mtime_ns)

    def holds(self, samples: int) -> bool:
        return self.size == -(-samples // _SAMPLES) * _BLOCK.itemsize

    def pieces(self, starts: NDArray[np.int64], ends: NDArray[np.int64]) -> tuple[Floats, NDArray[np.int64]]:
        """The spans' samples, and what to add to a place in each to find it there. Outside is silence."""
        firsts, lasts = starts // _SAMPLES, -(-ends // _SAMPLES)
        parts = []
        for start, end in zip(
            (firsts * _BLOCK.itemsize).tolist(), (lasts * _BLOCK.itemsize).tolist(), strict=True
        ):
            try:
                inside = os.pread(self.descriptor, end - max(start, 0), max(start, 0))
            except OSError as error:
                raise StaleCacheError from error
            parts.append((bytes(max(-start, 0)) + inside).ljust(end - start, b"\0"))
        blocks = np.frombuffer(b"".join(parts), _BLOCK)
        numbers = np.arange(len(blocks)) - (np.cumsum(lasts - firsts) - lasts).repeat(lasts - firsts)
        is_inside = (numbers >= 0) & (numbers < self.size // _BLOCK.itemsize)
        if (is_inside & (blocks["check"] != _checks(blocks, numbers))).any():
            raise StaleCacheError
        samples = np.empty((len(blocks), _SAMPLES), np.float32)
        samples[:, 0], samples[:, 1:] = blocks["first"], blocks["rises"]
        samples = samples @ _RUNNING_SUM
        samples *= blocks["step"].astype(np.float32)[:, None]
        return samples.ravel(), (np.cumsum(lasts - firsts) - lasts) * _SAMPLES


_RUNNING_SUM = np.triu(np.ones((_SAMPLES, _SAMPLES), np.float32))
"""A product with it is several times quicker than `cumsum`."""


def unpack_recordings(manifest: Manifest, spans: NDArray[np.int64], file: BinaryIO) -> None:
    """`spans` are the starts and ends, in order, of what to keep of all the shards end to end."""
    done, waiting = 0, np.zeros(0, np.float32)
    for samples in _shards(manifest):
        own = (spans - done).clip(0, len(samples))
        waiting = np.concatenate(
            [waiting, *(samples[start:end] for start, end in own[own[:, 0] < own[:, 1]])]
        )
        whole = len(waiting) // _SAMPLES * _SAMPLES
        for at in range(0, whole, _READ_AT_ONCE):
            _append(waiting[at : min(at + _READ_AT_ONCE, whole)], file)
        done, waiting = done + len(samples), waiting[whole:]
    _append(np.pad(waiting, (0, -len(waiting) % _SAMPLES)), file)
    file.flush()


def _shards(manifest: Manifest) -> Iterator[Floats]:
    names = manifest.fields["shards"]
    with ThreadPoolExecutor(_DECODERS) as pool:
        # A few at a time, or a slow disk would leave them all waiting in memory.
        for at in range(0, len(names), _DECODERS):
            yield from pool.map(partial(_decode, manifest), names[at : at + _DECODERS])


def _decode(manifest: Manifest, shard: str) -> Floats:
    import soundfile

    # As floats, since libsndfile lets a decoded peak wrap around.
    return np.concatenate(list(soundfile.blocks(manifest.open(shard), _READ_AT_ONCE, dtype="float32")))


def _checks(blocks: NDArray[np.void], numbers: NDArray[np.int64]) -> NDArray[np.int64]:
    """Any one wrong byte shows, as do a block of zeros and a block in another's place."""
    sums = blocks.view(np.uint8).reshape(-1, _BLOCK.itemsize) @ _CHECK_WEIGHTS
    return (sums.astype(np.int64) + numbers) & 0x7FFF | 0x8000


def _append(samples: Floats, file: BinaryIO) -> None:
    # A column for each block, so that numpy works along long rows.
    columns = np.multiply(samples.clip(-1, 1).reshape(-1, _SAMPLES).T, FULL_SCALE, order="C")
    blocks = np.empty(columns.shape[1], _BLOCK)
    blocks["step"] = np.maximum(np.abs(np.diff(columns, axis=0)).max(axis=0) / 125, _FINEST_STEP)
    levels = np.rint(columns / blocks["step"].astype(np.float32))
    blocks["first"], blocks["rises"] = levels[0], np.diff(levels, axis=0).T
    blocks["check"] = _checks(blocks, np.arange(len(blocks)) + file.tell() // _BLOCK.itemsize)
    file.write(blocks.tobytes())
