"""The parser's process. `parser_process` starts it, and describes their exchange."""

import json
import os
import resource
import signal
import sys
from base64 import b64encode
from contextlib import suppress
from pathlib import Path
from typing import Any

from crainicd._common.sandbox import forbid_sockets
from crainicd._config import MessagesConfig
from crainicd._messages.formats.recognition import is_sound
from crainicd._messages.message import MAX_DOCUMENT_BYTES, Content, DocumentError, Stored
from crainicd._messages.parsing import parse
from crainicd._messages.script.compose import compose, text_pages
from crainicd._messages.script.contacts import Contacts

MAX_CPU_SECONDS = 10
MAX_DOCUMENT_CPU_SECONDS = 30
MAX_DOCUMENT_MEMORY = 1 << 30
_CLOCK_TO_CPU = 6


class Parser:
    def __init__(self) -> None:
        self._contacts = Contacts()

    def answer(self, stored: Stored, settings: MessagesConfig) -> dict[str, Any]:
        try:
            script = compose(parse(stored), settings, self._contacts, settings.length)
        except Exception as error:
            return {"error": type(error).__name__}  # Its text could quote the message.
        return {
            "announcement": script.announcement,
            "pages": script.pages,
            "muted": script.muted,
            "facts": script.facts,
        }

    def open(self, stored: Stored, settings: MessagesConfig, wanted: int | str) -> dict[str, Any]:
        """`wanted` is the place of a mail's attachment, or the name of the file that is `stored`."""
        from crainicd._messages.parsing.documents import parse_document

        try:
            name, content = _content(stored, wanted)
            data = content.read()
            if is_sound(name, data[:16]) or content.type.startswith("audio/"):
                if len(data) > MAX_DOCUMENT_BYTES:
                    raise DocumentError("too_large")
                return {"sound": b64encode(data).decode()}
            message = parse_document(name, content.type, data)
            if message.kind == "mail":
                return {"pages": compose(message, settings, self._contacts, settings.length).pages}
            return {"pages": text_pages(message, settings.length)}
        except DocumentError as error:
            return {"refusal": error.refusal}
        except Exception as error:
            return {"refusal": "too_long" if isinstance(error, MemoryError) else "damaged"}

    def serve(self) -> None:
        """Until the daemon closes the pipe, or dies."""
        forbid_sockets()
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
        for line in sys.stdin.buffer:
            if not line.endswith(b"\n"):
                return
            request = json.loads(line)
            parts = tuple(sys.stdin.buffer.read(size) for size in request["sizes"])
            settings = request["settings"]
            settings["contacts"] = settings["contacts"] and tuple(map(Path, settings["contacts"]))
            stored, wanted = Stored(**request["stored"] | {"parts": parts}), request["wanted"]
            seconds = MAX_CPU_SECONDS if wanted is None else MAX_DOCUMENT_CPU_SECONDS
            # Unhandled, these signals end the process even inside a library's compiled code.
            signal.setitimer(signal.ITIMER_PROF, seconds)
            signal.alarm(_CLOCK_TO_CPU * seconds)
            if wanted is None:
                answer = self.answer(stored, MessagesConfig(**settings))
            else:
                _limit_memory()
                answer = self.open(stored, MessagesConfig(**settings), wanted)
            signal.setitimer(signal.ITIMER_PROF, 0)
            signal.alarm(0)
            print(json.dumps(answer), flush=True)


def _content(stored: Stored, wanted: int | str) -> tuple[str, Content]:
    if isinstance(wanted, str):
        return wanted, Content("", lambda: stored.parts[0])
    message = parse(stored)
    if wanted not in message.contents:
        raise DocumentError("too_large" if message.fault == "too_large" else "absent")
    return message.attachments[wanted], message.contents[wanted]


def _limit_memory() -> None:
    """Beyond what the libraries have mapped already, which grows with the number of processors."""
    with suppress(OSError, ValueError):
        mapped = int(Path("/proc/self/statm").read_text().split()[0]) * os.sysconf("SC_PAGE_SIZE")
        resource.setrlimit(resource.RLIMIT_AS, (mapped + MAX_DOCUMENT_MEMORY,) * 2)


if __name__ == "__main__":
    Parser().serve()
