"""`sd_crainic`, the Speech Dispatcher output module: the I/O around its protocol."""

import os
import select
import signal
import sys
from collections.abc import Iterable
from contextlib import suppress

from crainic import list_voices
from crainic._core.translation import tr
from crainicd._bus.client import Signal
from crainicd._speechd.link import Link
from crainicd._speechd.protocol import Action, Cancel, Module, Quit, Speak


def main() -> int:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if sys.stdin.isatty():
        print(
            tr("sd_crainic is for Speech Dispatcher to run; install it with `crainic setup`"), file=sys.stderr
        )
        return 2
    link = Link()
    with suppress(KeyboardInterrupt, BrokenPipeError, EOFError):
        _serve(Module(list_voices()), link)
    link.close()
    return 0


def _serve(module: Module, link: Link) -> None:
    server, pending = sys.stdin.fileno(), b""
    while True:
        sources = [server, link.client.fileno()] if link.client else [server]
        if server in select.select(sources, [], [], link.timeout)[0]:
            if not (data := os.read(server, 1 << 16)):
                raise EOFError
            *lines, pending = (pending + data).split(b"\n")
            for line in lines:
                _perform(module.receive(line.decode(errors="replace")), link)
        for event in link.events():
            _perform(_tell(module, event), link)


def _tell(module: Module, event: Signal) -> list[Action]:
    if event.name == "Started":
        return module.started()
    if event.name == "Mark":
        return module.mark(event.detail)
    return module.finished(heard=event.detail == "done")


def _perform(actions: Iterable[Action], link: Link) -> None:
    for action in actions:
        match action:
            case str(line):
                sys.stdout.buffer.write(f"{line}\n".encode())
                sys.stdout.buffer.flush()
            case Speak():
                link.speak(action)
            case Cancel():
                link.cancel()
            case Quit():
                raise EOFError
