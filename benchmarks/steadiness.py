"""The daemon's start, stop, memory, idle load and gaps: `python benchmarks/steadiness.py [PART…]`.

`gaps` takes five minutes, `idle` one, and the others some ten seconds. Needs what the tests need.
"""

import argparse
import mailbox
import resource
import socket
import statistics
import sys
import time
from itertools import cycle
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))

import numpy as np

import crainic
from support.daemon import Caller, Daemon
from support.ear import RATE, Ear, end

PROGRAM = str(Path(sys.executable).with_name("crainic"))
SENTENCES = (Path(__file__).parent / "sentences" / "development.txt").read_text("utf-8").splitlines()
ROUNDS = 10


def sources(ear: Ear) -> list[str]:
    (ear.home / "sms").mkdir()
    mailbox.Maildir(ear.home / "mail")
    return ["--watch", str(ear.home / "sms"), "--watch", str(ear.home / "mail")]


def summary(seconds: list[float]) -> str:
    return f"median {1000 * statistics.median(seconds):.0f} ms, worst {1000 * max(seconds):.0f} ms"


def cpu_seconds(pid: int) -> float:
    """Of a process and its living children. The clock's number is that of clock_getcpuclockid(3)."""
    return time.clock_gettime(~pid << 3 | 2) + sum(map(cpu_seconds, children_of(pid)))


def children_of(pid: int) -> list[int]:
    tasks = Path(f"/proc/{pid}/task").glob("*/children")
    return [int(each) for task in tasks for each in task.read_text().split()]


def private_megabytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().partition("RssAnon:")[2].split()[0]) / 1024


