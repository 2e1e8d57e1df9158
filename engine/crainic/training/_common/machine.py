"""Settings of the process that make training quicker."""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import torch

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3


@contextmanager
def quick_arithmetic() -> Iterator[None]:
    """Tiny numbers are slow, so they count as zero until the block ends."""
    # glibc would hand each large array back to the kernel, and a third of the time would go on page faults.
    with suppress(AttributeError):
        ctypes.CDLL(None).mallopt(_M_MMAP_THRESHOLD, 1 << 25)
        ctypes.CDLL(None).mallopt(_M_TRIM_THRESHOLD, 1 << 30)
    torch.set_flush_denormal(True)
    try:
        yield
    finally:
        torch.set_flush_denormal(False)
