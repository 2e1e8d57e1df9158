"""Compact tables keyed by the hash of a word or of a few words."""

from bisect import bisect_left
from typing import Any, TypeVar
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

Hashes = NDArray[np.uint64]
_Hash = TypeVar("_Hash", int, Hashes)

EMPTY = 0x2545F491
MULTIPLIER = 0x9E3779B97F4A7C15
ALL_BITS = (1 << 64) - 1
_BUCKET_BITS = 15
_TO_BUCKET, _TO_ENTRY = 64 - _BUCKET_BITS, 32 - _BUCKET_BITS
_PROBES = 6


def code_of(word: str) -> int:
    return crc32(word.encode("utf-8", "replace"))


def extend(sequence: _Hash, code: Any) -> _Hash:
    """The hash of a sequence with one more code; start from `EMPTY`. Takes numbers or arrays of them."""
    return ((sequence + code) * MULTIPLIER) & ALL_BITS


class ByteTable:
    """A byte for each hash, in four bytes: the hash's top bits choose a bucket, the next 24 are stored."""

    def __init__(self, entries: NDArray[np.uint32]) -> None:
        self.array = entries
        # Indexing a memoryview gives plain integers, several times faster than numpy's scalars.
        self._starts = entries[: (1 << _BUCKET_BITS) + 1].data
        self._entries = entries[(1 << _BUCKET_BITS) + 1 :].data

    @classmethod
    def build(cls, hashes: Hashes, values: NDArray[Any]) -> "ByteTable":
        keys, first = np.unique(hashes >> (40 - _BUCKET_BITS), return_index=True)
        starts = np.searchsorted(keys >> 24, np.arange((1 << _BUCKET_BITS) + 1, dtype=np.uint64))
        stored = np.clip(np.rint(values[first]), 0, 255).astype(np.uint64)
        return cls(np.concatenate([starts, (keys & 0xFFFFFF) << 8 | stored]).astype(np.uint32))

    def get(self, hashed: int) -> int | None:
        bucket = hashed >> _TO_BUCKET
        wanted = (hashed >> _TO_ENTRY) & 0xFFFFFF00
        end = self._starts[bucket + 1]
        place = bisect_left(self._entries, wanted, self._starts[bucket], end)
        if place < end and (value := self._entries[place] - wanted) < 256:
            return value
        return None


class BloomFilter:
    """A set of hashes that may claim a stranger, and never forgets a member."""

    def __init__(self, bits: NDArray[np.uint8]) -> None:
        self.array = bits
        self._bits = bits.data

    @classmethod
    def build(cls, hashes: Hashes, bits_each: int) -> "BloomFilter":
        hashes = np.unique(hashes)
        bits = np.zeros((len(hashes) * bits_each // 8 + 1) * 8, dtype=bool)
        for probe in range(_PROBES):
            bits[(extend(hashes * (2 * probe + 1), probe) >> 32) % len(bits)] = True
        return cls(np.packbits(bits, bitorder="little"))

    def __contains__(self, hashed: int) -> bool:
        size = len(self._bits) * 8
        for probe in range(_PROBES):
            place = (extend(hashed * (2 * probe + 1), probe) >> 32) % size
            if not self._bits[place >> 3] >> (place & 7) & 1:
                return False
        return True
