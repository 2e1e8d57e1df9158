"""Debian's kdeconnectd with a stand-in phone, in a network namespace that has nothing but a loopback.

    with Phone(desktop) as phone:
        phone.send("kdeconnect.telephony", event="ringing", phoneNumber="0722123456")

The daemon broadcasts to find phones, so it is started nowhere else. Run as a program, this file is what runs
in the namespace: it starts the daemon, pairs with it over TLS, and passes packets to and from its own
standard input and output. The session bus is a socket in the file system, which a namespace leaves in reach.
"""

import json
import os
import select
import signal
import socket
import ssl
import subprocess
import sys
import threading
import time
from pathlib import Path

DEVICE, DEVICE_NAME = "a0b1c2d3e4f5a0b1c2d3e4f5a0b1c2d3", "Telefonul meu"
_PORT = 1716
_SENT = ("sms.messages", "notification", "telephony")
_TAKEN = ("sms.request_conversations", "sms.request_conversation", "notification.request")
_DEVICE_PATH = f"/modules/kdeconnect/devices/{DEVICE}"


def message(id_, body, *, thread=1, number="+40722123456", age=0.0, type_=1, read=0, **more):
    """An SMS as Android's application sends it."""
    date = int(1000 * (time.time() - age))
    fields = {"_id": id_, "thread_id": thread, "body": body, "date": date, "type": type_, "read": read}
    return fields | {"event": 1, "addresses": [{"address": number}], "sub_id": 1} | more


class Phone:
    """Like Android's application, it answers requests from `messages`, and pushes none before the first."""

    def __init__(self, desktop, messages=()):
        self.messages, self.was_asked = list(messages), threading.Event()
        self._desktop, self._lock = desktop, threading.Lock()
        env = desktop.env | {"QT_QPA_PLATFORM": "offscreen", "XDG_CACHE_HOME": str(desktop.home / ".cache")}
        env |= {"XDG_CONFIG_HOME": str(desktop.home / ".config")}
        command = ["unshare", "--user", "--map-root-user", "--net", sys.executable, __file__]
        with (desktop.home / "phone.log").open("ab") as log:
            self._process = subprocess.Popen(
                command, env=env, cwd=desktop.home, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log
            )
        desktop.adopt(self._process)
        self._listener = threading.Thread(target=self._answer, daemon=True)
        self._listener.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with self._lock:
            self._process.stdin.close()
        self._process.wait(60)
        self._listener.join()
        self._process.stdout.close()

    def connect(self):
        """And pair, the first time."""
        self._write("connect")
        self._until(f"{_DEVICE_PATH} org.kde.kdeconnect.device isReachable", "true")
        if "true" not in self._ask(f"{_DEVICE_PATH} org.kde.kdeconnect.device isTrusted"):
            self.send("kdeconnect.pair", pair=True)
            self._until(f"{_DEVICE_PATH} org.kde.kdeconnect.device hasPairingRequests", "true")
            self._call(_DEVICE_PATH, "org.kde.kdeconnect.device.acceptPairing")
        self._until(f"{_DEVICE_PATH} org.kde.kdeconnect.device isTrusted", "true")

    def leave(self):
        self._write("leave")
        self.was_asked.clear()
        self._until(f"{_DEVICE_PATH} org.kde.kdeconnect.device isReachable", "false")

    def send(self, type_, /, **body):
        self._write(_packet(type_, body))

    def receive_sms(self, sms):
        self.messages.append(sms)
        if self.was_asked.is_set():
            self._send_messages([sms])

    def notify(self, package, application, title, text, **more):
        texts = {"appName": application, "title": title, "text": text, "ticker": f"{title}: {text}"}
        self.send("kdeconnect.notification", **{"id": f"0|{package}|1|null|10100"} | texts | more)

    def _send_messages(self, messages):
        self.send("kdeconnect.sms.messages", version=2, messages=messages)

    def _answer(self):
        for line in self._process.stdout:
            packet = json.loads(line)
            newest_first = sorted(self.messages, key=lambda sms: -sms["date"])
            if packet["type"] == "kdeconnect.sms.request_conversations":
                for sms in {sms["thread_id"]: sms for sms in reversed(newest_first)}.values():
                    self._send_messages([sms])
                self.was_asked.set()
            elif packet["type"] == "kdeconnect.sms.request_conversation":
                body = packet["body"]
                thread = [sms for sms in newest_first if sms["thread_id"] == body["threadID"]]
                if (start := body.get("rangeStartTimestamp", -1)) > 0:
                    thread = [sms for sms in thread if sms["date"] <= start]
                self._send_messages(thread[: body.get("numberToRequest")])

    def _write(self, line):
        with self._lock:
            if not self._process.stdin.closed:
                self._process.stdin.write(line.encode() + b"\n")
                self._process.stdin.flush()

    def _call(self, path, method, *arguments):
        from jeepney import DBusAddress, MessageFlag, new_method_call
        from jeepney.io.blocking import open_dbus_connection

        interface, _, member = method.rpartition(".")
        address = DBusAddress(path, "org.kde.kdeconnect", interface)
        call = new_method_call(address, member, "s" * len(arguments) or None, arguments)
        call.header.flags |= MessageFlag.no_auto_start
        with open_dbus_connection(self._desktop.address, auth_timeout=30) as connection:
            return connection.send_and_get_reply(call, timeout=60).body

    def _ask(self, question):
        path, *arguments = question.split()
        return repr(self._call(path, "org.freedesktop.DBus.Properties.Get", *arguments)).lower()

    def _until(self, question, answer):
        deadline = time.monotonic() + 90
        while answer not in self._ask(question):
            log = self._desktop.home / "phone.log"
            assert self._process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, f"{question} is not {answer}: {log.read_text()}"
            time.sleep(0.02)


