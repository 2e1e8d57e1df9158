"""Mail on an IMAP server, which is only ever read.

`account` is the source. It has a `watcher` on a thread for each folder, which logs in through the `gate` and
asks its `folder` what is new. Only `connection` speaks IMAP.
"""

from contextlib import closing, suppress

from crainicd._bus.online_accounts import OnlineAccount, mail_accounts
from crainicd._config import ImapConfig
from crainicd._config.checking import host_name
from crainicd._messages.sources.imap.faults import AccountError, explained
from crainicd._messages.sources.imap.secrets import Secret
from crainicd._messages.sources.source import Memory, Source


def open_source(config: ImapConfig, memory: Memory) -> Source:
    from crainicd._messages.sources.imap.account import ImapSource

    return ImapSource(config, memory)


def problem(config: ImapConfig) -> str | None:
    try:
        try_account(config)
    except AccountError as error:
        return f"{config}: {error}"
    return None


def try_account(config: ImapConfig, secret: Secret | None = None) -> None:
    """Log in once and open each folder. Raises `AccountError`."""
    from crainicd._messages.sources.imap.gate import Gate

    with explained(config), closing(Gate(config, secret).enter()) as connection:
        for folder in config.folders:
            connection.examine(folder)
        connection.log_out()


def discover() -> list[ImapConfig]:
    return list(online_accounts().values())


def online_accounts() -> dict[str, ImapConfig]:
    """Those of GNOME Online Accounts, by their address in lower case."""
    found = {}
    for account in mail_accounts():
        with suppress(ValueError):
            found[(account.address or account.user).lower()] = _config_of(account)
    return found


def _config_of(account: OnlineAccount) -> ImapConfig:
    host, _, port = account.server.rpartition(":")
    if not (host and port.isdecimal()):
        host, port = account.server, ""
    return ImapConfig(
        host=host_name(host.strip("[]")),
        port=int(port) if port else None,
        user=account.user,
        security="tls" if account.tls_at_once else "starttls",
        online_account=account.id,
    )
