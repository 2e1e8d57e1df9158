"""Time from request to sound, and from stop to silence, at the speaker: `python benchmarks/latency.py`.

Measures Speech Dispatcher with eSpeak NG, which a blind Linux user has today, then crainic over D-Bus, then
crainic behind Speech Dispatcher, each on a recorded PulseAudio. Every text is new, so a cache of whole
utterances cannot help; single letters may be cached. Run it on a quiet machine.

Needs what the tests need, and speech-dispatcher-espeak-ng.
"""

import socket
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Protocol

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.daemon import Caller, Daemon, configure
from support.ear import Ear, wait_until
from support.ssip import start_server

OPENINGS = ["Ana", "Mama", "Elena", "Radu", "Ioana", "Mihai", "Oana", "Andrei", "Laura", "Victor"]
ENDING = "a zis ca ajunge maine la ora {} si ca aduce actele pentru masina"
TEXTS = {
    "letter": list("aeomurilnv"),
    "sentence": [f"{name} {ENDING.format(n + 8)}." for n, name in enumerate(OPENINGS)],
    "page": [f"{name} a scris. " + f"Apoi {ENDING.format(n + 2)}. " * 60 for n, name in enumerate(OPENINGS)],
}

Milliseconds = dict[str, list[float]]


class Speaker(Protocol):
    def say(self, text: str) -> None: ...
    def stop(self) -> None: ...


class SpeechDispatcher:
    def __init__(self, ear: Ear, module: str) -> None:
        _, path = start_server(ear)
        connection = socket.socket(socket.AF_UNIX)
        wait_until(lambda: connection.connect_ex(str(path)) == 0, "Speech Dispatcher")
        self._file = connection.makefile("rw", encoding="utf-8", newline="\r\n")
        # The server would put another module in a missing one's place, and say nothing.
        if f"250-{module}" not in self._send("LIST OUTPUT_MODULES"):
            raise SystemExit(f"Speech Dispatcher has no module {module}")
        for setting in ("CLIENT_NAME test:latency:main", f"OUTPUT_MODULE {module}", "LANGUAGE ro"):
            self._send(f"SET self {setting}")

    def _send(self, line: str) -> list[str]:
        print(line, file=self._file, flush=True)
        lines = []
        while (reply := self._file.readline())[3:4] == "-":
            lines.append(reply.strip())
        if not reply.startswith("2"):
            raise RuntimeError(f"Speech Dispatcher answered {reply!r}")
        return lines

    def say(self, text: str) -> None:
        self._send("SPEAK")
        self._send(f"{text}\n.")

    def stop(self) -> None:
        self._send("CANCEL self")


class Bus:
    def __init__(self, ear: Ear) -> None:
        self._caller = Caller(ear, listen=False)

    def say(self, text: str) -> None:
        self._caller.say(text)

    def stop(self) -> None:
        self._caller.call("Stop")


def measure(ear: Ear, speaker: Speaker) -> Milliseconds:
    def cut_short(text: str) -> tuple[float, float]:
        asked = time.monotonic()
        speaker.say(text)
        heard = ear.first_sound(after=asked)
        ear.first_sound(after=heard + (0.15 if len(text) > 1 else -1))
        stopped = time.monotonic()
        speaker.stop()
        return 1000 * (heard - asked), 1000 * max(ear.last_sound(quiet=0.3) - stopped, 0)

    cut_short("Aceasta este o proba de sunet.")
    trials = {kind: [cut_short(text) for text in texts] for kind, texts in TEXTS.items()}
    times = {kind: [start for start, _ in pairs] for kind, pairs in trials.items()}
    return times | {"stop": [stop for _, stop in trials["sentence"] + trials["page"]]}


def espeak(ear: Ear) -> Milliseconds:
    return measure(ear, SpeechDispatcher(ear, "espeak-ng"))


def over_the_bus(ear: Ear) -> Milliseconds:
    Daemon(ear).connection.close()
    return measure(ear, Bus(ear))


def compact_voice(ear: Ear) -> Milliseconds:
    configure(ear, '[speech]\nvoice = "compact"\n')
    return over_the_bus(ear)


def through_the_module(ear: Ear) -> Milliseconds:
    modules = ear.home / ".local" / "libexec" / "speech-dispatcher-modules"
    modules.mkdir(parents=True)
    (ear.home / ".local" / "share").mkdir()
    (modules / "sd_crainic").symlink_to(Path(sys.executable).with_name("sd_crainic"))
    Daemon(ear).connection.close()
    times = measure(ear, SpeechDispatcher(ear, "crainic"))
    if Caller(ear).say("") <= sum(map(len, TEXTS.values())):
        raise SystemExit("Speech Dispatcher did not speak through crainic")
    return times


def main() -> None:
    systems: dict[str, Callable[[Ear], Milliseconds]] = {
        "eSpeak NG": espeak,
        "crainic": over_the_bus,
        "compact": compact_voice,
        "sd_crainic": through_the_module,
    }
    yardstick: dict[str, float] = {}
    for name, system in systems.items():
        with Ear() as ear:
            results = system(ear)
        for kind, times in results.items():
            median = statistics.median(times)
            ratio = median / yardstick.setdefault(kind, median)
            figures = f"median {median:5.1f} ms  worst {max(times):5.1f} ms  ratio {ratio:.2f}"
            print(f"{name:10} {kind:8} {figures}")


if __name__ == "__main__":
    main()