def ready(ear: Ear, _: argparse.Namespace) -> None:
    """From the command to READY=1, which follows a first synthesis. The first round unpacks the voice."""
    ear.env["XDG_CACHE_HOME"] = str(ear.home / ".cache")
    watch, times, work = sources(ear), [], []
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        ear.env["NOTIFY_SOCKET"] = str(ear.runtime / "notify")
        manager.bind(ear.env["NOTIFY_SOCKET"])
        manager.settimeout(120)
        for _round in range(1 + ROUNDS // 2):
            started = time.monotonic()
            daemon = ear.start(PROGRAM, "daemon", *watch)
            while manager.recv(64) != b"READY=1":
                pass
            times.append(time.monotonic() - started)
            work.append(cpu_seconds(daemon.pid))
            end(daemon)
    print(f"ready: {summary(times[1:])} (target 1000 ms)")
    print(f"ready for the first time, with the voice to unpack: {1000 * times[0]:.0f} ms")
    print(f"ready, in CPU time: {summary(work[1:])}")


def stop(ear: Ear, _: argparse.Namespace) -> None:
    daemon, times, work = Daemon(ear), [], []
    for sentence in SENTENCES[:ROUNDS]:
        utterance = daemon.say(f"{sentence} " * 20)
        daemon.await_signal("Started", utterance)
        started, before = time.monotonic(), sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        # Without a timeout, which `subprocess` would poll for.
        ear.start(PROGRAM, "stop").wait()
        times.append(time.monotonic() - started)
        work.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
        assert daemon.outcome(utterance) == "cancelled"
    print(f"crainic stop: {summary(times)} (target 150 ms)")
    print(f"crainic stop, in CPU time: {summary(work)}")


def marks(ear: Ear, _: argparse.Namespace) -> None:
    """How soon `Stop` is answered while the daemon tells of a flood of marks, or reads a megabyte."""
    daemon, other = Daemon(ear), Caller(ear, listen=False)
    daemon.connection.close()
    texts = {
        "65,000 marks": "<speak>Da. " + '<mark name="a"/>' * 65_000 + "Gata.</speak>",
        "1 MB of words": "<speak>" + "o factura a fost emisa " * 45_000 + "</speak>",
    }
    for name, text in texts.items():
        times = []
        for round_ in range(2 * ROUNDS):
            other.speak(text, ssml=True)
            time.sleep(0.1 * round_)
            started = time.monotonic()
            other.call("Stop")
            times.append(time.monotonic() - started)
        print(f"Stop during {name}: {summary(times)}")


def memory(ear: Ear, _: argparse.Namespace) -> None:
    daemon = Daemon(ear, *sources(ear))
    english = (Path(__file__).parent / "sentences/en/messages.txt").read_text("utf-8").splitlines()
    mixed = " ".join(line for pair in zip(SENTENCES, english, strict=False) for line in pair)
    utterance = daemon.speak(mixed, rate=700.0)
    daemon.wait(lambda: daemon.seen("Finished", utterance), "end", timeout=300)
    sizes = [private_megabytes(pid) for pid in (daemon.process.pid, *children_of(daemon.process.pid))]
    print(
        f"private memory after both languages: {sizes[0]:.0f} MB, and {sum(sizes[1:]):.0f} MB in its parser"
    )


def idle(ear: Ear, _: argparse.Namespace) -> None:
    daemon = Daemon(ear, *sources(ear))
    daemon.outcome(daemon.say(SENTENCES[0]))
    for state, wait in (("holding the device", 2), ("device released", 6)):
        time.sleep(wait)
        before, seconds = cpu_seconds(daemon.process.pid), 24
        time.sleep(seconds)
        share = (cpu_seconds(daemon.process.pid) - before) / seconds
        print(f"idle, {state}: {share:.3%} of a core (target 0.1%)")


def synthesize(synthesizer: crainic.Synthesizer, text: str) -> np.ndarray:
    """At the recording's rate."""
    samples = np.frombuffer(b"".join(chunk.pcm for chunk in synthesizer.stream(text)), "<i2")
    moments = np.arange(0, len(samples), synthesizer.sample_rate / RATE)
    return np.interp(moments, np.arange(len(samples)), samples).astype(np.float32)


def slips(made: np.ndarray, recorded: np.ndarray) -> dict[int, float]:
    """Find each second of the speech in the recording. Wherever its delay changes, sound was late or lost."""
    size, early = 1 << 18, RATE // 4
    recorded = np.pad(recorded.astype(np.float32), (early, size))
    delay, changes = None, {}
    for start in range(0, len(made) - RATE, RATE):
        piece = made[start : start + RATE]
        if piece.std() < 300:
            continue
        around = recorded[start + (delay or 0) :][:size]
        likeness = np.fft.irfft(np.fft.rfft(around, size) * np.fft.rfft(piece, size).conj())
        change = int(likeness[: size - RATE].argmax()) - early
        if delay is not None and abs(change) > RATE // 1000:
            changes[start // RATE] = change / RATE
        delay = max(0, (delay or 0) + change)
    return changes


def gaps(ear: Ear, arguments: argparse.Namespace) -> None:
    synthesizer, sentences, text, length = crainic.Synthesizer(), cycle(SENTENCES), "", 0
    while length < 1.02 * arguments.seconds * RATE:
        text += (sentence := next(sentences)) + "\n\n"
        length += len(synthesize(synthesizer, sentence))
    made = synthesize(synthesizer, text)
    daemon = Daemon(ear)
    ear.start(sys.executable, "-c", "while True: pass")
    since, utterance = len(ear.recording()), daemon.say(text)
    daemon.wait(lambda: daemon.seen("Finished"), "end", timeout=2 * arguments.seconds + 60)
    assert daemon.outcome(utterance) == "done"
    ear.last_sound()
    found, device = slips(made, ear.recording()[since:]), daemon.status()["device"]
    print(f"gaps in {len(made) / RATE:.0f} s of speech with one core busy: {len(found)} (target 0)")
    for second, gap in found.items():
        print(f"a gap of {1000 * gap:.0f} ms near second {second}")
    print(f"buffer at the end: {device['buffer_ms']} ms; it ran dry {device['underruns']} times")


def main() -> None:
    parts = {part.__name__: part for part in (ready, stop, marks, memory, idle, gaps)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(parts)}; all by default")
    parser.add_argument("--seconds", type=float, default=300, help="of speech, for gaps")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()!r}")
    for name in arguments.parts or parts:
        with Ear() as ear:
            parts[name](ear, arguments)


if __name__ == "__main__":
    main()
