"""The real Speech Dispatcher on a private desktop, and a client that talks to it as Orca does."""

import queue
import socket
import threading
from collections import defaultdict
from contextlib import suppress

from support.ear import wait_until

CLOSING = ("END", "CANCELED")


def start_server(ear):
    """Returns the process and the path of its socket."""
    path = ear.runtime / "speechd.sock"
    path.unlink(missing_ok=True)
    server = ear.start("speech-dispatcher", "--run-single", "--timeout", "0", "--socket-path", str(path))
    wait_until(path.exists, "Speech Dispatcher", 30)
    return server, path


class Ssip:
    """`events[id]` lists what was told of a message: BEGIN, the names of marks, PAUSED, END and the like."""

    def __init__(self, path):
        self._socket = socket.socket(socket.AF_UNIX)
        wait_until(lambda: self._socket.connect_ex(str(path)) == 0, "Speech Dispatcher", 30)
        self._replies = queue.SimpleQueue()
        self.events = defaultdict(list)
        threading.Thread(target=self._read, daemon=True).start()
        self.set(client_name="test:crainic:main", notification="all on", priority="message")

    def close(self):
        self._socket.shutdown(socket.SHUT_RDWR)
        self._socket.close()

    def send(self, line):
        """The data lines of the reply."""
        self._socket.sendall(f"{line}\r\n".encode())
        *data, last = self._replies.get(timeout=60)
        assert last.startswith("2"), last
        return [line[4:] for line in data]

    def set(self, **settings):
        for name, value in settings.items():
            self.send(f"SET self {name.upper()} {value}")

    def speak(self, text):
        self.send("SPEAK")
        return int(self.send(f"{text}\r\n.")[0])

    def wait_for(self, message, *events):
        wait_until(lambda: set(events) & set(self.events[message]), " or ".join(events), 60)
        return self.events[message]

    def finish(self, message):
        return self.wait_for(message, *CLOSING)

    def _read(self):
        lines = []
        with suppress(OSError), self._socket.makefile(encoding="utf-8") as file:
            for line in file:
                lines.append(line.rstrip("\n"))
                if line[3] == "-":
                    continue
                if line.startswith("7"):
                    self.events[int(lines[0][4:])].append(lines[2][4:] if line[:3] == "700" else line[4:-1])
                else:
                    self._replies.put(lines)
                lines = []
