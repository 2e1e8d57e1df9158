"""The daemon's hold on `parser_child`, which turns stored messages into scripts, and documents into pages.

In a thread, parsing would take the interpreter from the audio callback and could not be stopped.
A request is a line of JSON followed by the bytes of the parts; the answer is a line of JSON.
"""

import json
import logging
import signal
import subprocess
import sys
import threading
from base64 import b64decode
from contextlib import suppress
from dataclasses import asdict, replace
from typing import Any

from crainicd._config import MessagesConfig
from crainicd._messages.message import (
    MAX_HEADER_BYTES,
    DocumentError,
    Facts,
    Link,
    Page,
    Part,
    Script,
    Stored,
)
from crainicd._messages.script.parts import as_lines, worded

# After a message this large the child is replaced, so that its memory goes back to the system.
_LARGE = 4 << 20
_OUT_OF_TIME = (-signal.SIGPROF, -signal.SIGALRM)
# It loads every library that a message may need.
_SAMPLE = (
    b"From: +40700000000\nContent-Type: multipart/mixed; boundary=b\n\n"
    b"--b\nContent-Type: text/html\n\n<p>Cod 1234<p>Cod 1234:\n"
    b"--b\nContent-Type: text/calendar\n\nBEGIN:VCALENDAR\nEND:VCALENDAR\n--b--"
)

log = logging.getLogger(__name__)


class ParserProcess:
    """`script` blocks, and is called from one thread at a time. `close` may come from another."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[bytes] | None = None
        self._busy = threading.Lock()
        self._closed = False

    def warm_up(self, settings: MessagesConfig) -> None:
        self.script(Stored("mail", (_SAMPLE,)), settings)

    def script(self, stored: Stored, settings: MessagesConfig) -> Script:
        """A message that fails is announced from its headers or, failing that, as unreadable."""
        headers = replace(stored, parts=(stored.parts[0][:MAX_HEADER_BYTES],), fault="unreadable")
        with self._busy:
            for attempt in (stored, headers):
                if script := self._ask(attempt, settings):
                    return script
        return Script(worded("text"), [as_lines([worded("text"), worded("unreadable")])])

    def close(self) -> None:
        self._closed = True
        if child := self._child:
            child.kill()
        with self._busy:
            self._end_child()

    def _ask(self, stored: Stored, settings: MessagesConfig, retry: bool = True) -> Script | None:
        if self._closed:
            return None
        try:
            child = self._child = self._child or _start_child()
        except OSError as error:
            log.warning("cannot start the parser (%s); parsing in the daemon", error.strerror)
            from crainicd._messages.parser_child import Parser

            return _script(Parser().answer(stored, settings))
        try:
            answer = _exchange(child, stored, settings)
        except (OSError, ValueError):
            timed_out = self._end_child() in _OUT_OF_TIME
            if retry and not timed_out:  # It may have been killed while it was idle.
                return self._ask(stored, settings, retry=False)
            answer = {"error": "out of time" if timed_out else "the parser ended"}
        if sum(map(len, stored.parts)) > _LARGE:
            self._end_child()
            with suppress(OSError):
                self._child = _start_child()
        return _script(answer)

    def _end_child(self) -> int | None:
        child, self._child = self._child, None
        if child is None:
            return None
        with suppress(OSError), child:
            child.kill()
        return child.wait()


class DocumentProcess:
    """A child for one document, so that a slow one holds up no message. `close` may come from any thread."""

    def __init__(self) -> None:
        self._child = _start_child()

    def read(self, stored: Stored, settings: MessagesConfig, wanted: int | str) -> list[Page] | bytes:
        """The pages or the sound of an attachment or a named file. Blocks; raises `DocumentError`."""
        answer = None
        with suppress(OSError, ValueError), self._child as child:
            try:
                answer = _exchange(child, stored, settings, wanted)
            finally:
                child.kill()
        if answer is None:
            raise DocumentError("too_long" if self._child.wait() in _OUT_OF_TIME else "damaged")
        if "refusal" in answer:
            raise DocumentError(answer["refusal"])
        return b64decode(answer["sound"]) if "sound" in answer else list(map(_page, answer["pages"]))

    def close(self) -> None:
        self._child.kill()


def _exchange(
    child: "subprocess.Popen[bytes]",
    stored: Stored,
    settings: MessagesConfig,
    wanted: int | str | None = None,
) -> dict[str, Any]:
    request = {
        "stored": asdict(replace(stored, parts=())),
        "sizes": [len(part) for part in stored.parts],
        "settings": {name: getattr(settings, name) for name in ("length", "mute", "contacts", "country")},
        "wanted": wanted,
    }
    assert child.stdin and child.stdout
    child.stdin.writelines([json.dumps(request, default=str).encode(), b"\n", *stored.parts])
    child.stdin.flush()
    return dict(json.loads(child.stdout.readline()))


def _start_child() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "crainicd._messages.parser_child"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
    )


def _script(answer: dict[str, Any]) -> Script | None:
    if "error" in answer:
        log.warning("a message cannot be parsed: %s", answer["error"])
        return None
    facts = Facts(*answer["facts"])
    facts = facts._replace(links=list(map(Link._make, facts.links)))
    return Script(_page(answer["announcement"]), list(map(_page, answer["pages"])), answer["muted"], facts)


def _page(rows: list[Any]) -> Page:
    return tuple(map(Part._make, rows))
