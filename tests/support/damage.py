"""Trials that damage one of the daemon's stored files, and see whether messages are still heard."""

import json
import os
import re
import shutil
import signal
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from random import Random

from crainicd._common.wording import template
from support.daemon import Caller, RefusedError
from support.delivery import mail, make_maildir, to_maildir, to_mbox
from support.ear import Desktop
from support.fast_daemon import FastDaemon, Nursery
from support.notifications import Notifier

HARMS = ("flipped bytes", "truncation", "zeros", "deletion")
FILES = ("ledger", "configuration", "preferences", "dictionary", "voice cache")
MOMENTS = ("before a start", "while running")
TEXT = "Mesajul {} a ajuns."
NUMBER = re.compile(TEXT.format(r"(\d+)"))

_CONFIGURATION = """version = 1
[speech]
rate = 400
[messages]
burst = 0
[[source]]
path = "~/Maildir"
[[source]]
path = "~/mbox"
[[source]]
kind = "notifications"
"""
_PREFERENCES = {"version": 1, "rate": 450.0, "configured_rate": 400, "quiet": False, "muted": ["x@y.example"]}
_DICTIONARY = "version 1\n# written = spoken\nBT = Banca Transilvania\nxerox = zirox\najuns = sosit\n"
_FAULTS = [
    template(key).partition("{")[0]
    for key in ("bad_configuration", "source_dropped", "ledger_damaged", "part_down")
]


def damage(path: Path, harm: str, random: Random) -> None:
    """In place, as a failing disk or a careless program does it."""
    if harm == "deletion":
        path.unlink()
        return
    with path.open("r+b") as file:
        size = max(file.seek(0, os.SEEK_END), 1)
        # The start of a file says how the rest is read.
        reach = min(size, random.choice((128, 4096, size, size)))
        if harm == "truncation":
            file.truncate(random.randrange(reach))
        elif harm == "zeros":
            start = random.choice((0, random.randrange(reach)))
            file.seek(start)
            file.write(bytes(min(size - start, random.choice((16, 512, 4096, size)))))
        else:
            for place in (random.randrange(reach) for _ in range(random.choice((1, 1, 2, 16, 256)))):
                byte = os.pread(file.fileno(), 1, place) or b"\0"
                os.pwrite(file.fileno(), bytes([byte[0] ^ random.randrange(1, 256)]), place)


@dataclass(frozen=True, slots=True)
class Result:
    victim: str
    outcome: str
    """Either "heard", "fault spoken", "silence" or "death"."""
    lost: int
    """Messages that were not heard even once the file was sound again."""
    repeated: int
    log: str


