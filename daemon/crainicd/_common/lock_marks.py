"""What a screen locker has told with `crainic lock` and `crainic unlock`. It outlasts the daemon."""

import os
from contextlib import suppress
from pathlib import Path


def mark_locked(locked: bool) -> None:
    if mark := _mark():
        with suppress(OSError):
            if locked:
                mark.touch(0o600)
            else:
                mark.unlink()


def is_marked_locked() -> bool:
    return (mark := _mark()) is not None and os.path.lexists(mark)


def _mark() -> Path | None:
    """In the folder that is emptied when the user logs out."""
    folder = os.environ.get("XDG_RUNTIME_DIR")
    return Path(folder, "crainic.locked") if folder else None
