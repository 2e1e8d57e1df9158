"""The mail accounts of GNOME Online Accounts, and their secrets. Every function blocks."""

from contextlib import suppress
from typing import Any, NamedTuple

from crainicd._bus.asking import Service, ServiceError

_NAME, _ROOT = "org.gnome.OnlineAccounts", "/org/gnome/OnlineAccounts"
_ACCOUNT, _MAIL, _OAUTH, _PASSWORD = (
    f"{_NAME}.{name}" for name in ("Account", "Mail", "OAuth2Based", "PasswordBased")
)


class OnlineAccount(NamedTuple):
    id: str
    address: str
    server: str
    """It may end in a colon and a port."""
    user: str
    tls_at_once: bool
    path: str
    has_token: bool


def mail_accounts() -> list[OnlineAccount]:
    """Those with IMAP. The service is not started for this: on GNOME it runs already."""
    with suppress(ServiceError), Service(_NAME, start=False) as service:
        return _accounts(service)
    return []


def secret_of(account_id: str) -> tuple[str, bool] | None:
    """A secret and whether it is a token, or None for an account that is gone. Raises `ServiceError`."""
    with Service(_NAME) as service:
        for account in _accounts(service):
            if account.id == account_id and account.has_token:
                return service.call(account.path, _OAUTH, "GetAccessToken")[0], True
            if account.id == account_id:
                return service.call(account.path, _PASSWORD, "GetPassword", "s", "imap-password")[0], False
    return None


def _accounts(service: Service) -> list[OnlineAccount]:
    [objects] = service.call(_ROOT, "org.freedesktop.DBus.ObjectManager", "GetManagedObjects")
    return [account for path in sorted(objects) if (account := _account(path, objects[path]))]


def _account(path: str, interfaces: dict[str, Any]) -> OnlineAccount | None:
    values = {
        name: value for kind in (_ACCOUNT, _MAIL) for name, (_, value) in interfaces.get(kind, {}).items()
    }
    # Microsoft 365 has mail, but names no server: its token is not for IMAP.
    if values.get("MailDisabled") or not (values.get("ImapSupported") and values.get("ImapHost")):
        return None
    address = values.get("EmailAddress", "")
    user, tls_at_once = values.get("ImapUserName") or address, bool(values.get("ImapUseSsl"))
    return OnlineAccount(
        values["Id"], address, values["ImapHost"], user, tls_at_once, path, _OAUTH in interfaces
    )
