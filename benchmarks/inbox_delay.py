"""From the delivery of a message to its first sound: python benchmarks/inbox_delay.py

The real daemon speaks into a recorded PulseAudio whose device is open. The clock starts when the delivering
call returns. The second half repeats this with a large Maildir and mbox, and then times a restart.
"""

import argparse
import os
import statistics
import sys
import time
from collections.abc import Callable
from itertools import count
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.daemon import Daemon
from support.delivery import mail, make_maildir, mbox_entry, smstools, to_gammu, to_maildir, to_mbox
from support.ear import Ear

TEXT = "Ajung maine la pranz, sa ma astepti. Am 2 bagaje."
DETAIL = (
    '; This file format was designed for Gammu\n\n[SMSBackup000]\nPDU = Deliver\nNumber = "+40722123456"\n'
    f"Text00 = {TEXT.encode('utf-16-be').hex()}\nLength = {len(TEXT)}\n"
)
SERIALS = count()


def append_to_mbox(path: Path) -> None:
    """Python's `mailbox` would read the whole gigabyte first."""
    with path.open("ab") as file:
        file.write(mbox_entry(mail(TEXT, subject="Sosire")))


def measure(
    ear: Ear, daemon: Daemon, name: str, deliver: Callable[[], object], runs: int, target: int
) -> bool:
    delays = []
    for _ in range(runs):
        began = time.monotonic()
        deliver()
        delivered = time.monotonic()
        delays.append(1000 * (ear.first_sound(began) - delivered))
        silence(ear, daemon)
    median = statistics.median(delays)
    print(f"{name}: median {median:.0f} ms, worst {max(delays):.0f} ms (target {target} ms)", flush=True)
    return median <= target


def silence(ear: Ear, daemon: Daemon) -> None:
    daemon.call("Next")
    daemon.call("Stop")
    ear.last_sound(quiet=0.2)
    time.sleep(0.8)  # A message leaves a pause after other speech.


def inbox_status(daemon: Daemon) -> dict:
    status = daemon.status()
    return status.get("inbox", status)


def start(ear: Ear, *paths: Path) -> Daemon:
    daemon = Daemon(ear, *(argument for path in paths for argument in ("--watch", path)))
    daemon.wait(lambda: [s["state"] for s in inbox_status(daemon)["sources"]] == ["ok"] * len(paths), "scan")
    return daemon


def fill(maildir: Path, mbox: Path, mails: int, megabytes: int) -> None:
    """A tenth of the old mail is unread."""
    short = mail(TEXT, age=30, message_id="<%d@maildir>")
    long = mbox_entry(mail(f"{TEXT}\n" * 400, age=30, message_id="<%d@mbox>", x_mozilla_status="%04d"))
    for number in range(mails):
        name = f"cur/{number}.old:2,S" if number % 10 else f"new/{number}.old"
        (maildir / name).write_bytes(short % number)
    with mbox.open("ab") as file:
        for number in range((megabytes << 20) // len(long) + 1):
            file.write(long % (number, bool(number % 10)))
    os.sync()  # Or the disk would still be writing during the measurements.


def small_sources(ear: Ear, runs: int) -> bool:
    maildir, mbox, spool = make_maildir(ear.home / "Maildir"), ear.home / "mbox", ear.home / "spool"
    mbox.touch()
    spool.mkdir()
    html = mail(f"<div><p>{TEXT}</p></div>" * 200, content_type="text/html", message_id="{}")
    deliveries: list[tuple[str, Callable[[], object], int]] = [
        ("Maildir", lambda: to_maildir(maildir, mail(TEXT, subject="Sosire")), 100),
        ("Maildir, HTML", lambda: to_maildir(maildir, html.replace(b"{}", b"<%d>" % next(SERIALS))), 100),
        ("mbox", lambda: to_mbox(mbox, mail(TEXT, subject="Sosire")), 100),
        ("smstools", lambda: (spool / f"GSM1.{next(SERIALS):06}").write_bytes(smstools(TEXT.encode())), 100),
        ("gammu, detail", lambda: to_gammu(spool, DETAIL), 100),
        ("gammu, standard", lambda: to_gammu(spool, TEXT), 1000),
    ]
    daemon = start(ear, maildir, mbox, spool)
    daemon.outcome(daemon.say("Gata."))
    silence(ear, daemon)
    met = [measure(ear, daemon, name, deliver, runs, target) for name, deliver, target in deliveries]
    daemon.close()
    return all(met)


def large_sources(ear: Ear, runs: int, mails: int, megabytes: int) -> bool:
    maildir, mbox = make_maildir(ear.home / "large"), ear.home / "large.mbox"
    fill(maildir, mbox, mails, megabytes)
    began = time.monotonic()
    daemon = start(ear, maildir, mbox)
    daemon.wait(lambda: (now := inbox_status(daemon))["announced"] and not now["unheard"], "count", 600)
    print(f"first scan, until its count was heard: {time.monotonic() - began:.1f} s")
    time.sleep(1)
    daemon.close()

    began = time.monotonic()
    daemon = start(ear, maildir, mbox)
    restart = time.monotonic() - began
    print(f"restart, until the voice is loaded and both are scanned: {restart:.2f} s (target 3 s)")
    daemon.outcome(daemon.say("Gata."))
    silence(ear, daemon)
    met = [
        measure(ear, daemon, f"Maildir of {mails} mails", lambda: to_maildir(maildir, mail(TEXT)), runs, 100),
        measure(ear, daemon, f"mbox of {megabytes} MB", lambda: append_to_mbox(mbox), runs, 100),
    ]
    daemon.close()
    return all(met) and restart <= 3


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--mails", type=int, default=100_000)
    parser.add_argument("--megabytes", type=int, default=1024)
    args = parser.parse_args()
    with Ear() as ear:
        met = [small_sources(ear, args.runs), large_sources(ear, args.runs, args.mails, args.megabytes)]
    sys.exit(not all(met))