class Trials:
    """One user's home. Its ledger lives on from trial to trial; the other files are put back."""

    def __init__(self, desktop: Desktop, nursery: Nursery, notifier: Notifier, caller: Caller) -> None:
        self._nursery, self._notifier, self._caller = nursery, notifier, caller
        self._home, self._state = desktop.home, desktop.home / ".local/state/crainic"
        self._written = {
            "configuration": (self._home / ".config/crainic/config.toml", _CONFIGURATION),
            "dictionary": (self._home / ".config/crainic/dictionary.txt", _DICTIONARY),
            "preferences": (self._state / "preferences.json", json.dumps(_PREFERENCES, indent=1)),
        }
        (voice,) = Path(desktop.env["XDG_CACHE_HOME"], "crainic/voices").glob("standard.*")
        self._sound_voice = shutil.copytree(voice, self._home / "sound voice")
        self._voice = self._home / "cache/crainic/voices" / voice.name
        self._sent, self._heard = 0, Counter[int]()
        self._daemon: FastDaemon | None = None
        self._said_before = 0
        make_maildir(self._home / "Maildir")
        (self._home / "mbox").touch()
        self._put_back()
        self._hear_all()

    def run(self, file: str, harm: str, moment: str, random: Random) -> Result:
        """A notification that only the ledger has, and two mails, wait unheard when the damage comes."""
        repeats = self._repeats()
        victim = self._own_copy_in_cache(random) if file == "voice cache" else None
        self._leave_unheard()
        if moment == "before a start":
            self._end(random.choice((signal.SIGKILL, signal.SIGTERM)))
        victim = victim or (self._file_of_ledger(random) if file == "ledger" else self._written[file][0])
        damage(victim, harm, random)
        daemon = self._daemon or self._start(wait=False)
        self._said_before = len(daemon.heard) if moment == "while running" else 0
        try:
            if moment == "while running":
                if file in ("configuration", "dictionary"):
                    reloads = daemon.log.count("reloaded")
                    daemon.send(signal.SIGHUP)
                    daemon.wait(lambda: daemon.log.count("reloaded") > reloads, "reload")
                daemon.set_device(True)
            self._send_mail()
            daemon.wait(
                lambda: not self._unheard() or (file != "ledger" and self._spoke_of_fault()), "speech"
            )
            outcome = "fault spoken" if self._unheard() else "heard"
        except TimeoutError:
            outcome = "fault spoken" if self._spoke_of_fault() else "silence"
        except ChildProcessError:
            outcome = "death"
        log = daemon.log
        if outcome == "heard":
            self._settle()
        # The damage may show only at the next start.
        self._end(signal.SIGTERM)
        self._put_back()
        lost = self._hear_all()
        return Result(victim.name, outcome, lost, self._repeats() - repeats, log)

    def _file_of_ledger(self, random: Random) -> Path:
        files = sorted(path for path in self._state.glob("ledger.*") if "damaged" not in path.name)
        return random.choice([*files, *[self._state / "ledger.sqlite3"] * 3])

    def _own_copy_in_cache(self, random: Random) -> Path:
        """The other files of the cache are links to the sound ones."""
        self._end(signal.SIGTERM)
        victim = random.choice([*sorted(self._voice.iterdir()), *[self._voice / "sound.pcm"] * 10])
        victim.unlink()
        shutil.copy(self._sound_voice / victim.name, victim)
        self._start()
        return victim

    def _put_back(self) -> None:
        for path, text in self._written.values():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        shutil.rmtree(self._voice.parent, ignore_errors=True)
        shutil.copytree(self._sound_voice, self._voice, copy_function=os.link)

    def _start(self, *, wait: bool = True) -> FastDaemon:
        daemon = self._daemon = self._nursery.start(XDG_CACHE_HOME=str(self._home / "cache"))
        if wait:
            daemon.wait(
                lambda: [each["state"] for each in self._status().get("sources", ())] == 3 * ["ok"], "start"
            )
            daemon.wait(lambda: "crainic: ready" in daemon.log, "voice")
        return daemon

    def _end(self, number: int) -> None:
        if daemon := self._daemon:
            daemon.end(number)
            self._heard, self._daemon = self._all_heard(), None

    def _status(self) -> dict:
        with suppress(RefusedError):
            return self._caller.status()
        return {}

    def _send_mail(self) -> None:
        to_maildir(self._home / "Maildir", mail(TEXT.format(self._sent)))
        to_mbox(self._home / "mbox", mail(TEXT.format(self._sent + 1)))
        self._sent += 2

    def _leave_unheard(self) -> None:
        daemon = self._daemon
        assert daemon
        self._settle()
        daemon.set_device(False)
        before = self._status()["unheard"]
        self._notifier.notify("Agenda", TEXT.format(self._sent))
        self._sent += 1
        self._send_mail()
        daemon.wait(lambda: self._status()["unheard"] == before + 3, "record")

    def _settle(self) -> None:
        """Until what was heard is marked so."""
        assert self._daemon
        self._daemon.wait(
            lambda: not (status := self._status())["waiting"] and status["state"] == "idle", "rest"
        )

    def _hear_all(self) -> int:
        """With every file sound. Returns how many messages never came, and gives them up."""
        daemon = self._start()
        with suppress(TimeoutError):
            daemon.wait(lambda: not self._unheard(), "speech")
        self._settle()
        self._heard.update(lost := self._unheard())
        return len(lost)

    def _all_heard(self) -> Counter[int]:
        texts = " ".join(self._daemon.heard if self._daemon else ())
        return self._heard + Counter(map(int, NUMBER.findall(texts)))

    def _unheard(self) -> set[int]:
        texts = " ".join(self._daemon.heard if self._daemon else ())
        return set(range(self._sent)).difference(self._heard, map(int, NUMBER.findall(texts)))

    def _repeats(self) -> int:
        heard = self._all_heard()
        return heard.total() - len(heard)

    def _spoke_of_fault(self) -> bool:
        assert self._daemon
        return any(text.startswith(tuple(_FAULTS)) for text in self._daemon.heard[self._said_before :])


@contextmanager
def trials() -> Iterator[Trials]:
    """The standard voice must have been unpacked."""
    with (
        Desktop() as desktop,
        Nursery(desktop) as nursery,
        Notifier(desktop.address) as notifier,
        closing(Caller(desktop, listen=False)) as caller,
    ):
        yield Trials(desktop, nursery, notifier, caller)
