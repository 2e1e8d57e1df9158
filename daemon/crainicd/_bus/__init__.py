"""Transport. Only this package imports dbus-next and jeepney."""
