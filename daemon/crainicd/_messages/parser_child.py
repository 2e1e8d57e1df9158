"""The parser's process. `parser_process` starts it, and describes their exchange."""

import json
import signal
import sys
from pathlib import Path
from typing import Any

from crainicd._common.sandbox import forbid_sockets
from crainicd._config import MessagesConfig
from crainicd._messages.message import Stored
from crainicd._messages.parsing import parse
from crainicd._messages.script.compose import compose
from crainicd._messages.script.contacts import Contacts

MAX_CPU_SECONDS = 10
_MAX_SECONDS = 60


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
            # Unhandled, these signals end the process even inside a library's compiled code.
            signal.setitimer(signal.ITIMER_PROF, MAX_CPU_SECONDS)
            signal.alarm(_MAX_SECONDS)
            answer = self.answer(Stored(**request["stored"] | {"parts": parts}), MessagesConfig(**settings))
            signal.setitimer(signal.ITIMER_PROF, 0)
            signal.alarm(0)
            print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    Parser().serve()
