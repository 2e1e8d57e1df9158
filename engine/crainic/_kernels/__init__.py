"""The hot loops, compiled. Each has a numpy twin, which does its work where `compiled` is None."""

import os
from importlib import import_module
from typing import Any

INTERFACE = 3
"""Raise it with any change to a kernel, also in `_compiled.pyx`: an older build is then not used."""


def _load() -> Any:
    if os.environ.get("CRAINIC_NO_KERNELS"):
        return None
    try:
        module = import_module("crainic._kernels._compiled")
    except ImportError:
        return None
    return module if module.INTERFACE == INTERFACE else None


compiled = _load()
