"""The time and memory that reading a text takes, repair included: python benchmarks/text.py

Times are of the CPU. At the first reading, most words are new to the caches.
"""

import os
import statistics
import time
from collections.abc import Callable
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

SMS_LENGTH = 160
FIRST_MESSAGE = "Ajung maine la 10:30 cu 2 bagaje, pt. dl. Pop"
MESSAGES = Path(__file__).parents[1] / "tests/engine/ro/reading"
ENDLESS = {
    "sentence": "factura a fost emisa ",
    "word": "abcde",
    "number": "1234567",
    "dots and hyphens": "a-b.",
    "symbols": "=-*",
    "marked SSML": '<mark name="1"/>vin ',
    "broken SSML": '<a b="&<!--',
}


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


def milliseconds(work: Callable[..., object], *arguments: object) -> float:
    start = time.process_time()
    work(*arguments)
    return 1e3 * (time.process_time() - start)


def messages() -> list[str]:
    """The test messages, joined until each fills an SMS."""
    rows = [
        row
        for path in sorted(MESSAGES.glob("messages-[1-4].tsv"))
        for row in path.read_text("utf-8").splitlines()[1:]
    ]
    whole = "\n".join(row.split("\t")[1] for row in rows)
    return [whole[start : start + SMS_LENGTH] for start in range(0, len(whole) - SMS_LENGTH, SMS_LENGTH)]


def main() -> None:
    before, start = resident_megabytes(), time.process_time()
    from crainic import SpeechOptions
    from crainic._languages.ro.repair import tokens as repair_stage
    from crainic.pipeline import read_sentences

    print(f"import: {1e3 * (time.process_time() - start):.0f} ms")

    def read(text: str) -> None:
        for _ in read_sentences(text, SpeechOptions(ssml="<" in text[:1]), None):
            pass

    print(f"first message: {milliseconds(read, FIRST_MESSAGE):.0f} ms")
    times = [milliseconds(read, text) for text in messages()]
    print(f"SMS of {SMS_LENGTH} characters: median {statistics.median(times):.2f} ms,", end=" ")
    print(f"95th percentile {np.percentile(times, 95):.2f} ms ({len(times)} messages)")
    again = statistics.median(milliseconds(read, text) for text in messages())
    print(f"the same again, their words now in the caches: median {again:.2f} ms")
    print(f"resident memory added: {resident_megabytes() - before:.0f} MB")

    for size in (1000, 1_000_000):
        text = ("Factura a fost emisa. " * size)[:size]
        first = min(
            milliseconds(lambda own=text: next(read_sentences(own, SpeechOptions(), None))) for _ in range(9)
        )
        print(f"first sentence of {size} characters: {first:.2f} ms")

    for name, unit in ENDLESS.items():
        read(unit * 20)
        small, large = (milliseconds(read, unit * (size // len(unit))) for size in (5000, 50_000))
        print(
            f"endless {name}: {large:.0f} ms for 50,000 characters, {large / small:.1f} times that for 5,000"
        )

    repair_stage._repaired = lambda texts, *_: repair_stage.Repaired(texts, {})
    own = statistics.median(milliseconds(read, text) for text in messages())
    print(f"without repair: median {own:.2f} ms an SMS")
    plain = "Mâine dimineață mergem împreună la țară, dar ne întoarcem până seara. " * 500
    print(f"without repair: {1e3 * milliseconds(read, plain) / len(plain.split()):.1f} µs a plain word")


if __name__ == "__main__":
    main()
