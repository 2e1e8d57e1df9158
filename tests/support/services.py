"""Stand-ins for ModemManager, logind, GSConnect and others, written from their published interfaces."""

import asyncio
import threading

from dbus_next import Message, MessageType, Variant
from dbus_next.aio import MessageBus

MANAGER = "org.freedesktop.ModemManager1"
ROOT = "/org/freedesktop/ModemManager1"
GSCONNECT = "org.gnome.Shell.Extensions.GSConnect"
PROPERTIES = "org.freedesktop.DBus.Properties"


class StandIn:
    """Owns a name, and answers each call with what `reply` returns: a signature and a value, or None."""

    def __init__(self, address, name):
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        asyncio.run_coroutine_threadsafe(self._connect(address, name), self._loop).result(60)

    def emit(self, path, interface, member, signature, *body):
        signal = Message.new_signal(path, interface, member, signature, list(body))
        self._loop.call_soon_threadsafe(self._bus.send, signal)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self._loop.call_soon_threadsafe(self._bus.disconnect)
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    async def _connect(self, address, name):
        self._bus = await MessageBus(address).connect()
        self._bus.add_message_handler(self._answer)
        await self._bus.request_name(name)

    def _answer(self, call):
        if call.message_type is not MessageType.METHOD_CALL:
            return None
        if (reply := self.reply(call)) is None:
            return Message.new_error(call, "org.freedesktop.DBus.Error.Failed", "refused")
        signature, value = reply
        return Message.new_method_return(call, signature, [value] if signature else [])


class ModemManager(StandIn):
    def __init__(self, address, stored=None, *, enabled=True):
        self.messages, self._enabled = stored or {}, enabled
        super().__init__(address, MANAGER)

    def reply(self, call):
        if call.member == "GetManagedObjects":
            return "a{oa{sa{sv}}}", {f"{ROOT}/Modem/0": {f"{MANAGER}.Modem.Messaging": {}}}
        if call.member == "List":
            return ("ao", list(self.messages)) if self._enabled else None
        return "a{sv}", self.messages[call.path]

    def enable(self):
        self._enabled = True
        self.emit(f"{ROOT}/Modem/0", f"{MANAGER}.Modem", "StateChanged", "iiu", 5, 6, 1)

    def add(self, number, properties):
        self.messages[path := f"{ROOT}/SMS/{number}"] = properties
        self.emit(f"{ROOT}/Modem/0", f"{MANAGER}.Modem.Messaging", "Added", "ob", path, True)

    def change(self, number, properties):
        self.messages[path := f"{ROOT}/SMS/{number}"] = properties
        self.emit(path, PROPERTIES, "PropertiesChanged", "sa{sv}as", f"{MANAGER}.Sms", properties, [])


def sms(text, state=3, pdu_type=1):
    texts = {"Number": "+40722123456", "Text": text, "Timestamp": "2026-03-02T09:10:00+02"}
    numbers = {"State": Variant("u", state), "PduType": Variant("u", pdu_type), "Data": Variant("ay", b"")}
    return {name: Variant("s", value) for name, value in texts.items()} | numbers


class ScreenSaver(StandIn):
    def __init__(self, address):
        self.locked = True
        super().__init__(address, "org.gnome.ScreenSaver")

    def reply(self, call):
        return "b", self.locked

    def lock(self, locked):
        self.locked = locked
        self.emit("/org/gnome/ScreenSaver", "org.gnome.ScreenSaver", "ActiveChanged", "b", locked)


class Logind(StandIn):
    def __init__(self, address, locked=True):
        self.locked = locked
        super().__init__(address, "org.freedesktop.login1")

    def reply(self, call):
        return "v", Variant("b", self.locked)

    def lock(self, locked):
        self.locked = locked
        change = ("org.freedesktop.login1.Session", {"LockedHint": Variant("b", locked)}, [])
        self.emit("/org/freedesktop/login1/session/_32", PROPERTIES, "PropertiesChanged", "sa{sv}as", *change)


class GsConnect(StandIn):
    _ROOT, _DEVICE = "/org/gnome/Shell/Extensions/GSConnect", f"{GSCONNECT}.Device"

    def __init__(self, address, paired):
        self._paired = paired
        super().__init__(address, GSCONNECT)

    def reply(self, call):
        devices = {
            f"{self._ROOT}/Device/{id_}": {
                "Id": Variant("s", id_),
                "Name": Variant("s", name),
                "Paired": Variant("b", True),
            }
            for id_, name in self._paired.items()
        }
        return "a{oa{sa{sv}}}", {path: {self._DEVICE: values} for path, values in devices.items()}

    def pair(self, id_, name):
        self._paired[id_] = name
        change = (self._DEVICE, {"Paired": Variant("b", True)}, [])
        self.emit(f"{self._ROOT}/Device/{id_}", PROPERTIES, "PropertiesChanged", "sa{sv}as", *change)


class MusicPlayer(StandIn):
    def __init__(self, address, name, status):
        self.status, self.calls = status, []
        super().__init__(address, f"org.mpris.MediaPlayer2.{name}")

    def reply(self, call):
        if call.member == "Get":
            return "v", Variant("b", True) if call.body[1] == "CanPause" else Variant("s", self.status)
        self.calls.append(call.member)
        self.status = {"Pause": "Paused", "Play": "Playing"}[call.member]
        return "", None
