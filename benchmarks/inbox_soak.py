"""Deliver messages to every kind of source while things go wrong: python benchmarks/inbox_soak.py

The daemon is the real one, with its speaker and engine, on a sound device whose clock runs fast. It loses
that device, its disk fills, and its IMAP server drops it. For the first half of the messages it is also
killed at random; the second half goes to one process, to see its memory.

A kill waits until the disk has room, and until the notifications sent are recorded: nothing could keep those.
"""

import argparse
import re
import sqlite3
import sys
import time
from collections import Counter
from contextlib import closing, suppress
from pathlib import Path
from random import Random

import crainic

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support import delivery, services
from support.daemon import Caller, RefusedError, configure
from support.dovecot import Dovecot
from support.ear import Desktop
from support.fast_daemon import FastDaemon, Nursery
from support.notifications import Notifier

FILES = ("maildir", "mbox", "gammu", "smstools", "folder")
SHARES = dict(zip((*FILES, "modem", "imap", "notifications"), (8, 5, 4, 2, 3, 1, 8, 9), strict=True))
TEXT = "Mesajul {} a ajuns."
IN_TWO_PARTS = "Acest text umple toată prima parte din el, așa că are două. " + TEXT
NUMBER = re.compile(TEXT.format(r"(\d+)"))
FAULTS = ("lost device", "full disk", "dropped connection", "server restart")
MOST_WAITING = 60
GROWTH_ALLOWED_MB = 2.0


class Postman:
    def __init__(self, desktop: Desktop, server: Dovecot, random: Random) -> None:
        self.store, self.delivered = desktop.home / "store", 0
        self.files: dict[Path, bytes] = {self.store / "mbox": b""}
        self.notified: set[int] = set()
        self.modem, self.notifier = services.ModemManager(desktop.address), Notifier(desktop.address)
        self._server, self._random = server, random
        delivery.make_maildir(self.store / "maildir")
        (self.store / "mbox").touch()
        for name in FILES[2:]:
            (self.store / name).mkdir()

    def deliver(self, *, may_notify: bool = True) -> None:
        source = self._random.choices(list(SHARES), list(SHARES.values()))[0]
        self._send("maildir" if source == "notifications" and not may_notify else source, self.delivered)
        self.delivered += 1

    def store_is_unchanged(self) -> bool:
        return {path: path.read_bytes() for path in self.store.rglob("*") if path.is_file()} == self.files

    def _send(self, source: str, number: int) -> None:
        text, path = TEXT.format(number), self.store / source
        if source == "maildir":
            mail = delivery.mail(text)
            self.files[delivery.to_maildir(path, mail)] = mail
        elif source == "mbox":
            entry = delivery.mbox_entry(delivery.mail(text))
            with path.open("ab") as file:
                file.write(entry)
            self.files[path] += entry
        elif source == "gammu":
            long = IN_TWO_PARTS.format(number)
            parts = (text,) if number % 4 else (long[:70], long[70:])
            files = delivery.to_gammu(path, *parts, sender=f"+40722{number:06}")
            self.files |= {file: part.encode() for file, part in zip(files, parts, strict=True)}
        elif source == "modem":
            self.modem.add(number, services.sms(text))
        elif source == "imap":
            self._server.deliver(delivery.mail(text))
        elif source == "notifications":
            self.notifier.notify("Agenda", text)
            self.notified.add(number)
        else:
            is_sms = source == "smstools"
            file = path / (f"GSM1.{number:06}" if is_sms else f"{number}.txt")
            self.files[file] = delivery.smstools(text.encode()) if is_sms else text.encode()
            file.write_bytes(self.files[file])


