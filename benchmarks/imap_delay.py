"""An IMAP account's start, delay and idle cost: python benchmarks/imap_delay.py

The real daemon reads from a real Dovecot over TLS on loopback, and speaks into a recorded PulseAudio. A real
network adds two round trips to the delay. Its clock starts when the server's notice passes the relay:
Dovecot itself waits half a second before it sends one.
"""

import argparse
import statistics
import sys
import time
from contextlib import closing
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from inbox_delay import TEXT, silence

from support.daemon import Daemon, configure
from support.delivery import mail
from support.dovecot import Dovecot
from support.ear import Ear

READY_SECONDS, DELAY_MS, IDLE_PERCENT = 3, 150, 0.1


def fill(server: Dovecot, mails: int) -> None:
    """A tenth is unread. The server has its index already, as a provider's has."""
    maildir = server.maildir()
    for number in range(mails):
        if number % 1000 == 0:  # Links are far quicker to make than files.
            (original := server.home / f"{number}.eml").write_bytes(mail(TEXT, age=30))
        (maildir / f"cur/{number}.old:2,{'S' if number % 10 else ''}").hardlink_to(original)
    time.sleep(2)  # Dovecot looks again at a folder that has changed within the last second.
    with server.client(readonly=True) as client:
        assert client.folder_status("INBOX")[b"MESSAGES"] == mails


def await_account(daemon: Daemon) -> Daemon:
    daemon.wait(lambda: [source["state"] for source in daemon.status()["sources"]] == ["ok"], "account")
    return daemon


def start(ear: Ear, server: Dovecot, name: str) -> tuple[Daemon, bool]:
    began, received = time.monotonic(), server.relay.bytes_received
    daemon = await_account(Daemon(ear))
    seconds = time.monotonic() - began
    bodies = sum("BODY" in command for command in server.commands())
    print(
        f"{name}, until voice and account are ready: {seconds:.2f} s (target {READY_SECONDS} s); "
        f"{server.relay.bytes_received - received} bytes, {bodies} bodies"
    )
    return daemon, seconds <= READY_SECONDS and not bodies


def delay(ear: Ear, server: Dovecot, daemon: Daemon, name: str, runs: int) -> bool:
    daemon.outcome(daemon.say("Gata."))
    delays = []
    for _ in range(runs):
        silence(ear, daemon)
        began = time.monotonic()
        server.deliver(mail(TEXT, subject="Sosire"))
        sound = ear.first_sound(began)
        delays.append(1000 * (sound - next(moment for moment in server.relay.answers if moment > began)))
    silence(ear, daemon)
    median = statistics.median(delays)
    print(
        f"{name}, notice to sound: median {median:.0f} ms, worst {max(delays):.0f} ms (target {DELAY_MS} ms)"
    )
    return median <= DELAY_MS


def cpu_seconds(pid: int) -> float:
    """Of the process's threads and its parser, to the nanosecond."""
    tasks = list(Path(f"/proc/{pid}/task").iterdir())
    children = [int(child) for task in tasks for child in (task / "children").read_text().split()]
    clock = ~pid << 3 | 2  # What clock_getcpuclockid gives.
    return time.clock_gettime(clock) + sum(map(cpu_seconds, children))


def idle(daemon: Daemon, seconds: float) -> bool:
    for _ in range(30):  # After its start, the daemon prepares the keyboard's sounds and releases the device.
        before = cpu_seconds(daemon.process.pid)
        time.sleep(2)
        if cpu_seconds(daemon.process.pid) - before < 0.01:
            break
    before = cpu_seconds(daemon.process.pid)
    time.sleep(seconds)
    percent = 100 * (cpu_seconds(daemon.process.pid) - before) / seconds
    print(f"idle for {seconds:.0f} s: {percent:.3f}% of a core (target {IDLE_PERCENT}%)")
    return percent < IDLE_PERCENT


def small_account(ear: Ear, runs: int, idle_seconds: float) -> bool:
    with Dovecot() as server:
        configure(ear, server.table())
        with closing(await_account(Daemon(ear))) as daemon:
            is_quick = delay(ear, server, daemon, "small account", runs)
        configure(ear, f"[audio]\nidle_seconds = 1\n{server.table()}")
        with closing(await_account(Daemon(ear))) as daemon:
            return idle(daemon, idle_seconds) and is_quick


def large_account(ear: Ear, runs: int, mails: int) -> bool:
    with Dovecot() as server:
        fill(server, mails)
        configure(ear, server.table())
        daemon, first_met = start(ear, server, f"first start with {mails} mails")
        daemon.close()
        daemon, again_met = start(ear, server, "restart")
        with closing(daemon):
            return delay(ear, server, daemon, f"{mails} mails", runs) and first_met and again_met


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=10)
    parser.add_argument("--mails", type=int, default=100_000)
    parser.add_argument("--idle", type=float, default=60, help="seconds; a minute has one renewal of IDLE")
    args = parser.parse_args()
    with Ear() as ear:
        met = [small_account(ear, args.runs, args.idle), large_account(ear, args.runs, args.mails)]
    sys.exit(not all(met))
