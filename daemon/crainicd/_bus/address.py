"""Where the session bus is."""

import os

from crainic._core.translation import tr


def session_address() -> str | None:
    runtime = os.environ.get("XDG_RUNTIME_DIR")
    return os.environ.get("DBUS_SESSION_BUS_ADDRESS") or (f"unix:path={runtime}/bus" if runtime else None)


def unreachable(address: str, cause: object, remedy: str) -> str:
    why = tr(str(cause))
    return tr(
        "cannot reach the session bus at {address} ({cause}); {remedy}",
        address=address,
        cause=why,
        remedy=remedy,
    )
