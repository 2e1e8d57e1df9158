"""Passwords in the Secret Service: GNOME Keyring, KWallet or KeePassXC. Every function blocks.

Each raises `ServiceError` where there is no such service. Only a command may `ask`, which shows the desktop's
dialog for a locked keyring: a daemon's dialog would take the focus from a user who does not see it come.
"""

from collections.abc import Mapping
from typing import Any

from crainicd._bus.asking import Service

_NAME, _ROOT = "org.freedesktop.secrets", "/org/freedesktop/secrets"
_SERVICE, _COLLECTION, _ITEM, _PROMPT = (
    f"org.freedesktop.Secret.{name}" for name in ("Service", "Collection", "Item", "Prompt")
)
_NONE = "/"
_DIALOG_SECONDS = 600


class LockedError(Exception):
    """The keyring is locked, or its dialog was dismissed."""


def look_up(attributes: Mapping[str, str], *, ask: bool = False) -> str | None:
    with Service(_NAME) as service:
        if not (items := _items(service, attributes, ask)):
            return None
        [secret] = service.call(items[0], _ITEM, "GetSecret", "o", _session(service))
        return bytes(secret[2]).decode(errors="replace")


def prepare() -> None:
    """See to it that `store` will work, before the user is asked for a password."""
    with Service(_NAME) as service:
        _default_collection(service)


def store(label: str, attributes: Mapping[str, str], password: str) -> None:
    properties = {f"{_ITEM}.Label": ("s", label), f"{_ITEM}.Attributes": ("a{ss}", dict(attributes))}
    with Service(_NAME) as service:
        collection = _default_collection(service)
        secret = (_session(service), b"", password.encode(), "text/plain")
        arguments = ("a{sv}(oayays)b", properties, secret, True)
        _answered(service, service.call(collection, _COLLECTION, "CreateItem", *arguments)[1])


def forget(attributes: Mapping[str, str]) -> bool:
    with Service(_NAME) as service:
        for item in (items := _items(service, attributes, ask=True)):
            _answered(service, service.call(item, _ITEM, "Delete")[0])
        return bool(items)


def _items(service: Service, attributes: Mapping[str, str], ask: bool) -> list[str]:
    unlocked, locked = service.call(_ROOT, _SERVICE, "SearchItems", "a{ss}", dict(attributes))
    if unlocked or not locked:
        return unlocked
    if not ask:
        raise LockedError
    _unlock(service, locked)
    return _items(service, attributes, ask=False)


def _default_collection(service: Service) -> str:
    [collection] = service.call(_ROOT, _SERVICE, "ReadAlias", "s", "default")
    if collection == _NONE:
        label = {f"{_COLLECTION}.Label": ("s", "Default")}
        collection, prompt = service.call(_ROOT, _SERVICE, "CreateCollection", "a{sv}s", label, "default")
        collection = _answered(service, prompt) or collection
    _unlock(service, [collection])
    return collection


def _unlock(service: Service, paths: list[str]) -> None:
    _answered(service, service.call(_ROOT, _SERVICE, "Unlock", "ao", paths)[1])


def _session(service: Service) -> str:
    # The secret crosses only this user's own bus, where any program could ask for it as well.
    return service.call(_ROOT, _SERVICE, "OpenSession", "sv", "plain", ("s", ""))[1]


def _answered(service: Service, prompt: str) -> Any:
    if prompt == _NONE:
        return None
    dismissed, (_, result) = service.call_and_wait(
        prompt, _PROMPT, "Prompt", "", signal="Completed", seconds=_DIALOG_SECONDS
    )
    if dismissed:
        raise LockedError
    return result