def _packet(type_, body):
    return json.dumps({"id": int(1000 * time.time()), "type": type_, "body": body})


def _connect():
    """The side that connects is the server of TLS."""
    deadline = time.monotonic() + 60
    while (plain := socket.socket()).connect_ex(("127.0.0.1", _PORT)):
        plain.close()
        assert time.monotonic() < deadline, "kdeconnectd does not listen"
        time.sleep(0.05)
    identity = {"deviceId": DEVICE, "deviceName": DEVICE_NAME, "deviceType": "phone", "protocolVersion": 7}
    identity["outgoingCapabilities"] = [f"kdeconnect.{name}" for name in _SENT]
    identity["incomingCapabilities"] = [f"kdeconnect.{name}" for name in _TAKEN]
    plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    plain.sendall(_packet("kdeconnect.identity", identity).encode() + b"\n")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.maximum_version = ssl.TLSVersion.TLSv1_2
    context.load_cert_chain("phone.pem")
    return context.wrap_socket(plain, server_side=True)


def _relay():
    link, unread = None, b""
    while True:
        ready, _, _ = select.select([0, link] if link else [0], [], [])
        if link in ready:
            if data := link.recv(1 << 20):
                os.write(1, data)
            else:
                link = link.close()
        if 0 in ready:
            if not (data := os.read(0, 1 << 20)):
                return
            *lines, unread = (unread + data).split(b"\n")
            for line in lines:
                if line == b"connect":
                    link = _connect()
                elif line == b"leave":
                    link = link.close()
                elif link:
                    link.sendall(line + b"\n")


def _in_namespace():
    links = json.loads(subprocess.check_output(["ip", "-json", "link"]))
    assert all("UP" not in link["flags"] for link in links), "this is no new network namespace"
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    if not Path("phone.pem").exists():
        key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", "phone.pem"]
        subject = ["-subj", f"/O=KDE/OU=Kde connect/CN={DEVICE}"]
        subprocess.run(["openssl", "req", "-x509", *key, *subject, "-out", "phone.pem"], check=True)
    places = ("lib/*/libexec/kdeconnectd", "libexec/kdeconnectd", "bin/kdeconnectd")
    program = next(path for place in places for path in Path("/usr").glob(place))
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    with subprocess.Popen([program], stdin=subprocess.DEVNULL, stdout=sys.stderr) as daemon:
        try:
            _relay()
        finally:
            daemon.kill()


if __name__ == "__main__":
    _in_namespace()
