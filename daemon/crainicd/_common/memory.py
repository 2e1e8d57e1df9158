"""Giving free memory back to the system."""

import ctypes

_trim = getattr(ctypes.CDLL(None), "malloc_trim", None)


def give_back_memory() -> None:
    """glibc keeps each thread's largest use for good, such as a ledger that waited out a full disk."""
    if _trim:
        _trim(0)
