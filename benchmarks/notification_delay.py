"""From a notification to its first sound: python benchmarks/notification_delay.py

The real daemon speaks into a recorded PulseAudio whose device is open. The notifications go to dunst, and the
clock starts just before the call is sent. For the phone it starts before the stand-in sends its packet to
Debian's KDE Connect daemon. Then come a flood of notifications, and the daemon's use of the CPU while idle.
"""

import argparse
import statistics
import sys
import threading
import time
from collections.abc import Callable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

from support.daemon import Daemon, configure
from support.ear import Ear
from support.kde_connect import Phone, message
from support.notifications import Notifier, start_dunst

TEXT = "Ajung maine la pranz, sa ma astepti. Am {} bagaje."
TARGET_MS, TARGET_IDLE_PERCENT = 150, 0.1
SOURCES = "".join(f'[[source]]\nkind = "{kind}"\n' for kind in ("notifications", "kdeconnect"))


def measure(ear: Ear, daemon: Daemon, name: str, send: Callable[[int], object], runs: int) -> bool:
    delays = []
    for number in range(runs):
        began = time.monotonic()
        send(number)
        delays.append(1000 * (ear.first_sound(began) - began))
        silence(ear, daemon)
    median = statistics.median(delays)
    print(f"{name}: median {median:.0f} ms, worst {max(delays):.0f} ms (target {TARGET_MS} ms)", flush=True)
    return median <= TARGET_MS


def silence(ear: Ear, daemon: Daemon) -> None:
    daemon.call("Next")
    daemon.call("Stop")
    ear.last_sound(quiet=0.2)
    time.sleep(1)  # A message leaves a pause after other speech, and waits if it follows another closely.


def flood(ear: Ear, daemon: Daemon, notifier: Notifier, count: int) -> bool:
    def send() -> None:
        for number in range(count):
            notifier.notify("Eroare", f"Fișierul {number}", "Copiere")

    daemon.status()
    before, began, answers = len(daemon.seen("Started")), time.monotonic(), []
    (sender := threading.Thread(target=send)).start()
    while sender.is_alive() or time.monotonic() - began < 3:
        asked = time.monotonic()
        daemon.get("Rate")
        answers.append(time.monotonic() - asked)
        time.sleep(0.01)
    lasted = ear.last_sound(quiet=4) - began
    daemon.status()
    spoken = len(daemon.seen("Started")) - before
    print(
        f"flood of {count}: {spoken} announcements, over after {lasted:.1f} s (target: summed up); "
        f"slowest answer on the bus meanwhile {1000 * max(answers):.0f} ms"
    )
    return 0 < spoken <= 3


def idle(daemon: Daemon, seconds: float) -> bool:
    def cpu_seconds() -> float:
        threads = Path(f"/proc/{daemon.process.pid}/task").glob("*/schedstat")
        return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9

    time.sleep(35)  # Until the sound device is closed.
    before = cpu_seconds()
    time.sleep(seconds)
    percent = 100 * (cpu_seconds() - before) / seconds
    print(f"idle: {percent:.3f}% of a core (target {TARGET_IDLE_PERCENT}%)")
    return percent < TARGET_IDLE_PERCENT


def main(ear: Ear, phone: Phone, notifier: Notifier, args: argparse.Namespace) -> bool:
    phone.connect()
    configure(ear, SOURCES)
    daemon = Daemon(ear)
    daemon.wait(phone.was_asked.is_set, "request for SMS")
    daemon.outcome(daemon.say("Gata."))
    silence(ear, daemon)
    ways: dict[str, Callable[[int], object]] = {
        "desktop notification": lambda n: notifier.notify("Ana", TEXT.format(n + 2), "Signal"),
        "chat on the phone": lambda n: phone.notify("com.whatsapp", "WhatsApp", "Ion", TEXT.format(n + 102)),
        "SMS on the phone": lambda n: phone.receive_sms(message(n + 1, TEXT.format(n + 202))),
        "call": lambda n: phone.send("kdeconnect.telephony", event="ringing", phoneNumber=f"0722123{n:03}"),
    }
    met = [measure(ear, daemon, name, send, args.runs) for name, send in ways.items()]
    met.append(flood(ear, daemon, notifier, args.flood))
    if args.idle_seconds:
        met.append(idle(daemon, args.idle_seconds))
    daemon.close()
    return all(met)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=9)
    parser.add_argument("--flood", type=int, default=1000)
    parser.add_argument("--idle-seconds", type=float, default=40)
    with Ear() as ear:
        start_dunst(ear)
        with Phone(ear) as phone, Notifier(ear.address) as notifier:
            met = main(ear, phone, notifier, parser.parse_args())
    sys.exit(not met)
