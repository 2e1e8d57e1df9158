"""A real notification server, and the ways in which programs post to one."""

from jeepney import DBusAddress, MessageFlag, message_bus, new_method_call
from jeepney.io.blocking import open_dbus_connection

from support.display import start_display
from support.ear import wait_until

NAME = "org.freedesktop.Notifications"
_FREEDESKTOP = DBusAddress("/org/freedesktop/Notifications", NAME, NAME)
_GTK = DBusAddress("/org/gtk/Notifications", "org.gtk.Notifications", "org.gtk.Notifications")


def start_dunst(desktop):
    start_display(desktop)
    server = desktop.start("dunst", "-config", "/dev/null")
    with Notifier(desktop.address) as notifier:
        wait_until(lambda: notifier.has_owner(NAME), "notification server", 60)
    return server


def notify_send(desktop, *arguments):
    """Returns the notification's id."""
    done = desktop.run("notify-send", "--print-id", *arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


class Notifier:
    """Posts without waiting for the server. With `serves`, it owns the servers' names itself."""

    def __init__(self, address, *, serves=False):
        self._connection = open_dbus_connection(address, enable_fds=True, auth_timeout=30)
        for name in (NAME, _GTK.bus_name) if serves else ():
            self.own(name)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self._connection.close()

    def own(self, name):
        self._connection.send_and_get_reply(message_bus.RequestName(name, 4), timeout=30)

    def has_owner(self, name):
        return self._connection.send_and_get_reply(message_bus.NameHasOwner(name), timeout=30).body[0]

    def notify(self, title, body="", application="Calendar", replaces=0, hints=None):
        """A hint is a string, or a signature and a value."""
        arguments = (application, replaces, "", title, body, [], _variants(hints or {}), -1)
        self.post(_FREEDESKTOP, "Notify", "susssasa{sv}i", arguments)

    def add(self, application, id_, **values):
        """As GLib does on GNOME."""
        values = {key.replace("_", "-"): value for key, value in values.items()}
        self.post(_GTK, "AddNotification", "ssa{sv}", (application, id_, _variants(values)))

    def remove(self, application, id_):
        self.post(_GTK, "RemoveNotification", "ss", (application, id_))

    def post(self, server, member, signature, arguments):
        call = new_method_call(server or _FREEDESKTOP, member, signature, arguments)
        call.header.flags |= MessageFlag.no_reply_expected | MessageFlag.no_auto_start
        self._connection.send(call)


def _variants(values):
    return {key: ("s", value) if isinstance(value, str) else value for key, value in values.items()}
