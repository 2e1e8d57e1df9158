"""Speech Dispatcher's output-module protocol, with no I/O: lines and speech events in, actions out.

The server sends one message at a time. After `200 OK SPEAKING` it expects BEGIN, any marks, and exactly one
of END, STOP and PAUSE; without that last event all speech on the desktop stalls. STOP and PAUSE are answered
here at once, with no wait for the daemon. The server resumes a pause at the last of its own marks that we
reported, which is the start of the sentence that was cut.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from crainicd._speechd.settings import ENGLISH_SUFFIX, Options, translate

_SUFFIXES = {"ro": "", "en": ENGLISH_SUFFIX}
_MESSAGES = ("SPEAK", "CHAR", "KEY", "SOUND_ICON")
# The commands that a block follows, each with the reply that asks for it.
_BLOCKS = dict.fromkeys(_MESSAGES, "202 OK RECEIVING MESSAGE") | {
    "SET": "203 OK RECEIVING SETTINGS",
    "AUDIO": "207 OK RECEIVING AUDIO SETTINGS",
    "LOGLEVEL": "207 OK RECEIVING LOGLEVEL SETTINGS",
}


@dataclass(frozen=True, slots=True)
class Speak:
    text: str
    options: Options


@dataclass(frozen=True, slots=True)
class Cancel:
    """Silence the last `Speak`, and tell no more of it."""


@dataclass(frozen=True, slots=True)
class Quit:
    pass


# A string is a line for the server.
Action = str | Speak | Cancel | Quit


class Module:
    def __init__(self, voices: Sequence[str]) -> None:
        self._voices = voices
        self._settings: dict[str, str] = {}
        self._command: str | None = None
        self._block: list[str] = []
        self._speaking = self._begun = False

    def receive(self, line: str) -> list[Action]:
        """Take a line from the server, without its line end."""
        if self._command is None:
            return self._obey(line)
        if line != ".":
            self._block.append(line.removeprefix("."))
            return []
        command, block = self._command, self._block
        self._command, self._block = None, []
        return self._speak(command, block) if command in _MESSAGES else [self._set(command, block)]

    def started(self) -> list[Action]:
        if self._begun or not self._speaking:
            return []
        self._begun = True
        return ["701 BEGIN"]

    def mark(self, name: str) -> list[Action]:
        if not self._speaking:
            return []
        # A line end in a client's mark would be read as a reply of ours.
        return [*self.started(), "700-" + name.replace("\r", " ").replace("\n", " "), "700 INDEX MARK"]

    def finished(self, heard: bool) -> list[Action]:
        return self._close("702 END" if heard else "703 STOP")

    def _obey(self, line: str) -> list[Action]:
        match line.split():
            case [command] if command in _BLOCKS:
                self._command = command
                return [*(self._interrupt("703 STOP") if command in _MESSAGES else ()), _BLOCKS[command]]
            case ["STOP"]:
                return self._interrupt("703 STOP")
            case ["PAUSE"]:
                return self._interrupt("704 PAUSE")
            case ["INIT"]:
                return ["299-crainic speaks through its daemon", "299 OK LOADED SUCCESSFULLY"]
            case ["LIST", "VOICES", *wanted]:
                lines = [
                    f"200-{name}{suffix}\t{language}\tnone"
                    for language, suffix in _SUFFIXES.items()
                    for name in self._voices
                    if not wanted or wanted[0].lower().partition("-")[0] == language
                ]
                return [*lines, "200 OK VOICE LIST SENT"] if lines else ["304 CANT LIST VOICES"]
            case ["DEBUG", "ON" | "OFF" as state, *_]:
                return [f"200 OK DEBUGGING {state}"]
            case ["QUIT"]:
                return [*self._interrupt("703 STOP"), "210 OK QUIT", Quit()]
        return ["300 ERR UNKNOWN COMMAND"]

    def _set(self, command: str, block: list[str]) -> str:
        settings = {name: value for name, _, value in (line.partition("=") for line in block)}
        if command == "SET":
            self._settings |= settings
            return "203 OK SETTINGS RECEIVED"
        if command == "LOGLEVEL":
            return "203 OK LOGLEVEL SET"
        if settings.get("audio_output_method") == "server":
            return "303 ERR THE DAEMON PLAYS THE SOUND"
        return "203 OK AUDIO INITIALIZED"

    def _speak(self, kind: str, block: list[str]) -> list[Action]:
        if kind != "SPEAK" and len(block) > 1:
            return ["305 DATA MORE THAN ONE LINE"]
        self._speaking, self._begun = True, False
        return ["200 OK SPEAKING", Speak(*translate(kind, "\n".join(block), self._settings, self._voices))]

    def _interrupt(self, event: str) -> list[Action]:
        return [Cancel(), *self._close(event)] if self._speaking else []

    def _close(self, event: str) -> list[Action]:
        if not self._speaking:
            return []
        actions = [*self.started(), event]
        self._speaking = False
        return actions
