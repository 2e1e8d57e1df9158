"""Where an account's password or token comes from. None is ever written to a file or a log."""

import os
import select
import subprocess
import time
from dataclasses import dataclass, field

from crainic._core.translation import tr
from crainicd._bus import keyring
from crainicd._bus.asking import ServiceError
from crainicd._bus.online_accounts import secret_of
from crainicd._config import ImapConfig
from crainicd._config.sources import Command
from crainicd._messages.sources.imap.faults import AccountError

COMMAND_SECONDS = 120
"""Time enough to type a passphrase."""
MAX_OUTPUT_BYTES = 64 << 10

# A command may show a dialog each time, while asking the keyring disturbs nobody.
_COMMAND_WAIT, _KEYRING_WAIT = 300, 10


@dataclass(frozen=True, slots=True)
class Secret:
    text: str = field(repr=False)
    is_token: bool = False


def obtain(config: ImapConfig) -> Secret:
    """Blocks. Raises `AccountError`."""
    if config.token_command:
        return Secret(_first_line(config.token_command, "token_command").strip(), is_token=True)
    if config.password_command:
        return Secret(_first_line(config.password_command, "password_command"))
    return _from_online_accounts(config.online_account) if config.online_account else _from_keyring(config)


def uses_keyring(config: ImapConfig) -> bool:
    return not (config.token_command or config.password_command or config.online_account)


def keyring_attributes(config: ImapConfig) -> dict[str, str]:
    """With the server among them, a password is never sent to another than it was given for."""
    return {"application": "crainic", "protocol": "imap", "server": config.host, "user": config.user.lower()}


def refusal_wait(config: ImapConfig) -> float:
    """The longest time between two looks for a new secret."""
    return _KEYRING_WAIT if uses_keyring(config) else _COMMAND_WAIT


def _from_keyring(config: ImapConfig) -> Secret:
    try:
        if password := keyring.look_up(keyring_attributes(config)):
            return Secret(password)
        text = tr("the keyring has no password for it; run `crainic account add {account}`", account=config)
    except keyring.LockedError:
        text = tr("the keyring that has its password is locked; unlock it in Passwords and Keys")
    except ServiceError:
        text = no_keyring()
    raise AccountError(text, longest_wait=_KEYRING_WAIT)


def no_keyring() -> str:
    return tr("no keyring answers; install gnome-keyring, or take the password from a `password_command`")


def _from_online_accounts(account_id: str) -> Secret:
    try:
        found = secret_of(account_id)
    except ServiceError as error:
        text = tr("GNOME Online Accounts gives no password or token; check the account in Settings")
        notice = "online" if str(error).endswith(".NotAuthorized") else None
        raise AccountError(text, notice=notice, longest_wait=60) from error
    if found is None:
        text = tr("it is gone from GNOME Online Accounts, or its mail is turned off; check it in Settings")
        raise AccountError(text, longest_wait=60)
    return Secret(*found)


def _first_line(command: Command, key: str) -> str:
    words = [os.path.expanduser(word) if word.startswith("~/") else word for word in command]  # noqa: PTH111
    try:
        output, status = _run(words)
    except subprocess.TimeoutExpired:
        cause = tr("it has not ended in {seconds} seconds", seconds=COMMAND_SECONDS)
    except OSError as error:
        cause = tr(str(error.strerror))
    else:
        line = output.decode("utf-8-sig", "replace").partition("\n")[0].removesuffix("\r")
        if len(output) > MAX_OUTPUT_BYTES:
            cause = tr("it prints more than 64 kB")
        elif status:
            cause = tr("its exit status is {status}", status=status)
        elif line.strip():
            return line
        else:
            cause = tr("its first line is empty")
    # Neither its words nor its errors are shown: they may hold the secret.
    text = tr("its {key} has failed ({cause}); try that command in a terminal", key=key, cause=cause)
    raise AccountError(text, longest_wait=_COMMAND_WAIT)


def _run(words: list[str]) -> tuple[bytes, int]:
    output, deadline = b"", time.monotonic() + COMMAND_SECONDS
    nothing = subprocess.DEVNULL
    with subprocess.Popen(words, stdin=nothing, stdout=subprocess.PIPE, stderr=nothing) as child:
        assert child.stdout
        readable = select.poll()
        readable.register(child.stdout, select.POLLIN)
        try:
            while len(output) <= MAX_OUTPUT_BYTES:
                # An agent that the command has started may keep the pipe open after it.
                has_ended = child.poll() is not None
                if readable.poll(0 if has_ended else 100):
                    if not (piece := os.read(child.stdout.fileno(), MAX_OUTPUT_BYTES)):
                        return output, child.wait(deadline - time.monotonic())
                    output += piece
                elif has_ended:
                    return output, child.returncode
                if time.monotonic() > deadline:
                    raise subprocess.TimeoutExpired("", COMMAND_SECONDS)
            return output, 0
        finally:
            child.kill()
