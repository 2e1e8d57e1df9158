"""The real daemon, with its speaker, engine and player, on a sound device whose clock runs fast.

    with Desktop() as desktop, Nursery(desktop) as nursery:
        daemon = nursery.start()
        daemon.wait(lambda: daemon.heard, "speech")

Each daemon is forked from one process that has loaded the models, so a start is quick. It reports what it
has recorded and played, and loses its sound device on request.
"""

import faulthandler
import json
import os
import resource
import select
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, Self

import numpy as np

from support.ear import AUDIBLE, Desktop, wait_until

PATIENCE = 120
_LEAST_LOUD_SAMPLES = 1000


class FastDaemon:
    def __init__(self, pid: int, notes: socket.socket, log: socket.socket) -> None:
        self.pid, self._handle = pid, os.pidfd_open(pid)
        self.log = ""
        """It comes through a socket, as the journal's does, so a full disk hides none of it."""
        threading.Thread(target=self._read_log, args=(log,), daemon=True).start()
        self.recorded: list[str] = []
        """The texts that the ledger has taken into its keeping."""
        self.begun: list[str] = []
        self.heard: list[str] = []
        """What was played to its end, with a sound."""
        self.silent: list[str] = []
        """What ended as done, with none."""
        self.device: list[str] = []
        self._listener = threading.Thread(target=self._listen, args=(notes,), daemon=True)
        self._listener.start()

    @property
    def is_alive(self) -> bool:
        return self._listener.is_alive()

    def wait(self, ready: Callable[[], object], what: str, timeout: float = PATIENCE) -> None:
        def is_ready() -> object:
            if not self.is_alive:
                raise ChildProcessError(f"the daemon died before {what}:\n{self.log}")
            return ready()

        wait_until(is_ready, what, timeout)

    def has_heard(self, words: str) -> bool:
        return any(words in text for text in self.heard)

    def send(self, number: int) -> None:
        with suppress(ProcessLookupError):
            signal.pidfd_send_signal(self._handle, number)

    def set_device(self, there: bool) -> None:
        told = len(self.device)
        self.send(signal.SIGUSR2 if there else signal.SIGUSR1)
        self.wait(lambda: len(self.device) > told, "change of the device")

    def set_disk_full(self, full: bool) -> None:
        """No file may grow, even for root."""
        resource.prlimit(self.pid, resource.RLIMIT_FSIZE, (0 if full else -1, -1))

    def end(self, number: int = signal.SIGKILL) -> None:
        if self._handle >= 0:
            self.send(number)
            if not select.select([self._handle], [], [], PATIENCE)[0]:
                self.send(signal.SIGKILL)
            self._listener.join()
            os.close(self._handle)
            self._handle = -1

    def _read_log(self, log: socket.socket) -> None:
        with log, log.makefile(encoding="utf-8", errors="replace", newline="\n") as lines:
            for line in lines:
                self.log += line

    def _listen(self, notes: socket.socket) -> None:
        with notes, notes.makefile("rb") as lines:
            for line in lines:
                event, text = json.loads(line)
                getattr(self, event).append(text)


