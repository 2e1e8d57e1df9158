"""Deliver messages to every source while the inbox is killed at random: python benchmarks/inbox_soak.py

The process that is killed runs the daemon's own inbox, ledger and parser. Its speaker takes a few
milliseconds for a message, where real speech would make the run last hours, and notes each start and end.
Afterwards as many messages again go to one process that is not killed, to see its memory.
"""

import argparse
import asyncio
import os
import re
import subprocess
import sys
import threading
import time
from collections import Counter
from pathlib import Path
from random import Random

from crainicd._config import Config, FileSourceConfig, MessagesConfig, ModemConfig
from crainicd._messages.inbox import Inbox
from crainicd._speech.request import Listener, Outcome, Request

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

SOURCES = ("maildir", "mbox", "gammu", "smstools", "folder", "modem")
TEXT = "Mesajul {} a ajuns cu bine, iar restul acestui text umple prima parte din el. Gata."
WHOLE = re.compile(r"^end .*" + TEXT.format(r"(\d+)") + "$", re.MULTILINE)
GROWTH_ALLOWED_MB = 2.0


class NotingSpeaker:
    def __init__(self, notes: Path) -> None:
        self._notes = os.open(notes, os.O_WRONLY | os.O_APPEND)
        self._random = Random(os.getpid())

    def submit(self, request: Request, listener: Listener | None = None) -> int:
        def note(event: str) -> None:
            os.write(self._notes, f"{event} {' '.join(request.text.split())}\n".encode())

        def end() -> None:
            note("end")
            assert listener
            listener.finished(Outcome.DONE)

        note("begin")
        asyncio.get_running_loop().call_later(self._random.uniform(0, 0.004), end)
        return 1

    def cancel(self, utterance: int) -> bool:
        return False


async def serve(home: Path) -> None:
    paths = [FileSourceConfig(home / "store" / name) for name in SOURCES[:-1]]
    config = Config(sources=(*paths, ModemConfig()), messages=MessagesConfig(burst=0))
    await Inbox(NotingSpeaker(home / "notes"), config).start()
    await asyncio.Event().wait()


class Postman:
    def __init__(self, store: Path, address: str, random: Random) -> None:
        from support import delivery, services

        self.store, self.delivered = store, 0
        self.files: dict[Path, bytes] = {store / "mbox": b""}
        self._random = random
        self.modem = services.ModemManager(address)
        delivery.make_maildir(store / "maildir")
        (store / "mbox").touch()
        for name in ("gammu", "smstools", "folder"):
            (store / name).mkdir()

    def deliver(self, count: int) -> None:
        for _ in range(count):
            self._one(self._random.choices(SOURCES, (6, 4, 4, 2, 3, 1))[0], self.delivered)
            self.delivered += 1
            time.sleep(self._random.uniform(0, 0.012))

    def store_is_unchanged(self) -> bool:
        return {path: path.read_bytes() for path in self.store.rglob("*") if path.is_file()} == self.files

    def _one(self, source: str, number: int) -> None:
        from support import delivery, services

        text, path = TEXT.format(number), self.store / source
        if source == "maildir":
            mail = delivery.mail(text)
            self.files[delivery.to_maildir(path, mail)] = mail
        elif source == "mbox":
            delivery.to_mbox(path, delivery.mail(text))
            self.files[path] += path.read_bytes()[len(self.files[path]) :]
        elif source == "gammu":
            parts = (text[:70], text[70:]) if number % 2 else (text,)
            files = delivery.to_gammu(path, *parts, sender=f"+40722{number:06}")
            self.files |= {file: part.encode() for file, part in zip(files, parts, strict=True)}
        elif source == "modem":
            self.modem.add(number, services.sms(text))
        else:
            is_sms = source == "smstools"
            file = path / (f"GSM1.{number:06}" if is_sms else f"{number}.txt")
            self.files[file] = delivery.smstools(text.encode()) if is_sms else text.encode()
            file.write_bytes(self.files[file])


def megabytes(pid: int) -> float:
    """Of the process and its parser."""
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    family = [pid, *(child for file in lists for child in file.read_text().split())]
    statuses = "".join(Path(f"/proc/{member}/status").read_text() for member in family)
    return sum(map(int, re.findall(r"VmRSS:\s*(\d+)", statuses))) / 1024


def soak(messages: int, kills: int, random: Random) -> bool:
    from support.ear import Desktop, wait_until

    with Desktop() as desktop:
        desktop.env["DBUS_SYSTEM_BUS_ADDRESS"] = desktop.address
        (notes := desktop.home / "notes").touch()
        postman = Postman(desktop.home / "store", desktop.address, random)

        def start() -> subprocess.Popen[bytes]:
            return desktop.start(sys.executable, __file__, "--serve", str(desktop.home))

        def heard() -> Counter[str]:
            return Counter(WHOLE.findall(notes.read_text()))

        def await_all() -> None:
            size = -1
            while len(heard()) < postman.delivered and size != (size := notes.stat().st_size):
                deadline = time.monotonic() + 30
                while notes.stat().st_size == size and time.monotonic() < deadline:
                    time.sleep(0.25)

        in_progress = []
        for life in range(1, kills + 1):
            before = notes.stat().st_size
            inbox = start()
            postman.deliver(1)
            if random.random() < 0.8:  # The other kills fall in its start-up.
                wait_until(lambda size=before: notes.stat().st_size > size, "speech", 120)
            killer = threading.Timer(random.uniform(0, 0.4), inbox.kill)
            killer.start()
            postman.deliver(messages * life // kills - postman.delivered)
            killer.join()
            inbox.wait()
            in_progress += re.findall(r"Mesajul (\d+)", notes.read_bytes()[before:].decode())[-1:]
        inbox = start()
        await_all()
        lost = messages - len(heard())

        memory = []
        for _ in range(4):
            postman.deliver(messages // 4)
            await_all()
            memory.append(megabytes(inbox.pid))
        begun = Counter(re.findall(r"(?m)^begin .*?Mesajul (\d+)", notes.read_text()))
        repeats = begun - Counter(set(begun))
        unexcused = repeats - Counter(in_progress)
        strays = notes.read_text().count("\nend ") - heard().total()
        lost_later = postman.delivered - len(heard()) - lost
        unchanged = postman.store_is_unchanged()
        postman.modem.close()

    print(f"{messages} messages, {kills} SIGKILLs: {lost} lost, {strays} cut or garbled")
    print(f"begun again: {repeats.total()}; of these, not the one in progress at a kill: {unexcused.total()}")
    print(f"mail store unchanged: {'yes' if unchanged else 'no'}")
    print(f"{messages} more with no kill: {lost_later} lost")
    print("memory after each quarter:", ", ".join(f"{size:.1f}" for size in memory), "MB")
    flat = memory[-1] - memory[0] <= GROWTH_ALLOWED_MB
    return unchanged and flat and not (lost or lost_later or strays or unexcused)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--messages", type=int, default=2000)
    parser.add_argument("--kills", type=int, default=50)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--serve", type=Path, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.serve:
        asyncio.run(serve(args.serve))
    sys.exit(not soak(args.messages, args.kills, Random(args.seed)))
