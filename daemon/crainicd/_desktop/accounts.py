"""`crainic account`. Nothing is saved of an account until its log-in has worked."""

import json
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

from crainic import CrainicError
from crainic._core.translation import tr
from crainicd._bus import keyring
from crainicd._bus.asking import ServiceError
from crainicd._common.terminal import complain, printable
from crainicd._config import ImapConfig, load_config, load_config_leniently
from crainicd._config.checking import host_name
from crainicd._config.file import replace_source
from crainicd._config.sources import USUAL_PORTS
from crainicd._desktop import dialogue
from crainicd._desktop.providers import Provider, provider_of
from crainicd._desktop.starting import follow_accounts
from crainicd._messages.sources.imap import online_accounts, try_account
from crainicd._messages.sources.imap.faults import AccountError, RefusedError
from crainicd._messages.sources.imap.secrets import Secret, keyring_attributes, no_keyring, uses_keyring

_TRIES = 3


class Tried(NamedTuple):
    """An account whose log-in has worked."""

    account: ImapConfig
    password: Secret | None = None
    """For the keyring."""
    replaces: ImapConfig | None = None


def add(address: str, keys: dict[str, Any]) -> int:
    tried = try_out(address, keys, converse=dialogue.has_terminal())
    save(tried)
    account = tried.account
    if follow_accounts():
        print(tr("Mail that comes to {account} from now on is read aloud. Old mail is not.", account=account))
    else:
        print(tr("The daemon does not run yet. `crainic setup` installs and starts it."))
        print(tr("Mail that comes to {account} after that is read aloud. Old mail is not.", account=account))
    return 0


def remove(address: str) -> int:
    if not (accounts := _named(address)):
        raise CrainicError(
            tr("there is no account {address}; see `crainic account list`", address=repr(address))
        )
    for account in accounts:
        replace_source(account, None)
    follow_accounts()
    print(tr("Mail to {account} is no longer read. Nothing was changed on its server.", account=accounts[0]))
    for account in accounts:
        _forget_password(account)
    return 0


def show(as_json: bool) -> int:
    config, problems = load_config_leniently()
    accounts = [source for source in config.sources if isinstance(source, ImapConfig)]
    for problem in problems:  # It may hide an account.
        complain(problem)
    if as_json:
        print(json.dumps(list(map(_facts, accounts)), ensure_ascii=False))
        return 0
    for account in accounts:
        ways = {
            "token_command": tr("a token from a command"),
            "password_command": tr("a password from a command"),
            "online_account": "GNOME Online Accounts",
            "keyring": tr("a password in the keyring"),
        }
        text = tr(
            "{account}: server {host}, folders {folders}, log-in with {way}",
            account=account,
            host=account.host,
            folders=", ".join(account.folders),
            way=ways[_facts(account)["login"]],
        )
        print(printable(text))
    if not (accounts or problems):
        print(tr("There is no mail account. Add one with `crainic account add ADDRESS`."))
    return 0


def ask_for_accounts() -> list[Tried]:
    """For `crainic setup`, which an account that fails does not stop."""
    accounts = []
    prompt = tr(
        "To hear the mail of an account at Gmail, Yahoo or elsewhere, type its address. Enter goes on: "
    )
    while (address := (dialogue.line(prompt) or "").strip()) and dialogue.YES_OR_NO.get(
        address.lower(), True
    ):
        try:
            accounts.append(try_out(address, {}, converse=True))
        except CrainicError as error:
            complain(str(error))
    return accounts


def try_out(address: str, keys: dict[str, Any], *, converse: bool) -> Tried:
    """`keys` are those of a `[[source]]`. Without `converse`, only a password is read from the input."""
    address = address.strip().strip("<>").removeprefix("mailto:")
    if not (
        address.isprintable() and re.fullmatch(r"\S+@[^\s@]+" if "host" not in keys else r"\S+", address)
    ):
        raise CrainicError(tr("that is no mail address; give one such as nume@example.org"))
    if keys.get("port") == USUAL_PORTS["starttls"]:
        keys = {"security": "starttls"} | keys
    if keys.keys() & {"password_command", "token_command"}:
        keys = dict.fromkeys(("password_command", "token_command", "online_account")) | keys
    # A bare user name on another server is another account, not this one moved.
    same = (each for each in _named(address) if "@" in address or keys.get("host", each.host) == each.host)
    known = next(same, None)
    if not known and keys.keys() <= {"folders", "read", "ca_file"} and (online := _from_gnome(address, keys)):
        return Tried(online)
    provider = provider_of(address, keys.get("host") or (known.host if known else None))
    has_token = keys.get("token_command", known and known.token_command)
    if provider and not (provider.host and has_token) and (obstacle := provider.obstacle()):
        raise CrainicError(obstacle)
    if known:
        account = replace(known, **keys)
    else:
        server = (
            {} if "host" in keys else {"host": provider.host} if provider else _ask_server(address, converse)
        )
        given: dict[str, Any] = {"user": address} | server | keys
        account = ImapConfig(**given)
    if uses_keyring(account):
        return Tried(account, _working_password(account, provider, converse), known)
    _log_in(account)
    return Tried(account, None, known)