class Soak:
    def __init__(self, desktop: Desktop, nursery: Nursery, server: Dovecot, random: Random) -> None:
        self.postman = Postman(desktop, server, random)
        self.begun, self.heard, self.in_progress = Counter[int](), Counter[int](), Counter[int]()
        self.faults, self.silent = Counter[str](), 0
        self._nursery, self._server, self._random = nursery, server, random
        self._caller = Caller(desktop, listen=False)
        self._last_begun: list[int] = []
        self.daemon: FastDaemon

    def start(self) -> None:
        self.daemon, self._last_begun = self._nursery.start(), []

    def await_sources(self) -> None:
        def are_up() -> bool:
            time.sleep(0.05)
            return [each["state"] for each in self._status().get("sources", ())] == len(SHARES) * ["ok"]

        self.daemon.wait(are_up, "sources", 600)

    def deliver_until(self, total: int) -> None:
        while self.postman.delivered < total:
            if self._random.random() < 0.005:
                self._go_wrong(self._random.choice(FAULTS), min(total - self.postman.delivered, 15))
            else:
                self._await_at_most(MOST_WAITING)
                self.postman.deliver()

    def kill(self, *, at_start: bool = False) -> None:
        if not at_start:
            self.daemon.wait(lambda: self._take_notes() or not self.postman.notified, "record")
        time.sleep(self._random.uniform(0, 1.5 if at_start else 0.3))
        self.daemon.end()
        self._take_notes()
        self.in_progress.update(self._last_begun)
        self.faults["kill"] += 1

    def finish(self) -> None:
        self._await_at_most(0)
        self.daemon.wait(lambda: not self._status()["waiting"], "rest")
        time.sleep(1)
        self._take_notes()

    def _go_wrong(self, fault: str, messages: int) -> None:
        self.faults[fault] += 1
        begin, end = {
            "lost device": (lambda: self.daemon.set_device(False), lambda: self.daemon.set_device(True)),
            "full disk": (lambda: self.daemon.set_disk_full(True), lambda: self.daemon.set_disk_full(False)),
            "dropped connection": (self._server.relay.drop, self._server.relay.drop),
            "server restart": (self._server.stop, self._server.start),
        }[fault]
        begin()
        for _ in range(messages):
            self.postman.deliver()
            time.sleep(0.03)
        end()
        ended = time.time()

        def is_saved() -> bool:
            time.sleep(0.05)
            (ledger,) = (part for part in self._status()["parts"] if part["name"] == "ledger")
            return ledger["state"] == "ok" and ledger["last_worked"] > ended

        self.daemon.wait(is_saved, "saving")

    def _await_at_most(self, waiting: int) -> None:
        """Or until nothing more comes."""
        with suppress(TimeoutError):
            while self._take_notes() or self.postman.delivered - len(self.heard) > waiting:
                self.daemon.wait(lambda: time.sleep(0.02) or self.daemon.heard, "speech", 180)

    def _take_notes(self) -> None:
        def numbers(texts: list[str]) -> list[int]:
            return [int(number) for _ in range(len(texts)) for number in NUMBER.findall(texts.pop(0))]

        self.begun.update(begun := numbers(self.daemon.begun))
        self._last_begun = begun[-1:] or self._last_begun
        self.heard.update(numbers(self.daemon.heard))
        self.postman.notified -= set(numbers(self.daemon.recorded))
        self.silent += len(numbers(self.daemon.silent))

    def _status(self) -> dict:
        with suppress(RefusedError):
            return self._caller.status()
        return {}


def megabytes(pid: int, measure: str) -> float:
    """Of the process and its parser."""
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    family = [pid]
    for file in lists:
        with suppress(FileNotFoundError):
            family += map(int, file.read_text().split())
    statuses = "".join(Path(f"/proc/{member}/status").read_text() for member in family)
    return sum(map(int, re.findall(rf"{measure}:\s*(\d+)", statuses))) / 1024


def soak(messages: int, kills: int, random: Random) -> bool:
    crainic.Synthesizer()
    with Desktop() as desktop, Dovecot() as server:
        desktop.env["DBUS_SYSTEM_BUS_ADDRESS"] = desktop.address
        keys = [*(f'path = "~/store/{name}"' for name in FILES), 'kind = "modem"', 'kind = "notifications"']
        tables = "".join(f"[[source]]\n{key}\n" for key in keys) + server.table()
        configure(desktop, f"[speech]\nrate = 500\n[messages]\nburst = 0\n{tables}")
        with Nursery(desktop) as nursery:
            run = Soak(desktop, nursery, server, random)
            for life in range(1, kills + 1):
                run.start()
                if life > 1 and random.random() < 0.2:
                    run.postman.deliver(may_notify=False)
                    run.kill(at_start=True)
                    continue
                run.await_sources()
                run.deliver_until(messages // 2 * life // kills)
                run.kill()
                if life % 10 == 0:
                    print(f"{len(run.heard)} heard", file=sys.stderr, flush=True)
            run.start()
            run.await_sources()
            memory, allocated = [], []
            for tenth in range(6, 11):
                run.deliver_until(messages * tenth // 10)
                run.finish()
                memory.append(megabytes(run.daemon.pid, "VmRSS"))
                allocated.append(megabytes(run.daemon.pid, "RssAnon"))
                print(f"{len(run.heard)} heard, {memory[-1]:.1f} MB", file=sys.stderr, flush=True)
        with closing(sqlite3.connect(desktop.home / ".local/state/crainic/ledger.sqlite3")) as ledger:
            (marked,) = ledger.execute("SELECT count(*) FROM messages WHERE state = 'heard'").fetchone()
        unchanged = run.postman.store_is_unchanged()
        run.postman.modem.close()

    lost, unplayed = messages - len(run.heard), max(marked - len(run.heard), run.silent)
    repeats = run.begun - Counter(set(run.begun))
    unexcused = repeats - run.in_progress
    print("faults:", ", ".join(f"{name} {count}" for name, count in sorted(run.faults.items())))
    print(f"{messages} messages: {lost} lost, {unplayed} marked heard unplayed")
    print(f"begun again: {repeats.total()}; of these, not the one in progress at a kill: {unexcused.total()}")
    print(f"mail store unchanged: {'yes' if unchanged else 'no'}")
    print("memory after each fifth of the second half:", ", ".join(f"{size:.1f}" for size in memory), "MB")
    print(
        "of that, not the mapped files of the models:", ", ".join(f"{size:.1f}" for size in allocated), "MB"
    )
    return unchanged and memory[-1] - memory[0] <= GROWTH_ALLOWED_MB and not (lost or unplayed or unexcused)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--messages", type=int, default=20_000)
    parser.add_argument("--kills", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    sys.exit(not soak(args.messages, args.kills, Random(args.seed)))
