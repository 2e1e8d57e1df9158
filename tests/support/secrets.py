"""A real GNOME Keyring, and a stand-in for GNOME Online Accounts, on a private desktop."""

import subprocess
from contextlib import closing

from dbus_next import Message, MessageType, Variant
from jeepney import DBusAddress, message_bus, new_method_call

from support.daemon import Caller
from support.ear import Desktop
from support.services import StandIn

_SECRETS = DBusAddress(
    "/org/freedesktop/secrets", "org.freedesktop.secrets", "org.freedesktop.Secret.Service"
)
GOA = "org.gnome.OnlineAccounts"


def start_keyring(desktop: Desktop) -> subprocess.Popen[bytes]:
    """Unlocked, as after a log-in."""
    command = ["gnome-keyring-daemon", "--foreground", "--components=secrets", "--unlock"]
    with (desktop.home / "log").open("ab") as log:
        keyring = subprocess.Popen(command, env=desktop.env, stdin=subprocess.PIPE, stdout=log, stderr=log)
    desktop.adopt(keyring)
    with keyring.stdin:
        keyring.stdin.write(b"cheia")
    with closing(Caller(desktop, listen=False)) as bus:
        bus.wait(lambda: bus.ask(message_bus.NameHasOwner(_SECRETS.bus_name)), "keyring")
        bus.wait(lambda: _default(bus) != "/", "default collection")
    return keyring


def lock_keyring(desktop: Desktop) -> None:
    with closing(Caller(desktop, listen=False)) as bus:
        assert bus.ask(new_method_call(_SECRETS, "Lock", "ao", ([_default(bus)],)))


def _default(bus: Caller) -> str:
    return bus.ask(new_method_call(_SECRETS, "ReadAlias", "s", ("default",)))


class OnlineAccounts(StandIn):
    """One account with IMAP, and one as Microsoft 365 has. With no `secret`, the user must sign in again."""

    def __init__(self, address, user, server, secret, *, token):
        self.secret = secret
        mail = {"EmailAddress": user, "ImapSupported": True, "ImapHost": server, "ImapUserName": user}
        self._objects = {
            "/org/gnome/OnlineAccounts/Accounts/account_1": {
                "Account": {"Id": "account_1", "MailDisabled": False},
                "Mail": mail | {"ImapUseSsl": True, "ImapUseTls": False},
                "OAuth2Based" if token else "PasswordBased": {},
            },
            "/org/gnome/OnlineAccounts/Accounts/account_2": {
                "Account": {"Id": "account_2", "MailDisabled": False},
                "Mail": {"EmailAddress": "birou@example.org", "ImapSupported": False, "ImapHost": ""},
                "OAuth2Based": {},
            },
        }
        super().__init__(address, GOA)

    def _answer(self, call):
        if call.message_type is not MessageType.METHOD_CALL:
            return None
        if call.member == "GetManagedObjects":
            objects = {
                path: {f"{GOA}.{name}": _variants(values) for name, values in interfaces.items()}
                for path, interfaces in self._objects.items()
            }
            return Message.new_method_return(call, "a{oa{sa{sv}}}", [objects])
        if self.secret is None or call.interface.removeprefix(f"{GOA}.") not in self._objects[call.path]:
            return Message.new_error(call, "org.freedesktop.Goa.Error.NotAuthorized", "Sign in again")
        if call.member == "GetAccessToken":
            return Message.new_method_return(call, "si", [self.secret, 3600])
        assert (call.member, call.body) == ("GetPassword", ["imap-password"])
        return Message.new_method_return(call, "s", [self.secret])


def _variants(values):
    return {name: Variant("b" if isinstance(value, bool) else "s", value) for name, value in values.items()}