def save(tried: Tried) -> None:
    account, password, replaced = tried
    if password:
        with _keyring_explained():
            keyring.store(f"crainic: {account}", keyring_attributes(account), password.text)
        print(tr("The password is kept in your keyring, and in none of crainic's files."))
    if account != replaced:
        replace_source(replaced or account, account)
    if replaced and (not password or keyring_attributes(replaced) != keyring_attributes(account)):
        _forget_password(replaced)


def _named(address: str) -> list[ImapConfig]:
    accounts = (source for source in load_config().sources if isinstance(source, ImapConfig))
    return [each for each in accounts if address.strip().lower() in (str(each).lower(), each.user.lower())]


def _from_gnome(address: str, keys: dict[str, Any]) -> ImapConfig | None:
    if (account := online_accounts().get(address.lower())) is None:
        return None
    print(tr("This account is in GNOME Online Accounts, so no password is needed."))
    account = replace(account, **keys)
    _log_in(account)
    return account


def _ask_server(address: str, converse: bool) -> dict[str, Any]:
    guess = f"imap.{address.rpartition('@')[2].lower()}"
    prompt = tr(
        "What is its IMAP server? Your provider's help pages name it. Enter means {guess}: ", guess=guess
    )
    while converse and (answer := dialogue.line(prompt)) is not None:
        host, _, port = (answer.strip() or guess).partition(":")
        with suppress(ValueError):
            if not port or 0 < int(port) < 1 << 16:
                security = "starttls" if port == str(USUAL_PORTS["starttls"]) else "tls"
                return {"host": host_name(host), "port": int(port) if port else None, "security": security}
    raise CrainicError(
        tr(
            "its server is not known; name it, as in `crainic account add {address} --host {guess}`",
            address=address,
            guess=guess,
        )
    )


def _working_password(account: ImapConfig, provider: Provider | None, converse: bool) -> Secret:
    if provider:
        print(*provider.advice(), sep="\n", flush=True)
    with _keyring_explained():
        keyring.prepare()
    tries = _TRIES if converse and dialogue.has_terminal() else 1
    while True:
        typed = dialogue.secret(tr("The password for {account} (it is not shown): ", account=account))
        if not (typed and typed.strip()):
            raise CrainicError(tr("no password came, so nothing was changed"))
        password, tries = Secret(provider.as_meant(typed) if provider else typed), tries - 1
        try:
            _log_in(account, password)
        except RefusedError as error:
            if provider and provider.login == "app":
                remedy = tr("it must be an app password, made at {page}", page=provider.page)
            else:
                remedy = tr("check it, and whether the provider wants an app password or another user name")
            text = tr("the password was refused ({said}); {remedy}", said=error.said, remedy=remedy)
            if not tries:
                raise CrainicError(text) from None
            complain(text)
        else:
            return password


def _log_in(account: ImapConfig, password: Secret | None = None) -> None:
    print(tr("Trying to log in at {host}.", host=account.host), flush=True)
    try_account(account, password)
    print(tr("The log-in works."))


def _forget_password(account: ImapConfig) -> None:
    if uses_keyring(account):
        try:
            with _keyring_explained():
                keyring.forget(keyring_attributes(account))
        except AccountError as error:
            complain(tr("its password may still be in the keyring: {error}", error=error))


@contextmanager
def _keyring_explained() -> Iterator[None]:
    try:
        yield
    except keyring.LockedError:
        raise AccountError(tr("the keyring stays locked; unlock it in its dialog, and try again")) from None
    except ServiceError:
        raise AccountError(no_keyring()) from None


def _facts(account: ImapConfig) -> dict[str, Any]:
    ways = (key for key in ("token_command", "password_command", "online_account") if getattr(account, key))
    return {
        "account": str(account),
        "host": account.host,
        "port": account.address[1],
        "user": account.user,
        "security": account.security,
        "folders": account.folders,
        "read": account.read,
        "login": next(ways, "keyring"),
    }
