"""The parts of dbus-next that a service is declared with."""

from dbus_next.constants import PropertyAccess
from dbus_next.errors import DBusError
from dbus_next.service import ServiceInterface, dbus_property, method, signal
from dbus_next.signature import Variant

__all__ = ["DBusError", "PropertyAccess", "ServiceInterface", "Variant", "dbus_property", "method", "signal"]
