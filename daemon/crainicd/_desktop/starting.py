"""Bringing the daemon in line with what was just installed or configured."""

import os
import signal
from contextlib import suppress

from crainic import CrainicError
from crainic._core.translation import tr
from crainicd._bus.client import Client, running_daemon
from crainicd._common.errors import BusError
from crainicd._desktop import systemd


def start_daemon(*, anew: bool) -> str:
    """Leave a daemon running on the new configuration, and tell how that went.

    Only `anew`, which a change of the sandbox needs, is it restarted: the screen reader may be speaking
    through it right now.
    """
    has_systemd = systemd.systemctl("daemon-reload")
    with suppress(BusError), Client() as client:
        client.reload_activation_files()
    reloaded = signal_daemon(signal.SIGHUP)
    if has_systemd:
        if anew:
            systemd.systemctl("try-restart", systemd.UNIT)
        if (reloaded and signal_daemon(0)) or systemd.systemctl("start", systemd.UNIT):
            return tr("The daemon runs now, and starts at each login.")
        raise CrainicError(
            tr("the service is installed but does not start; see `journalctl --user -u crainic`")
        )
    autostart = tr(
        "systemd is not running for this user, so add `crainic daemon` to your desktop's autostart."
    )
    try:
        with Client() as client:
            if not reloaded:
                client.start_daemon()
    except BusError:
        return tr("{autostart} Run it now, too: the session bus could not start it.", autostart=autostart)
    return tr("{autostart} The daemon runs now.", autostart=autostart)


def follow_accounts() -> bool:
    """After an account has come or gone. False if no daemon runs."""
    is_installed = systemd.unit_path().exists()
    if is_installed and systemd.install() and systemd.systemctl("daemon-reload"):
        runs = signal_daemon(signal.SIGHUP)  # For one that was started by hand.
        return systemd.systemctl("try-restart", systemd.UNIT) and runs
    return signal_daemon(signal.SIGHUP)


def signal_daemon(number: int) -> bool:
    if (client := running_daemon()) is None:
        return False
    with client, suppress(BusError, ProcessLookupError):
        os.kill(client.daemon_process(), number)
        return True
    return False