class Nursery:
    def __init__(self, desktop: Desktop) -> None:
        self._desktop = desktop
        self._daemon: FastDaemon | None = None

    def __enter__(self) -> Self:
        self._server = socket.create_server(str(self._desktop.runtime / "notes"), family=socket.AF_UNIX)
        self._server.settimeout(PATIENCE)
        paths = filter(None, (str(Path(__file__).parents[1]), os.environ.get("PYTHONPATH")))
        env = self._desktop.env | {"PYTHONPATH": os.pathsep.join(paths), "OPENBLAS_NUM_THREADS": "1"}
        self._process = subprocess.Popen(
            [sys.executable, "-m", __name__], env=env, stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self._desktop.adopt(self._process)
        return self

    def __exit__(self, *_: object) -> None:
        if self._daemon:
            self._daemon.end()
        self._process.communicate()
        self._server.close()

    def start(self, **env: str) -> FastDaemon:
        """It does not wait for the daemon to be ready. The one before is killed."""
        assert self._process.stdin and self._process.stdout
        if self._daemon:
            self._daemon.end()
        self._process.stdin.write(json.dumps([self._server.getsockname(), env]).encode() + b"\n")
        self._process.stdin.flush()
        pid = int(self._process.stdout.readline())
        log, notes = (self._server.accept()[0] for _ in range(2))
        self._daemon = FastDaemon(pid, notes, log)
        return self._daemon


class _Device:
    """It plays at once whatever it is given."""

    is_device, is_there, capacity, loud_samples = False, True, 1 << 20, 0

    def __init__(self, _: object) -> None:
        self.prepare = self.discard = self.close = lambda: None

    def open(self, *_: object) -> None:
        self.room()

    def room(self) -> int:
        from crainicd._player.outputs import OutputError

        if not self.is_there:
            raise OutputError("there is no sound device")
        return self.capacity

    def write(self, pcm: bytes) -> None:
        self.room()
        _Device.loud_samples += int(np.count_nonzero(np.frombuffer(pcm, "<i2") > AUDIBLE))


def _live(address: str) -> int:
    from crainicd import _daemon
    from crainicd._messages import store
    from crainicd._messages.ledger import Ledger, database
    from crainicd._messages.sources.notices import flood
    from crainicd._player import player
    from crainicd._speech import speaker
    from crainicd._speech.request import Listener, Outcome

    def note(event: str, text: str) -> None:
        notes.sendall(json.dumps([event, text]).encode() + b"\n")

    class Noting(Listener):
        def __init__(self, text: str, inner: Listener) -> None:
            self.text, self.inner = text, inner
            self.started, self.word, self.mark = inner.started, inner.word, inner.mark
            note("begun", text)

        def finished(self, outcome: Outcome) -> None:
            loud, _Device.loud_samples = _Device.loud_samples, 0
            if outcome is Outcome.DONE:
                note("heard" if loud >= _LEAST_LOUD_SAMPLES else "silent", self.text)
            self.inner.finished(outcome)

    def noting_submit(self: Any, request: Any, listener: Listener | None = None, **more: Any) -> int:
        return submit(self, request, Noting(request.text, listener or Listener()), **more)

    def noting_record(self: Ledger, *arguments: Any) -> list[Any]:
        for entry in (entries := record(self, *arguments)):
            if entry.text:
                note("recorded", entry.text)
        return entries

    def switch(number: int, _: object) -> None:
        _Device.is_there = number == signal.SIGUSR2
        note("device", str(_Device.is_there))

    submit, speaker.Speaker.submit = speaker.Speaker.submit, noting_submit
    record, Ledger.record = Ledger.record, noting_record
    player.Device, player._DRIFT, player._TICK = _Device, 1e6, 0.002
    store.TEND_SECONDS = database.RETRY_SECONDS = 0.5
    # On this clock, a run of notifications is no flood.
    flood.QUIET_SECONDS, flood.LONGEST_RUN = 0, 10_000
    for number in (signal.SIGUSR1, signal.SIGUSR2):
        signal.signal(number, switch)
    notes = socket.socket(socket.AF_UNIX)
    notes.connect(address)
    return _daemon.run([], "device")


def _breed() -> None:
    import crainic
    from crainicd import _daemon  # noqa: F401
    from crainicd._common.terminal import guarded
    from crainicd._messages.sources import notifications  # noqa: F401
    from crainicd._messages.sources.files import monitor, watch  # noqa: F401

    crainic.Synthesizer("compact").warm_up()
    for line in sys.stdin:
        address, env = json.loads(line)
        with suppress(ChildProcessError):
            os.waitpid(-1, os.WNOHANG)
        if pid := os.fork():
            print(pid, flush=True)
            continue
        os.environ.update(env)
        (log := socket.socket(socket.AF_UNIX)).connect(address)
        for stream in (1, 2):
            os.dup2(log.fileno(), stream)
        sys.stdout = sys.stderr = os.fdopen(2, "w", buffering=1)
        faulthandler.enable()
        os._exit(guarded(lambda address=address: _live(address)))


if __name__ == "__main__":
    _breed()
